package sheet

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// Layout tells a header from other text.
type Layout struct {
	// Choose returns the indices of the columns to read, or none if the headings are no header.
	Choose func([]Heading) []int
	// Bare also offers Choose the columns of numbers that have no header. Since any line of text
	// may then pass for one, a header must have its numbers right below it.
	Bare bool
	// UnitsBeside takes a unit from the cell after each value.
	UnitsBeside bool
	MaxRows     int // up to [MaxRows]
}

// Content is what a sheet holds. Each of its blocks has a row.
type Content struct {
	Blocks []*Block
	Ledger Ledger
	// Unsaved names a column that lacks values for want of saved formulas, and the remedy. It is also
	// returned with an error, which it may explain.
	Unsaved error
}

// ErrNoHeader reports a sheet in which no line is a header by the layout.
var ErrNoHeader = errors.New("no header")

const (
	// headerWithin is the number of lines in which the first header is sought. The longest
	// preambles list a few hundred settings.
	headerWithin = 2000
	// maxText bounds the lines that are tried as headers, and the cells that are kept for their
	// messages, so that a large file of another kind is refused in a moment.
	maxText = 50_000
	// maxKept bounds the memory for cells, at 9 bytes each, even if short rows stand below a wide header.
	maxKept = 8 * MaxRows
	// maxQuoted is the most lines that one row may take up.
	maxQuoted = 50
)

// Read sorts the lines of the sheet.
func (s Sheet) Read(layout Layout) (Content, error) {
	unsaved := map[int]int{}
	next, stop := iter.Pull2(batches(countUnsaved(s.lines, unsaved)))
	defer stop()
	scan := scanner{
		layout: layout, filled: s.filled, eastAsian: s.eastAsian, ahead: lookahead{next: next}, labels: map[string]bool{},
	}
	err := scan.run()
	if scan.ahead.err != nil {
		err = scan.ahead.err
	}
	scan.Unsaved = scan.blameFormulas(unsaved)
	return scan.Content, err
}

// scanner sorts lines into headers, rows and the rest.
type scanner struct {
	Content
	layout Layout
	ahead  lookahead

	header header
	block  *Block // that the next row joins
	fresh  bool   // no row has followed the header yet
	named  bool   // each row starts with a name that the header lacks
	// waiting holds lines that are no plain rows. What follows shows whether they are above a header.
	waiting []line
	// labels holds the first cells of the lines above the first header. Instruments repeat those
	// lines, with their numbers, above each further one.
	labels     map[string]bool
	unitsAbove []string // from a preamble, for the next header

	filled            int  // see [Sheet]
	eastAsian         bool // likewise
	rows, texts, kept int
	cells             []string // a buffer
	numbers           []number // of the wanted cells of the row at hand
	isNumber          []bool
}

func (s *scanner) run() error {
	for s.ahead.at(0).number > 0 {
		if err := s.step(); err != nil {
			return err
		}
	}
	if s.block == nil {
		return ErrNoHeader
	}
	if err := s.settleWaiting(); err != nil {
		return err
	}
	for _, b := range s.Blocks {
		b.settleMarks()
	}
	return nil
}

// step takes the next row, header or other line.
func (s *scanner) step() error {
	l := s.ahead.at(0)
	if s.block != nil {
		if s.fresh {
			s.block.separator = s.rowSeparator(l, s.header)
			s.named = s.hasRowName(l)
		}
		if taken, err := s.takeRow(l); taken {
			return err
		}
	}
	s.texts++
	switch {
	case s.block == nil && s.texts > headerWithin:
		return ErrNoHeader
	case s.texts > maxText:
		return fmt.Errorf("row %d: more than %d lines are not rows of numbers", l.number, maxText)
	}
	if cells, _ := l.split('\t', nil); cellAt(cells, 0) == "Y_Unit_Label" { // LabVIEW
		s.unitsAbove = append([]string{""}, cells[1:]...)
	} else if h, found := s.findHeader(); found {
		s.startBlock(h)
		return nil
	}
	s.waiting = append(s.waiting, l)
	s.ahead.drop(1)
	return nil
}

// startBlock takes a header. Its rows join those of an earlier one that is the same.
func (s *scanner) startBlock(h header) {
	var preamble []string
	for _, l := range s.waiting {
		s.Ledger.Add(aboveHeader, l.number)
		preamble = append(preamble, l.text+strings.Join(l.cells, "\t"))
		if cells, _ := l.split(h.separator, nil); s.rows == 0 && !isNumber(cellAt(cells, 0)) {
			s.labels[cellAt(cells, 0)] = true
		}
	}
	delete(s.labels, "")
	s.waiting = nil
	s.unitsAbove = nil
	s.ahead.drop(h.lines)
	s.header = h
	s.fresh = true
	s.named = false
	s.numbers = make([]number, len(h.wanted))
	s.isNumber = make([]bool, len(h.wanted))
	if at := slices.IndexFunc(s.Blocks, func(b *Block) bool { return slices.Equal(b.Header, h.headings) }); at >= 0 {
		s.block = s.Blocks[at]
		return
	}
	s.block = &Block{Header: h.headings, Filled: make([]bool, len(h.headings)), Preamble: preamble, separator: h.separator}
	for _, i := range h.wanted {
		s.block.Columns = append(s.block.Columns, &Column{Heading: h.headings[i], faults: map[int]string{}, place: math.MaxInt})
	}
}
