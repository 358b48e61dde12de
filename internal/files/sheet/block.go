package sheet

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/terminal/safetext"
)

// Heading is what a header says of one column.
type Heading struct {
	Index int    // from 0
	Name  string // as written
	Label string // the name less its unit
	Unit  string // as written; it may be unknown, or empty

	UnitPlace UnitPlace
	// Decoded is set if the end of the cell with the unit was in an East Asian code page, an escape or a
	// CDATA section.
	Decoded bool
}

// String names the column in a message.
func (h Heading) String() string {
	if h.Name == "" {
		return fmt.Sprint("column ", h.Index+1)
	}
	return fmt.Sprintf("column %d (%s)", h.Index+1, safetext.Excerpt(h.Name))
}

// Block is the rows below one header, and below its repeats.
type Block struct {
	Header  []Heading // of all columns, less those at the end that have no name
	Columns []*Column // those that were wanted
	Rows    []int     // their numbers in the sheet, from 1
	// Filled tells of each column of the header whether any row has a value in it.
	Filled []bool
	// Preamble holds the text of the lines above the header, with a workbook's cells parted by tabs.
	Preamble []string

	separator separator
}

// longBlock is a number of rows beyond which a block is taken to fill the rest of its sheet. Growing it
// by steps would take five times the memory.
const longBlock = 100_000

func (b *Block) reserve(rows int) {
	rows = min(max(rows, 0), maxKept/len(b.Columns))
	b.Rows = slices.Grow(b.Rows, rows)
	for _, c := range b.Columns {
		c.values = slices.Grow(c.values, rows)
		c.doubtful = slices.Grow(c.doubtful, rows)
	}
}

// Column holds the cells of one column of a [Block].
type Column struct {
	Heading

	values   []float64      // NaN where there is no number
	faults   map[int]string // the cells that hold something else, by their index
	doubtful []byte         // for each value, the mark that may part thousands, or 0
	place    int            // the power of ten of the finest last digit
	marks    marks          // in the cells that leave no doubt
	decimal  marks          // those that are taken as decimal in the cells that do
}

// marks is a set of decimal marks.
type marks struct{ point, comma bool }

func (m marks) has(mark byte) bool { return mark == '.' && m.point || mark == ',' && m.comma }

// ErrAmbiguous reports a cell like 1,234 in a sheet that does not show what its mark means.
var ErrAmbiguous = errors.New("ambiguous")

// Value returns the number in the block's row i, or NaN if the cell is empty or says so. With
// [ErrAmbiguous] it returns the number as if its mark were decimal.
func (c *Column) Value(i int) (float64, error) {
	value := c.values[i]
	if cell, isFault := c.faults[i]; isFault {
		return value, fmt.Errorf("%q is not a number", safetext.Excerpt(cell))
	}
	if mark := c.doubtful[i]; mark != 0 && !c.decimal.has(mark) {
		whole, decimals, _ := strings.Cut(fmt.Sprintf("%.3f", value), ".")
		other := map[byte]string{'.': ",", ',': "."}[mark]
		return value, fmt.Errorf("%q is %w: write %s or %s",
			whole+string(mark)+decimals, ErrAmbiguous, whole+decimals, whole+other+decimals)
	}
	return value, nil
}

// Step returns the place value of the finest last digit in the column.
func (c *Column) Step() float64 { return math.Pow10(c.place) }

// add appends a cell. A workbook's numbers leave no doubt about their mark.
func (c *Column) add(cell string, n number, isNumber bool) {
	var doubtful byte
	switch {
	case !isNumber:
		n.value = math.NaN()
		if !isMissing(cell) {
			c.faults[len(c.values)] = cell
		}
	case n.doubtful:
		doubtful = n.mark
	default:
		c.marks.point = c.marks.point || n.mark == '.'
		c.marks.comma = c.marks.comma || n.mark == ','
	}
	if isNumber {
		c.place = min(c.place, n.place)
	}
	c.values = append(c.values, n.value)
	c.doubtful = append(c.doubtful, doubtful)
}

// settleMarks lets the cells that leave no doubt settle those that do: first those of the same
// column, then those of the block, and last its separator.
func (b *Block) settleMarks() {
	var all marks
	for _, c := range b.Columns {
		all.point = all.point || c.marks.point
		all.comma = all.comma || c.marks.comma
	}
	if all == (marks{}) {
		all = marks{point: b.separator != ';', comma: b.separator == ';'}
	}
	all.comma = all.comma && !all.point
	for _, c := range b.Columns {
		c.decimal = all
		if c.marks.point != c.marks.comma {
			c.decimal = c.marks
		}
	}
}
