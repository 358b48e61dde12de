package chart

import (
	"math"
	"strconv"
	"strings"
)

type tick struct {
	at   float64 // as a fraction of the axis
	text string
}

// ticks returns at most n round values. Powers of ten are written with markup if
// typeset, and as 1e-3 otherwise.
func (a Axis) ticks(n int, typeset bool) []tick {
	if !finite(a.Fraction(a.At(0.5))) || n < 1 {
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

func (a Axis) logTicks(n int, mantissas []float64, typeset bool) (ticks []tick) {
	first, last := int(math.Floor(math.Log10(a.Min))), int(math.Ceil(math.Log10(a.Max)))
	stride := int(math.Log10(a.Max/a.Min)+1e-9)/n + 1
	for e := first; e <= last; e++ {
		for _, m := range mantissas {
			at := a.Fraction(m * math.Pow10(e))
			if e%stride == 0 && (Point{X: at}).inside() {
				ticks = append(ticks, tick{at, power(m, e, typeset)})
			}
		}
	}
	return ticks
}

func power(mantissa float64, exponent int, typeset bool) string {
	m, e := strconv.Itoa(int(mantissa)), strconv.Itoa(exponent)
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
				value, text := (first+float64(i))*step, "0"
				if value != 0 {
					text = minus(strconv.FormatFloat(value, 'f', max(0, -e), 64))
				}
				ticks = append(ticks, tick{a.Fraction(value), text})
			}
			return ticks
		}
	}
	return nil
}

func minus(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative {
		return "−" + rest
	}
	return number
}
