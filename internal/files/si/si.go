// Package si converts units of measure, as people and instruments spell them, to SI units.
//
// A spelling is a product of the symbols in symbols.go, or one such product over another. So a new
// symbol is one row there, and any quantity that the symbols can express needs no further code.
package si

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// Unit is the SI unit of a kind of quantity, as it is written. Any product or quotient of symbols is one.
type Unit string

// The units that have a use by name.
const (
	One      Unit = "" // of a pure number
	Radian   Unit = "rad"
	Metre    Unit = "m"
	Second   Unit = "s"
	Kilogram Unit = "kg"
	Newton   Unit = "N"
)

// Size returns how many of this unit make one of a spelled unit, if that is of the same dimension.
// The dimension settles what a spelling leaves open: lb is a force or a mass, and "N m" a torque or,
// as in the name k_N_m, a stiffness.
func (u Unit) Size(spelled string) (float64, bool) {
	if u == One {
		return 1, slices.Contains([]string{"-", "1", "dimensionless"}, strings.ToLower(normal(spelled)))
	}
	own := readings(string(u))
	for _, q := range readings(spelled) {
		if len(own) > 0 && q.dimension == own[0].dimension {
			return q.size, true
		}
	}
	return 0, false
}

// Weight returns the force in N of a unit of mass under standard gravity, which is what a scale means by it.
func Weight(spelled string) (float64, bool) {
	mass, isMass := Kilogram.Size(spelled)
	return mass * standardGravity, isMass
}

// recorded lists the dimensions of what a table of measurements holds.
var recorded = sync.OnceValue(func() (dimensions []dimension) {
	for _, u := range []Unit{Radian, Metre, Second, Kilogram, Newton, "m/m", "m/s", "N/s", "N/m", "N·m", "N·s/m"} {
		dimensions = append(dimensions, readings(string(u))[0].dimension)
	}
	return dimensions
})

// IsUnit reports whether a text is the unit of something that a table of measurements holds.
func IsUnit(text string) bool {
	return slices.ContainsFunc(readings(text), func(q quantity) bool { return slices.Contains(recorded(), q.dimension) })
}

// Known reports whether a text is a unit of any kind.
func Known(text string) bool { return len(readings(text)) > 0 }

// dimension holds the powers of the base quantities.
type dimension struct{ length, mass, time, angle int }

// quantity is a size in the SI unit of a dimension.
type quantity struct {
	size float64
	dimension
}

func (q quantity) times(r quantity) quantity {
	return quantity{q.size * r.size, dimension{q.length + r.length, q.mass + r.mass, q.time + r.time, q.angle + r.angle}}
}

func (q quantity) over(r quantity) quantity {
	return quantity{q.size / r.size, dimension{q.length - r.length, q.mass - r.mass, q.time - r.time, q.angle - r.angle}}
}

var signs = strings.NewReplacer(
	"μ", "u", "·", " ", "⋅", " ", "・", " ", "*", " ", "_", " ", ".", " ", "−", "-", "^", "", "∕", "/",
	" per ", "/", " Per ", "/", " PER ", "/", "(", "", ")", "", "[", "", "]", "",
)

var negativePowers = strings.NewReplacer("-2", "2", "-3", "3")

// normal returns a spelling with single spaces between its factors, u for micro, and the plain forms
// of signs such as ㎜, ｋＮ and ⁻¹.
func normal(spelled string) string {
	return strings.Join(strings.Fields(signs.Replace(norm.NFKC.String(spelled))), " ")
}

// readings returns all that a spelling may mean, the most literal first.
func readings(spelled string) []quantity {
	const longest = 32 // bytes: two whole words, with room for spaces and brackets
	if len(spelled) > longest {
		return nil
	}
	text := normal(spelled)
	if above, below, found := strings.Cut(text, "/"); found {
		if above == "1" {
			return combine([]quantity{{size: 1}}, product(strings.TrimSpace(below)), quantity.over)
		}
		return combine(product(strings.TrimSpace(above)), product(strings.TrimSpace(below)), quantity.over)
	}
	at := strings.LastIndex(text, " ")
	if at < 0 {
		return product(text)
	}
	// The last space may stand for a slash, as the underscore does in a name like speed_m_s.
	below, _ := strings.CutSuffix(text[at+1:], "-1")
	below = negativePowers.Replace(below)
	return append(product(text), combine(product(text[:at]), symbol(below), quantity.over)...)
}

// product returns the readings of one symbol, or of two with or without a space between them.
func product(text string) []quantity {
	if first, second, found := strings.Cut(text, " "); found {
		return combine(symbol(first), symbol(second), quantity.times)
	}
	all := slices.Clone(symbol(text))
	if all != nil && text != "nm" && text != "ns" { // which a name in lower case has for N·m and N·s
		return all
	}
	for at := range text {
		all = append(all, combine(symbol(text[:at]), symbol(text[at:]), quantity.times)...)
	}
	return all
}

func combine(left, right []quantity, by func(a, b quantity) quantity) (all []quantity) {
	for _, a := range left {
		for _, b := range right {
			all = append(all, by(a, b))
		}
	}
	return all
}
