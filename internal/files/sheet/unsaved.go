package sheet

import (
	"fmt"
	"iter"
	"maps"
	"slices"
)

// countUnsaved counts, by column, the formulas with no saved value, and yields the lines that have any cell.
// A script writes such formulas, since it does not calculate.
func countUnsaved(lines iter.Seq2[line, error], counts map[int]int) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		for l, err := range lines {
			if l.quirks != nil {
				for _, index := range l.quirks.unsaved {
					counts[index]++
				}
				if len(l.cells) == 0 {
					continue
				}
			}
			if !yield(l, err) {
				return
			}
		}
	}
}

// blameFormulas names the first wanted column that has formulas with no saved value, or any such
// column if no header was found.
func (s *scanner) blameFormulas(counts map[int]int) error {
	for _, index := range slices.Sorted(maps.Keys(counts)) {
		column := Heading{Index: index}
		switch {
		case slices.Contains(s.header.wanted, index):
			column = s.header.headings[index]
		case s.block != nil:
			continue
		}
		return fmt.Errorf("%s has formulas with no saved value, in %d of its cells; "+
			"open the workbook in a spreadsheet program, and save it again", column, counts[index])
	}
	return nil
}
