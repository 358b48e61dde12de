package numeral

import (
	"math"
	"strings"
)

// Prefixed is an SI unit with a prefix, such as mm.
type Prefixed struct {
	Unit   string
	Factor float64 // takes a value to that unit
}

// Prefix returns the multiple of an SI unit of which a size is from 0.5 to 500. What has no unit gets no prefix.
func Prefix(unit string, size float64) Prefixed {
	prefixes := []string{"p", "n", "µ", "m", "", "k", "M", "G"}
	const none = 4
	if unit == "" || !(size > 0) || math.IsInf(size, 0) {
		return Prefixed{unit, 1}
	}
	thousands := min(max(int(math.Floor(math.Log10(2*size)/3)), -none), len(prefixes)-1-none)
	return Prefixed{prefixes[none+thousands] + unit, math.Pow10(-3 * thousands)}
}

// With appends the unit, if there is one, to a number that is already in it.
func (p Prefixed) With(number string) string { return strings.TrimSpace(number + " " + p.Unit) }

// Digits writes a value to a number of significant digits, with the unit.
func (p Prefixed) Digits(value float64, digits int) string {
	return p.With(Digits(value*p.Factor, digits))
}
