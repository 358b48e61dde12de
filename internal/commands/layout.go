package commands

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/chart"
)

const (
	columnGap = 2
	// leastProse is the width to which a cell of several words may be wrapped: about three words.
	leastProse = 20
)

// layout fits the rows of a table to a terminal. Cells of several words wrap. Columns that
// still find no room go on in further panels below, each of which repeats the key columns.
type layout struct {
	keys          int   // how many of the first columns tell the rows apart
	header        bool  // the first row names the columns
	full, wrapped []int // the width that each column needs, on one line and on several
}

// measure widens the columns for rows.
func (t *layout) measure(rows [][]string) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(t.full) {
				t.full = append(t.full, 0)
				t.wrapped = append(t.wrapped, 0)
			}
			width := ansi.StringWidth(cell)
			t.full[i] = max(t.full[i], width)
			t.wrapped[i] = max(t.wrapped[i], min(width, leastProse))
			for word := range strings.FieldsSeq(cell) {
				t.wrapped[i] = max(t.wrapped[i], ansi.StringWidth(word))
			}
		}
	}
}

// span returns the width of some columns side by side.
func span(widths, columns []int) int {
	total := columnGap * (len(columns) - 1)
	for _, i := range columns {
		total += widths[i]
	}
	return total
}

// panels shares the columns out.
func (t *layout) panels(width int) (panels [][]int) {
	var keys []int
	for i := range min(t.keys, len(t.full)) {
		keys = append(keys, i)
	}
	if span(t.wrapped, keys) > width*2/3 {
		keys = nil // they would leave no room for what they label
	}
	panel := slices.Clone(keys)
	for i := len(keys); i < len(t.full); i++ {
		if len(panel) > len(keys) && span(t.wrapped, panel)+columnGap+t.wrapped[i] > width {
			panels = append(panels, panel)
			panel = slices.Clone(keys)
		}
		panel = append(panel, i)
	}
	return append(panels, panel)
}

// narrowed returns the widths at which a panel fits. The widest column gives way first, and a word
// is broken only when every column is fully wrapped.
func (t *layout) narrowed(panel []int, width int) []int {
	widths := slices.Clone(t.full)
	for _, floor := range [][]int{t.wrapped, slices.Repeat([]int{1}, len(widths))} {
		for span(widths, panel) > width {
			loose := slices.DeleteFunc(slices.Clone(panel), func(i int) bool { return widths[i] <= floor[i] })
			if len(loose) == 0 {
				break
			}
			widths[slices.MaxFunc(loose, func(i, j int) int { return widths[i] - widths[j] })]--
		}
	}
	return widths
}

// lines lays out rows that have been measured.
func (t *layout) lines(rows [][]string, width int) (lines []string) {
	for n, panel := range t.panels(width) {
		shown := rows
		if n > 0 {
			// A later panel leaves out the rows to which it adds nothing.
			shown = slices.DeleteFunc(slices.Clone(rows), func(row []string) bool {
				adds := func(i int) bool { return i >= t.keys && i < len(row) && row[i] != "" }
				return !slices.ContainsFunc(panel, adds)
			})
			if len(shown) == 0 || t.header && len(shown) == 1 {
				continue
			}
			lines = append(lines, "")
		}
		widths := t.narrowed(panel, width)
		for _, row := range shown {
			lines = append(lines, rowLines(row, panel, widths)...)
		}
	}
	return lines
}

func rowLines(row []string, panel, widths []int) (lines []string) {
	x := 0
	for _, i := range panel {
		if i < len(row) && row[i] != "" {
			for y, part := range (chart.Theme{}).Wrap(row[i], widths[i]) {
				if y == len(lines) {
					lines = append(lines, "")
				}
				lines[y] += strings.Repeat(" ", max(x-ansi.StringWidth(lines[y]), 0)) + part
			}
		}
		x += widths[i] + columnGap
	}
	return lines
}
