package sheet

import (
	"archive/zip"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// maxCells bounds the cells of a sheet, with the empty ones that stand before others in a row.
const maxCells = 64 << 20

// sharedStrings holds the texts to which a workbook's cells refer by number.
type sharedStrings struct {
	text []byte
	ends []int32
}

func (s *sharedStrings) read(part *zip.File) error {
	if part == nil {
		return nil
	}
	if part.UncompressedSize64 > maxStrings {
		return fmt.Errorf("the workbook's text unpacks to more than the limit of %d MB; save the sheet as CSV", maxStrings>>20)
	}
	return eachTag(part, func(t *tag) error {
		switch {
		case t.closes("t") && !t.phonetic:
			s.text = t.appendText(s.text)
		case t.closes("si"):
			s.ends = append(s.ends, int32(len(s.text)))
		}
		return nil
	})
}

func (s *sharedStrings) at(index []byte) ([]byte, error) {
	i, err := strconv.Atoi(string(index))
	switch {
	case err != nil || i < 0 || i >= len(s.ends):
		return nil, damaged(errors.New("a cell's text is missing"))
	case i == 0:
		return s.text[:s.ends[0]], nil
	}
	return s.text[s.ends[i-1]:s.ends[i]], nil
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
			if row := g.line(); len(row.cells) > 0 && !yield(row, nil) {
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
	case t.closes("v"), t.closes("t") && !t.phonetic:
		return g.fill(t)
	case t.opens("row"):
		stated, _ := strconv.Atoi(string(t.attribute("r"))) // it is optional
		g.row = max(g.row+1, stated)
		g.column = 0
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
	switch {
	case len(t.text) == 0:
	case g.isShared:
		text, err := g.shared.at(t.text)
		if err != nil {
			return err
		}
		g.text = append(g.text, text...)
		g.size += len(text) / 16 // as much as a cell takes
	case g.isTruth:
		g.text = strconv.AppendBool(g.text, string(t.text) == "1")
	default:
		g.text = t.appendText(g.text)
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
	g.text = g.text[:0]
	g.ends = g.ends[:0]
	return line{number: g.row, cells: trimEnd(cells)}
}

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
