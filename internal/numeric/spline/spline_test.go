package spline

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func sample(n int, x func(i int) float64, y func(x float64) float64) (p Points) {
	for i := range n {
		p.X = append(p.X, x(i))
		p.Y = append(p.Y, y(x(i)))
	}
	return p
}

// Far from the ends, the minimiser passes a wave of number k with the gain 1/(1 + (k·length)⁴).
func TestSmoothingIsALengthHoweverDenseThePoints(t *testing.T) {
	for _, spacing := range []func(int) float64{
		func(i int) float64 { return float64(i) / 10 },
		func(i int) float64 { return 80 * math.Pow(float64(i)/800, 1.5) },
	} {
		wave := sample(801, spacing, math.Sin)
		for _, length := range []float64{0, 0.5, 1, 2} {
			const crest = 12.5 * math.Pi
			got, _, _ := Smooth(wave, length).At(crest)
			if want := 1 / (1 + math.Pow(length, 4)); math.Abs(got-want) > 2e-3*want {
				t.Errorf("length %g: gain %g, want %g", length, got, want)
			}
		}
	}
}

func TestSplineIsSmoothEverywhereAndStraightOutside(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	p := sample(40, func(i int) float64 { return math.Pow(float64(i), 1.7) / 100 }, func(float64) float64 { return r.NormFloat64() })
	s := Smooth(p, 0.05)
	for _, x := range append([]float64{-3, 0.777, 9}, p.X...) {
		const h = 1e-7
		value, slope, bend := s.At(x)
		below, slopeBelow, bendBelow := s.At(x - h)
		above, slopeAbove, bendAbove := s.At(x + h)
		for name, miss := range map[string]float64{
			"integral": (s.Integral(x+h)-s.Integral(x-h))/(2*h) - value,
			"slope":    (above-below)/(2*h) - slope,
			"bend":     ((slopeAbove-slopeBelow)/(2*h) - bend) / 100,
			"jump":     (bendAbove - bendBelow) / 100,
		} {
			if !(math.Abs(miss) < 1e-4) {
				t.Errorf("at %g: the %s is off by %g", x, name, miss)
			}
		}
		if outside := x < 0 || x > p.X[39]; outside && bend != 0 {
			t.Errorf("it bends at %g", x)
		}
	}
	changes := 0
	for x := 0.0; x < p.X[39]; x += 1e-4 {
		_, before, _ := s.At(x)
		if _, after, _ := s.At(x + 1e-4); before*after < 0 {
			changes++
		}
	}
	turns := s.Turns()
	for _, x := range turns {
		if _, slope, _ := s.At(x); math.Abs(slope) > 1e-9 {
			t.Errorf("the slope at the turn %g is %g", x, slope)
		}
	}
	if len(turns) != changes || changes < 5 {
		t.Errorf("%d turns, and the slope changes sign %d times", len(turns), changes)
	}
}

func TestMeansAndNoise(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	var dense Points
	for range 20_000 {
		x := r.Float64()
		dense.X = append(dense.X, x)
		dense.Y = append(dense.Y, x*x)
	}
	means := dense.Means()
	if n := len(means.X); n > MaxMeans || n < MaxMeans/3 || !reflect.DeepEqual(means.Means(), means) {
		t.Errorf("%d means, or they change when taken again", n)
	}
	if miss := dense.RMS(Smooth(means, 0)); miss > 1e-6 {
		t.Errorf("the means miss a parabola by %g", miss)
	}
	noisy := sample(1000, func(i int) float64 { return float64(i) / 100 }, func(x float64) float64 { return x*x*x + 0.2*r.NormFloat64() })
	if noise := noisy.Noise(); math.Abs(noise-0.2) > 0.03 {
		t.Errorf("noise %g, want 0.2", noise)
	}
}
