package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"snapscope/internal/testing/workbook"
)

// rewritten returns a workbook with each part's name and content changed, and with any further parts.
func rewritten(t *testing.T, book []byte, change func(string) string, more ...[2]string) []byte {
	source, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range source.File {
		err := readPart(part, func(r io.Reader) error {
			content, err := io.ReadAll(r)
			name := part.Name
			if len(more) > 0 && more[0][0] == "_rels/.rels" {
				name = change(name)
			}
			more = append(more, [2]string{name, change(string(content))})
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, part := range more {
		w, _ := archive.Create(part[0]) // a buffer cannot fail
		_, _ = io.WriteString(w, part[1])
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAWorkbookReadsTheSameHoweverItsXMLIsWritten(t *testing.T) {
	plain := workbook.Write(workbook.Sheet{Name: "a", Rows: "x\ty\n1\t2\n\n3\t4\n"})
	replace := func(pairs ...string) []byte { return rewritten(t, plain, strings.NewReplacer(pairs...).Replace) }
	const root = `<Relationships><Relationship Type="r/officeDocument" Target="/my%20book/main.xml"/></Relationships>`
	for name, book := range map[string][]byte{
		"CDATA":             replace("<t>x", "<t><![CDATA[x]]>", "<v>3", "<v><![CDATA[3]]>"),
		"a comment":         replace("<v>3", "<v>3<!-- <v>9</v> -->", `<row r="2">`, `<!-- <row> --><row r="2">`),
		"an instruction":    replace("<v>4", "<v>4<?keep a>b ?>"),
		"> in an attribute": replace(`<c r="A4"`, `<c note='a/>b' r="A4"`),
		"an entity":         replace(`<row r="4">`, `<row r="&#52;">`, "<v>4", "<v>&#52;"),
		"escapes":           replace("<t>x", "<t>_x0078__x000D_"),
		"spaces":            replace("<v>1<", "<v>\n 1 <"),
		"UTF-16": rewritten(t, plain, func(text string) string {
			text = strings.Replace(text, "UTF-8", "UTF-16", 1)
			wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
			return wide
		}),
		"other names": rewritten(t, plain, strings.NewReplacer("xl/", "my%20book/", "workbook.xml", "main.xml").Replace,
			[2]string{"_rels/.rels", root}),
	} {
		sheets, err := openBytes(t, book)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := describe(sheets[0]); got != "2: 1 2 | 4: 3 4" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestHiddenRowsAndUnsavedFormulasAreSaid(t *testing.T) {
	const header = `<row><c t="str"><v>x</v></c><c t="str"><v>y</v></c></row>`
	for rows, want := range map[string]string{
		`<row hidden="1"><c><v>1</v></c></row><row hidden="0"><c><v>2</v></c></row>`: "[" + hiddenRow + ": row 2] <nil>",
		`<row><c><v>1</v></c><c><f>A2</f><v/></c></row>`:                             "[] column 2 (y) has formulas with no saved value",
		`<row><c><f>1</f></c><c><f>A2</f></c></row>`:                                 "[] column 1 (x) has formulas with no saved value",
		`<row><c><v>1</v></c><c t="str"><f>""</f><v></v></c><c><f>1</f></c></row>`:   "[] <nil>",
	} {
		sheets, err := openBytes(t, workbook.Write(workbook.Sheet{Name: "a", XML: header + rows}))
		if err != nil {
			t.Fatal(err)
		}
		content, err := sheets[0].Read(xy)
		if got := fmt.Sprint(content.Ledger.Remarks(), content.Unsaved); err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%s: %s, %v", rows, got, err)
		}
	}
}
