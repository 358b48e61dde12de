package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/url"
	"path"
	"slices"
	"strings"
)

const (
	// MaxUnpacked is the most bytes that a workbook may unpack to: a million rows of ten numbers.
	MaxUnpacked = 512 << 20
	// maxStrings bounds the one part that is kept in memory, which holds the text of all cells.
	maxStrings = 64 << 20
	// maxIndex bounds the parts that list the sheets.
	maxIndex = 4 << 20
	// maxSheets leaves one for each specimen of a long series.
	maxSheets = 256
)

// openWorkbook returns the visible sheets of an .xlsx file (ECMA-376).
func openWorkbook(source io.Reader, size int64) ([]Sheet, error) {
	tooLarge := fmt.Errorf("it is over the limit of %d MB", MaxSize>>20)
	if size > MaxSize {
		return nil, tooLarge
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(source, MaxSize+1)); err != nil {
		return nil, err
	}
	if data.Len() > MaxSize {
		return nil, tooLarge
	}
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(err)
	}
	book := parts{}
	var unpacked uint64 // package zip refuses a part that is longer than it says
	for _, part := range archive.File {
		book[partName(part.Name)] = part
		unpacked += min(part.UncompressedSize64, MaxUnpacked+1)
	}
	if unpacked > MaxUnpacked {
		return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MB; save the sheet as CSV", MaxUnpacked>>20)
	}
	return book.sheets()
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged (%w); save the sheet as CSV, or again as .xlsx", cause)
}

// parts holds the files in a workbook's archive, by [partName].
type parts map[string]*zip.File

func partName(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// targetName returns the name of the part to which a link leads from a folder.
func targetName(folder, target string) string {
	if !path.IsAbs(target) {
		target = path.Join(folder, target)
	}
	return partName(target)
}

// mainPart returns the name of the part that lists the sheets.
func (w parts) mainPart() string {
	const usual = "xl/workbook.xml"
	links, _ := decodePart[linkList](w["_rels/.rels"]) // some exporters write none
	for _, link := range links.Links {
		if name := targetName("", link.Target); path.Base(link.Type) == "officeDocument" && w[name] != nil {
			return name
		}
	}
	return usual
}

// sheetList is the main part.
type sheetList struct {
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// linkList is the part that says where the others are.
type linkList struct {
	Links []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

func (w parts) sheets() ([]Sheet, error) {
	main := w.mainPart()
	if w[main] == nil || path.Ext(main) == ".bin" {
		return nil, errors.New("it is an archive, but no .xlsx workbook; save the sheet as CSV or .xlsx")
	}
	list, err := decodePart[sheetList](w[main])
	if err != nil {
		return nil, err
	}
	folder, name := path.Split(main)
	links, err := decodePart[linkList](w[folder+"_rels/"+name+".rels"])
	if err != nil {
		return nil, err
	}
	var shared sharedStrings
	var sharedPart *zip.File
	grids := map[string]*zip.File{}
	for _, link := range links.Links {
		switch path.Base(link.Type) {
		case "worksheet":
			grids[link.ID] = w[targetName(folder, link.Target)]
		case "sharedStrings":
			sharedPart = w[targetName(folder, link.Target)]
		}
	}
	if err := shared.read(sharedPart); err != nil {
		return nil, err
	}
	var sheets []Sheet
	taken := map[*zip.File]bool{}
	for _, listed := range list.Sheets {
		part, isGrid := grids[listed.Link]
		switch {
		case !isGrid, strings.Contains(strings.ToLower(listed.State), "hidden"):
		case part == nil, taken[part]:
			return nil, damaged(errors.New("a sheet is missing"))
		default:
			taken[part] = true
			sheets = append(sheets, Sheet{Name: listed.Name, lines: rowsOf(part, &shared)})
		}
	}
	if len(sheets) == 0 || len(sheets) > maxSheets {
		return nil, fmt.Errorf("the workbook shows %d sheets, and needs 1 to %d", len(sheets), maxSheets)
	}
	if filled := slices.DeleteFunc(slices.Clone(sheets), Sheet.isEmpty); len(filled) > 0 {
		return filled, nil
	}
	return sheets, nil
}

// isEmpty reports whether a sheet has neither a line nor an error to give.
func (s Sheet) isEmpty() bool {
	next, stop := iter.Pull2(s.lines)
	defer stop()
	_, err, more := next()
	return err == nil && !more
}

func decodePart[T sheetList | linkList](part *zip.File) (content T, err error) {
	if part == nil {
		return content, damaged(errors.New("its list of parts is missing"))
	}
	err = readPart(part, func(source io.Reader) error {
		if newDecoder(io.LimitReader(source, maxIndex)).Decode(&content) != nil {
			return damaged(errors.New("its list of sheets cannot be read"))
		}
		return nil
	})
	return content, err
}
