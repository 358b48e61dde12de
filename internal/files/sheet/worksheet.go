package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"snapscope/internal/terminal/safetext"
)

// maxCells bounds the cells of a sheet, with the empty ones that stand before others in a row.
const maxCells = 64 << 20

// sharedStrings holds the texts to which a workbook's cells refer by number.
type sharedStrings struct {
	text  []byte
	ends  []int32
	cdata map[int]bool // by index, the texts that have a CDATA section
}

func (s *sharedStrings) read(part *zip.File) error {
	if part == nil {
		return nil
	}
	if part.UncompressedSize64 > maxStrings {
		return fmt.Errorf("the workbook's text unpacks to more than the limit of %d MB; save the sheet as CSV", maxStrings>>20)
	}
	s.cdata = map[int]bool{}
	return eachTag(part, func(t *tag) error {
		switch {
		case t.closes("t") && !t.phonetic:
			s.text = t.appendText(s.text)
			if t.cdata {
				s.cdata[len(s.ends)] = true
			}
		case t.closes("si"):
			s.ends = append(s.ends, int32(len(s.text)))
		}
		return nil
	})
}

func (s *sharedStrings) at(index []byte) (text []byte, cdata bool, err error) {
	i, err := strconv.Atoi(string(bytes.TrimSpace(index)))
	switch {
	case err != nil || i < 0 || i >= len(s.ends):
		return nil, false, damaged(errors.New("a cell's text is missing"))
	case i == 0:
		return s.text[:s.ends[0]], s.cdata[i], nil
	}
	return s.text[s.ends[i-1]:s.ends[i]], s.cdata[i], nil
}

var errStopped = errors.New("no more rows are wanted")

// rowsOf yields the rows of a worksheet. A formula gives the value that was saved with it.
func rowsOf(part *zip.File, shared *sharedStrings) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		g := grid{shared: shared}
		err := eachTag(part, func(t *tag) error {
			if err := g.take(t); err != nil || !t.closes("row") {
				return err
			}
			if row := g.line(); (len(row.cells) > 0 || row.quirks != nil && row.quirks.unsaved != nil) && !yield(row, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(line{}, err)
		}
	}
}

// grid collects the row of a worksheet that is being read.
type grid struct {
	shared *sharedStrings

	row, column int // from 1
	isShared    bool
	isTruth     bool
	isText      bool // so that an empty value is one that was saved
	unsaved     bool // the cell has a formula, and so far no value
	quirks      quirks
	text        []byte // of the row's cells
	ends        []int  // of each in the text, up to the last that has any
	size        int    // of the rows so far: their cells, and the bytes of their shared texts
}

func (g *grid) take(t *tag) error {
	switch {
	case t.opens("c"):
		g.column = max(g.column+1, columnNumber(t.attribute("r")))
		kind := string(t.attribute("t"))
		g.isShared = kind == "s"
		g.isTruth = kind == "b"
		g.isText = kind == "str"
	case t.opens("f"):
		g.unsaved = true
	case t.closes("c") && g.unsaved:
		g.unsaved = false
		if g.column <= maxColumns {
			g.quirks.unsaved = append(g.quirks.unsaved, g.column-1)
		}
	case t.closes("v"), t.closes("t") && !t.phonetic:
		return g.fill(t)
	case t.opens("row"):
		stated, _ := strconv.Atoi(string(t.attribute("r"))) // it is optional
		g.row = max(g.row+1, stated)
		g.column = 0
		g.quirks = quirks{hidden: isTrue(t.attribute("hidden"))}
		g.text = g.text[:0]
		g.ends = g.ends[:0]
		if g.row > maxLines {
			return tooManyRows(MaxRows)
		}
	}
	return nil
}

// fill adds the text before a tag to the present cell.
func (g *grid) fill(t *tag) error {
	if g.column < 1 || g.column > maxColumns || g.row < 1 {
		return damaged(errors.New("a cell lies outside the sheet"))
	}
	for len(g.ends) < g.column {
		g.ends = append(g.ends, len(g.text))
		g.size++
	}
	g.unsaved = g.unsaved && len(t.text) == 0 && !g.isText
	cdata := t.cdata
	switch {
	case len(t.text) == 0:
	case g.isShared:
		text, sharedCDATA, err := g.shared.at(t.text)
		if err != nil {
			return err
		}
		cdata = sharedCDATA
		g.text = append(g.text, text...)
		g.size += len(text) / 16 // as much as a cell takes
	case g.isTruth:
		g.text = strconv.AppendBool(g.text, isTrue(t.text))
	default:
		g.text = t.appendText(g.text)
	}
	if cdata {
		g.quirks.decoded = append(g.quirks.decoded, g.column-1)
	}
	g.ends[g.column-1] = len(g.text)
	if g.size > maxCells || len(g.text) > maxLineLength {
		return fmt.Errorf("row %d: the sheet has too many cells; keep only the columns that matter", g.row)
	}
	return nil
}

func (g *grid) line() line {
	text := string(g.text)
	cells := make([]string, len(g.ends))
	start := 0
	for i, end := range g.ends {
		cells[i] = strings.TrimSpace(text[start:end])
		start = end
	}
	if strings.Contains(text, "_x") {
		g.unescape(cells)
	}
	g.text = g.text[:0]
	g.ends = g.ends[:0]
	row := line{number: g.row, cells: trimEnd(cells)}
	if q := g.quirks; q.hidden || q.unsaved != nil || q.decoded != nil {
		row.quirks = new(q)
	}
	return row
}

// escape matches a character that XML cannot hold, as ECMA-376 writes it in an ST_Xstring.
var escape = safetext.Pattern(`_x[0-9A-Fa-f]{4}_`)

func (g *grid) unescape(cells []string) {
	for i, cell := range cells {
		plain := strings.TrimSpace(escape().ReplaceAllStringFunc(cell, func(escaped string) string {
			code, _ := strconv.ParseUint(strings.Trim(escaped, "_x"), 16, 16) // the pattern allows only digits
			return string(rune(code))
		}))
		if plain != cell && strings.HasSuffix(cell, "_") {
			g.quirks.decoded = append(g.quirks.decoded, i)
		}
		cells[i] = plain
	}
}

// isTrue reads a boolean of XML Schema.
func isTrue(value []byte) bool { return string(value) == "1" || string(value) == "true" }

// columnNumber returns the column, from 1, of a reference like AB12.
func columnNumber(reference []byte) (number int) {
	for _, letter := range reference {
		if letter < 'A' || letter > 'Z' || number > maxColumns {
			break
		}
		number = 26*number + int(letter-'A') + 1
	}
	return number
}
