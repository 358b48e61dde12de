package sheet

import (
	"slices"
	"strings"
	"unicode"

	"snapscope/internal/files/si"
)

// UnitPlace is where a sheet states a column's unit.
type UnitPlace int

// The places of a unit.
const (
	InName     UnitPlace = iota // or nowhere
	InUnitRow                   // below the name
	InNextCell                  // beside each value
	InPreamble                  // above the header; see [Block.Preamble]
)

var brackets = [][2]string{{"(", ")"}, {"[", "]"}, {"（", "）"}, {"［", "］"}, {"【", "】"}, {"〔", "〕"}}

// cutBrackets cuts the brackets that end a text from what stands before them.
func cutBrackets(text string) (before, inside string, found bool) {
	for _, pair := range brackets {
		if rest, closed := strings.CutSuffix(text, pair[1]); closed {
			if at := strings.LastIndex(rest, pair[0]); at >= 0 {
				return strings.TrimSpace(rest[:at]), strings.TrimSpace(rest[at+len(pair[0]):]), true
			}
		}
	}
	return text, "", false
}

// cutUnit parts a name like "Load (kN)", "F/N", "Weg in mm" or speed_m_s into a label and a unit.
func cutUnit(name string) (label, unit string) {
	if label, unit, found := cutBrackets(name); found {
		return label, unit
	}
	const joints = " _/,:;-."
	for at, r := range name {
		if at == 0 || !strings.ContainsRune(joints, r) {
			continue
		}
		label := strings.TrimRight(name[:at], joints)
		unit := strings.TrimLeft(name[at:], joints)
		if rest, found := strings.CutPrefix(unit, "in "); found && si.IsUnit(rest) {
			return label, rest
		}
		if si.IsUnit(unit) && strings.ContainsFunc(label, unicode.IsLetter) {
			return label, unit
		}
	}
	return name, ""
}

// unitWords announce a unit, in the languages of the usual makers of instruments.
var unitWords = []string{"unit", "units", "unité", "unités", "einheit", "einheiten", "unidad", "単位", "单位", "單位", "단위"}

// CutUnitWord returns a name, in lower case, less the word for "unit" that it may start or end with.
func CutUnitWord(name string) (rest string, found bool) {
	name = strings.ToLower(name)
	for _, word := range slices.Backward(unitWords) { // so a plural comes before its singular
		if rest, found := strings.CutSuffix(name, word); found {
			return strings.Trim(rest, " _-"), true
		}
		if rest, found := strings.CutPrefix(name, word); found {
			return strings.Trim(rest, " _-"), true
		}
	}
	return name, false
}

// statesUnits reports whether a cell starts with the word for "unit".
func statesUnits(cell string) bool {
	word, _, _ := strings.Cut(strings.ReplaceAll(cell, ":", " "), " ")
	return slices.Contains(unitWords, strings.ToLower(word))
}

// hasUnitAfter reports whether a cell is a number, and the next one a unit.
func hasUnitAfter(cells []string, i int) bool {
	return isNumber(cellAt(cells, i)) && si.IsUnit(cellAt(cells, i+1))
}

func countUnitsBeside(cells []string) (n int) {
	for i := range cells {
		if hasUnitAfter(cells, i) {
			n++
		}
	}
	return n
}

// takeUnitsBeside gives a column without a unit the one that its first row has in the next cell, if that
// cell's own column has no name or is called a unit.
func (s *scanner) takeUnitsBeside(h *header) {
	row := s.ahead.at(h.lines)
	cells, _ := row.split(s.rowSeparator(row, *h), nil)
	last := len(h.headings) - 1
	switch {
	case !s.layout.UnitsBeside, len(cells) > last+2:
		return
	case len(cells) == last+2 && hasUnitAfter(cells, last):
		h.headings = append(h.headings, Heading{Index: last + 1})
	}
	for i := range len(h.headings) - 1 {
		next := h.headings[i+1].Name
		_, isUnitColumn := CutUnitWord(next)
		if own := &h.headings[i]; own.Unit == "" && (next == "" || isUnitColumn) && hasUnitAfter(cells, i) {
			own.Unit = cells[i+1]
			own.UnitPlace = InNextCell
		}
	}
}
