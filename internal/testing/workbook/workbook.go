// Package workbook writes .xlsx files for tests.
package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"strconv"
	"strings"
)

// Sheet is one sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   string // a line for each, with tabs between its cells
	XML    string // the content of sheetData, in place of Rows
}

// Write returns a workbook in the form that Excel saves: texts are shared, and numbers have 17 digits.
func Write(sheets ...Sheet) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, content string) {
		part, _ := archive.Create(name) // a buffer cannot fail
		fmt.Fprint(part, `<?xml version="1.0" encoding="UTF-8"?>`+"\n", content)
	}
	const link = `<Relationship Id="%s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/>`
	links := fmt.Sprintf(link, "texts", "sharedStrings", "/xl/sharedStrings.xml")
	var list string
	var texts []string
	for i, s := range sheets {
		id := fmt.Sprint("sheet", i+1)
		state := map[bool]string{true: "hidden", false: "visible"}[s.Hidden]
		list += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="%s"/>`, s.Name, state, id)
		links += fmt.Sprintf(link, id, "worksheet", "worksheets/"+id+".xml")
		add("xl/worksheets/"+id+".xml", "<worksheet><sheetData>"+s.XML+rows(s.Rows, &texts)+"</sheetData></worksheet>")
	}
	add("xl/workbook.xml", `<workbook xmlns:r="relationships"><sheets>`+list+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")
	add("xl/sharedStrings.xml", "<sst>"+strings.Join(texts, "")+"</sst>")
	_ = archive.Close()
	return file.Bytes()
}

func rows(text string, texts *[]string) string {
	var out strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		number++
		fmt.Fprintf(&out, `<row r="%d">`, number)
		for i, cell := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			if value, err := strconv.ParseFloat(cell, 64); err == nil {
				fmt.Fprintf(&out, `<c r="%c%d"><v>%.17G</v></c>`, 'A'+i, number, value)
			} else if cell != "" {
				fmt.Fprintf(&out, `<c r="%c%d" t="s"><v>%d</v></c>`, 'A'+i, number, len(*texts))
				*texts = append(*texts, "<si><t>"+html.EscapeString(cell)+"</t></si>")
			}
		}
		out.WriteString("</row>")
	}
	return out.String()
}
