package sheet

import (
	"slices"
	"strings"
	"unicode/utf8"

	"snapscope/internal/files/si"
)

// header is a line of names, with the row of units below it if there is one.
type header struct {
	headings  []Heading
	wanted    []int // indices of the columns to read
	separator separator
	lines     int // that it takes up
}

// findHeader returns the header that starts at the next line, by the separator that gives the most
// wanted columns.
func (s *scanner) findHeader() (best header, found bool) {
	for _, separator := range separators {
		if separator == gaps && len(best.wanted) > 1 {
			break // spaces are then within names
		}
		h := s.headerBy(separator)
		if len(h.wanted) > len(best.wanted) {
			best = h
		}
		if s.ahead.at(0).cells != nil {
			break
		}
	}
	return best, len(best.wanted) > 0
}

// headerBy reads the next lines as a header with one separator. If they are none, it wants no column.
func (s *scanner) headerBy(separator separator) header {
	names, lines := s.namesAt(0, separator)
	if len(names) == 0 || len(names) > maxColumns {
		return header{}
	}
	numbers := count(names, isNumber)
	if numbers == len(names) {
		return s.unnamed(len(names), separator)
	}
	if numbers > 1 && s.layout.UnitsBeside && countUnitsBeside(names) > 1 {
		if h := s.unnamed(len(names), separator); h.wanted != nil {
			return h
		}
	}
	if 2*numbers >= count(names, func(name string) bool { return name != "" }) {
		return header{}
	}
	nameLine, unitLine := s.ahead.at(0), s.ahead.at(lines)
	units, unitLines := s.namesAt(lines, separator)
	if statesUnits(names[0]) && len(units) != len(names) && count(units, isNumber) == 0 {
		return header{} // a line of the preamble, such as "Units: mm, N", above the true header
	}
	if isUnitRow(units, separator) {
		lines += unitLines
	} else {
		units = s.unitsAbove
	}
	h := header{separator: separator, lines: lines}
	for i := range max(len(names), len(units)) {
		heading := newHeading(i, cellAt(names, i), cellAt(units, i))
		heading.Decoded = s.decoded(nameLine, names, i)
		if heading.UnitPlace == InUnitRow {
			heading.Decoded = s.decoded(unitLine, units, i)
		}
		h.headings = append(h.headings, heading)
	}
	s.takeUnitsBeside(&h)
	h.wanted = s.layout.Choose(h.headings)
	if len(h.wanted) <= numbers || s.layout.Bare && !s.startsNumbers(lines, h) {
		return header{}
	}
	return h
}

// decoded reports whether a line's cell is [Heading.Decoded].
func (s *scanner) decoded(l line, cells []string, index int) bool {
	cell := cellAt(cells, index)
	return s.eastAsian && cell != "" && cell[len(cell)-1] >= utf8.RuneSelf ||
		l.quirks != nil && slices.Contains(l.quirks.decoded, index)
}

// followsWiderRows reports whether the last lines were rows of more numbers. Narrower rows are then
// only the tail of a table, as when sets of unequal length stand side by side.
func (s *scanner) followsWiderRows(columns int, separator separator) bool {
	const fewest = 3 // fewer may be a preamble of counts
	wider := 0
	for _, l := range slices.Backward(s.waiting) {
		cells, _ := l.split(separator, nil)
		numbers := count(cells, isNumber)
		if numbers+count(cells, isMissing) < len(cells) || wider == fewest {
			break
		}
		if numbers > columns {
			wider++
		}
	}
	return wider == fewest
}

// unnamed returns the header, of no lines, for rows of numbers that have none.
func (s *scanner) unnamed(columns int, separator separator) header {
	if !s.layout.Bare || s.block != nil {
		return header{}
	}
	h := header{separator: separator, headings: make([]Heading, columns)}
	for i := range h.headings {
		h.headings[i].Index = i
	}
	s.takeUnitsBeside(&h)
	h.wanted = s.layout.Choose(h.headings)
	if h.wanted == nil || !s.startsNumbers(0, h) || !s.startsNumbers(1, h) || s.followsWiderRows(columns, separator) {
		return header{}
	}
	return h
}

// startsNumbers reports whether a line ahead has a number in each of the header's wanted columns.
func (s *scanner) startsNumbers(at int, h header) bool {
	cells, _ := s.ahead.at(at).split(s.rowSeparator(s.ahead.at(at), h), nil)
	return len(cells) <= len(h.headings) &&
		!slices.ContainsFunc(h.wanted, func(i int) bool { return !isNumber(cellAt(cells, i)) })
}

// rowSeparator returns the separator of the rows below a header, of which one is given. It is the
// header's, unless only another finds the numbers, as when NumPy is given a header with commas.
func (s *scanner) rowSeparator(row line, h header) separator {
	own := h.separator
	if own == gaps {
		own = spaces
	}
	if cells, _ := row.split(own, nil); len(cells) > 1 || len(h.headings) == 1 || count(cells, isNumber) == 1 {
		return own
	}
	for _, other := range separators {
		cells, _ := row.split(other, nil)
		if other != gaps && len(cells) == len(h.headings) && 2*count(cells, isNumber) > len(cells) {
			return other
		}
	}
	return own
}

// namesAt returns the cells of a line ahead, without a comment mark, and the lines that they take up.
func (s *scanner) namesAt(at int, separator separator) (names []string, lines int) {
	first := s.ahead.at(at)
	if first.cells != nil {
		return first.cells, 1
	}
	text, _ := cutCommentMark(first.text)
	names, open := separator.split(nil, text)
	if open {
		isRow := func(cells []string) bool { return 2*count(cells, isNumber) > len(cells) }
		if joined, lines := s.closeQuotes(at, text, separator, isRow); lines > 0 {
			return joined, lines
		}
	}
	return names, 1
}

// isUnitRow reports whether cells give the units of the names above them. Half must be units, or two
// if the cells cannot be the words of names.
func isUnitRow(cells []string, by separator) bool {
	bracketed := func(cell string) bool {
		before, _, found := cutBrackets(cell)
		return found && before == ""
	}
	filled := count(cells, func(cell string) bool { return !isMissing(cell) })
	units := count(cells, func(cell string) bool { return si.IsUnit(cell) || bracketed(cell) })
	return units > 0 && (units > 1 && by != spaces || 2*units >= filled) && count(cells, isNumber) == 0
}

func newHeading(index int, name, unit string) Heading {
	h := Heading{Index: index, Name: strings.Join(strings.Fields(name), " ")}
	h.Label, h.Unit = cutUnit(h.Name)
	if _, inside, found := cutBrackets(unit); found {
		unit = inside
	}
	switch {
	case isMissing(unit):
		if h.Unit == "" && si.IsUnit(h.Name) {
			h.Unit = h.Name
		}
	case h.Unit != "" && !si.IsUnit(h.Unit):
		h.Label = h.Name
		fallthrough
	default:
		h.Unit = unit
		h.UnitPlace = InUnitRow
	}
	return h
}

// NamedUnit returns the unit in the column's name. A row of units may have given another.
func (h Heading) NamedUnit() string {
	if h.Label == h.Name {
		return ""
	}
	_, unit := cutUnit(h.Name)
	return unit
}

func count(cells []string, test func(string) bool) (n int) {
	for _, cell := range cells {
		if test(cell) {
			n++
		}
	}
	return n
}
