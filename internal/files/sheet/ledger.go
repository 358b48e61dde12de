package sheet

import (
	"fmt"
	"slices"
	"strings"
)

// Ledger lists rows by what there is to say of them, such as why they were left out.
type Ledger struct {
	entries []entry
}

type entry struct {
	remark string
	runs   [][2]int // the first and the last row of each, rising
}

// What is said of the lines that are no rows of a block, and of rows that were read by a guess.
const (
	aboveHeader = "left out, as above a header"
	comment     = "left out, as a comment"
	noNumbers   = "left out, as text with no number in the columns read"
	summary     = "left out, as a summary of other rows"
	hashed      = `read, though marked with #; a comment starts with "# "`
	strayQuote  = "read with a stray quotation mark as text"
	rowNames    = "read with the first cell as the row's name, since the header is one cell short"
	hiddenRow   = "read, though hidden in the workbook; delete a row to leave it out"
	sideCells   = "read without the cells that lie beyond the header"
)

// Add makes a remark about a row. For one remark the rows must rise.
func (l *Ledger) Add(remark string, row int) {
	at := slices.IndexFunc(l.entries, func(e entry) bool { return e.remark == remark })
	if at < 0 {
		l.entries = append(l.entries, entry{remark, [][2]int{{row, row}}})
		return
	}
	e := &l.entries[at]
	if last := &e.runs[len(e.runs)-1]; row <= last[1]+1 {
		last[1] = row
		return
	}
	e.runs = append(e.runs, [2]int{row, row})
}

// Remarks returns each remark with its rows, as in "left out, as a comment: rows 2-4, 9".
func (l Ledger) Remarks() []string {
	var remarks []string
	for _, e := range l.entries {
		remarks = append(remarks, e.remark+": "+e.rows())
	}
	return remarks
}

func (e entry) rows() string {
	const most = 6 // runs that fit a line
	var shown []string
	more := 0
	for i, run := range e.runs {
		switch {
		case i >= most:
			more += run[1] - run[0] + 1
		case run[0] == run[1]:
			shown = append(shown, fmt.Sprint(run[0]))
		default:
			shown = append(shown, fmt.Sprintf("%d-%d", run[0], run[1]))
		}
	}
	switch first := e.runs[0]; {
	case more > 0:
		return fmt.Sprintf("rows %s and %d more", strings.Join(shown, ", "), more)
	case len(e.runs) == 1 && first[0] == first[1]:
		return "row " + shown[0]
	}
	return "rows " + strings.Join(shown, ", ")
}
