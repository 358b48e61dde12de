package quadrature

import (
	"math"
	"testing"
)

func TestRoundingCloseToAZeroIsNoPole(t *testing.T) {
	magnet := func(y float64) float64 { return math.Pow(8, -3) - math.Pow(8+y, -3) }
	const slope = 3.0 / (8 * 8 * 8 * 8)
	for b := 1e-18; b < 1e-3; b *= 1.37 {
		const rounding = 1e-17 // of the magnet's terms, with room
		want := slope * b * b / 2
		if got := Adaptive(magnet, 0, b); !(math.Abs(got-want) <= rounding*b+want*b) {
			t.Errorf("to %g: %g, want %g", b, got, want)
		}
	}
	if got := Adaptive(func(y float64) float64 { return y + 1/(y-0.3) }, 0, 1); !math.IsNaN(got) {
		t.Errorf("across a pole: %g", got)
	}
}
