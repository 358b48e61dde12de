package measure

import (
	"fmt"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/si"
	"snapscope/internal/terminal/safetext"
)

// withUnit matches a number and the unit after it. No unit starts with e, so 2e is a number gone wrong.
var withUnit = safetext.Pattern(`^(.*?\d[.,]?)[\s\pZ]*((?:[^\PLeE]|[°\x{3380}-\x{33df}]).*)$`)

// Split returns the number in a text such as "0.6 mm", and the unit as it is spelled, if it has one.
func Split(text string) (value float64, spelled string, err error) {
	if value, err = numeral.Parse(text); err == nil {
		return value, "", nil
	}
	if m := withUnit().FindStringSubmatch(strings.TrimSpace(text)); m != nil {
		if value, err = numeral.Parse(m[1]); err == nil {
			return value, m[2], nil
		}
	}
	return 0, "", err
}

// Parse reads a number of a dimension. A bare one is as the setup holds it, and one with a unit is converted to that.
func (s System) Parse(text string, d Dimension) (float64, error) {
	value, spelled, err := Split(text)
	if err != nil || spelled == "" {
		return value, err
	}
	unit, size, twinned := s.Twin(d)
	switch {
	case d == Angle: // which needs no scale
		unit = d.Unit()
	case !twinned:
		unit = s.Stated(d)
	}
	switch {
	case unit != "":
		value, err = ParseIn(unit, text)
		return numeral.Round(value/size, numeral.ExactDigits), err
	case !si.Known(spelled):
		return numeral.Parse(text)
	case s.SI || d == Pure:
		return 0, fmt.Errorf("%q has a unit, and this number takes none", safetext.Excerpt(text))
	}
	return 0, fmt.Errorf("%q has a unit, and the setup has no [physical] table, nor si = true", safetext.Excerpt(text))
}

// ParseIn reads a number in an SI unit. It may come with any other unit of that kind.
func ParseIn(unit, text string) (float64, error) {
	value, spelled, err := Split(text)
	if err != nil || spelled == "" {
		return value, err
	}
	size, fits := si.Unit(unit).Size(spelled)
	if fits {
		return numeral.Round(value*size, numeral.ExactDigits), nil
	}
	wanted := "in " + unit
	for _, d := range dimensions {
		if d.unit == unit && d.noun != "" {
			wanted = d.noun + ", as in " + d.unit + " or " + d.usual
			break
		}
	}
	if si.Known(spelled) {
		return 0, fmt.Errorf("%q has the wrong kind of unit: it must be %s", safetext.Excerpt(text), wanted)
	}
	return 0, fmt.Errorf("%q is not a number with a known unit: it must be %s", safetext.Excerpt(text), wanted)
}

// Hint is for a bare number that was probably copied from a drawing, in the unit that is usual there.
func (d Dimension) Hint(value float64) string {
	return fmt.Sprintf("a bare number is in %s, so for %s write %s%[2]s", d.Unit(), dimensions[d].usual, numeral.Format(value))
}
