package chart

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/numeric/float"
)

type tick struct {
	at   float64 // as a fraction of the axis
	text string
}

// ticks returns at most n round values. Powers of ten are written with markup if
// typeset, and as 1e-3 otherwise.
func (a Axis) ticks(n int, typeset bool) []tick {
	if len(a.Knots) > 1 {
		return a.knotTicks()
	}
	a = a.written()
	if !float.IsFinite(a.Fraction(a.At(0.5))) || n < 1 {
		return nil
	}
	if a.Log {
		for _, mantissas := range [][]float64{{1}, {1, 3}, {1, 2, 5}} {
			if ticks := a.logTicks(n, mantissas, typeset); len(ticks) > 1 && len(ticks) <= n {
				return ticks
			}
		}
	}
	return a.linearTicks(n)
}

// knotTicks gives each knot the digits that tell it from its neighbours.
func (a Axis) knotTicks() (ticks []tick) {
	factor := a.writtenFactor()
	for i, knot := range a.Knots {
		nearest := math.Inf(1)
		for _, other := range a.Knots[max(i-1, 0):min(i+2, len(a.Knots))] {
			if other != knot {
				nearest = min(nearest, math.Abs(other-knot))
			}
		}
		exponent := int(math.Floor(math.Log10(nearest*factor) - 0.5))
		value := math.Round(knot*factor/math.Pow10(exponent)) * math.Pow10(exponent)
		if at := a.Fraction(knot); (Point{X: at}).inside() {
			ticks = append(ticks, tick{at, minus(numeral.Digits(value, numeral.ExactDigits))})
		}
	}
	return ticks
}

func (a Axis) logTicks(n int, mantissas []float64, typeset bool) (ticks []tick) {
	first, last := int(math.Floor(math.Log10(a.Min))), int(math.Ceil(math.Log10(a.Max)))
	stride := int(math.Log10(a.Max/a.Min)+1e-9)/n + 1
	// Decades are counted from 1, unless that leaves fewer than two of them on the axis.
	origin := 0
	lowest, highest := math.Ceil(math.Log10(a.Min)-1e-9), math.Floor(math.Log10(a.Max)+1e-9)
	if math.Floor(highest/float64(stride)) <= math.Ceil(lowest/float64(stride)) {
		origin = int(lowest)
	}
	for e := first; e <= last; e++ {
		for _, m := range mantissas {
			at := a.Fraction(m * math.Pow10(e))
			if (e-origin)%stride == 0 && (Point{X: at}).inside() {
				ticks = append(ticks, tick{at, power(m, e, typeset)})
			}
		}
	}
	return ticks
}

func power(mantissa float64, exponent int, typeset bool) string {
	m := strconv.Itoa(int(mantissa))
	e := strconv.Itoa(exponent)
	switch {
	case exponent == 0 || exponent == 1 || exponent == 2 && !typeset:
		return m + strings.Repeat("0", exponent)
	case !typeset:
		return m + "e" + e
	case mantissa == 1:
		return "10^{" + minus(e) + "}"
	}
	return m + "×10^{" + minus(e) + "}"
}

func (a Axis) linearTicks(n int) (ticks []tick) {
	exponent := int(math.Floor(math.Log10((a.Max - a.Min) / float64(n+1))))
	if a.Whole {
		exponent = max(exponent, 0)
	}
	for e := exponent; e < exponent+3; e++ {
		for _, m := range []float64{1, 2, 5} {
			step := m * math.Pow10(e)
			first, last := math.Ceil(a.Min/step-1e-9), math.Floor(a.Max/step+1e-9)
			if last-first >= float64(n) {
				continue
			}
			for i := range int(last-first) + 1 {
				value := (first + float64(i)) * step
				ticks = append(ticks, tick{a.Fraction(value), minus(round(value, e))})
			}
			return ticks
		}
	}
	return nil
}

// round writes a multiple of 10^exponent, in the shorter of the plain and the scientific form if it is long.
func round(value float64, exponent int) string {
	const longest = 6 // digits of a plain number, which fit the gutter
	if value == 0 {
		return "0"
	}
	plain := strconv.FormatFloat(value, 'f', max(0, -exponent), 64)
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(value, 'e', 12, 64), "e")
	whole, _ := strconv.Atoi(power)
	scientific := strings.TrimRight(strings.TrimRight(mantissa, "0"), ".") + "e" + strconv.Itoa(whole)
	if len(strings.TrimPrefix(plain, "-")) > longest && len(scientific) < len(plain) {
		return scientific
	}
	return plain
}

// written returns the axis in the numbers of its ticks.
func (a Axis) written() Axis {
	if a.Unit == "" {
		return a
	}
	factor := cmp.Or(a.Scale, 1)
	size := a.Typical
	if size == 0 && !a.Log {
		size = factor * max(math.Abs(a.Min), math.Abs(a.Max))
	}
	prefixed := numeral.Prefix(a.Unit, size)
	a.Unit = prefixed.Unit
	a.Min *= factor * prefixed.Factor
	a.Max *= factor * prefixed.Factor
	return a
}

// title returns the axis's name, with the unit of its ticks.
func (a Axis) title() string {
	if a.Unit == "" {
		return a.Name
	}
	return a.Name + " (" + a.written().Unit + ")"
}

// Show writes a coordinate as the ticks are, with their unit, to some digits.
func (a Axis) Show(value float64, digits int) string {
	text := strconv.FormatFloat(value*a.writtenFactor(), 'g', digits, 64)
	return strings.TrimSpace(strings.Replace(text, "e-0", "e-", 1) + " " + a.written().Unit)
}

func (a Axis) writtenFactor() float64 {
	w := a.written()
	return (w.Max - w.Min) / (a.Max - a.Min)
}

func minus(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative {
		return "−" + rest
	}
	return number
}
