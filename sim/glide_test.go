package sim

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// The ringing from the start is about as large as the rate, so its phase must be right to a hundredth.
func TestGlideKeepsThePhaseOfTheRinging(t *testing.T) {
	random, saved := reference.Seeded(51), 0
	for k := range 40 {
		a := random.Assembly(1 + k%4)
		a.Delta0 = 0.45
		damping, rate := float64(k%2)*random.LogBetween(1e-5, 3e-4), random.LogBetween(3e-5, 1e-4)
		var motions [2]*Motion
		for i := range motions {
			m, err := mustAssemble(t, a).newMotion(damping, rate, Options{}) // as loose as a release
			if err != nil {
				t.Fatal(err)
			}
			m.followAll = i == 1
			if err := m.drive(t.Context(), truss.Drive{{To: 0.6, RateFactor: 1}, {To: 0.5, RateFactor: 2}}); err != nil {
				t.Fatal(err)
			}
			motions[i] = m
		}
		got, want := motions[0].Now(), motions[1].Now()
		if off := heightsApart(got.Y, want.Y); !(off < 1e-7 && floats.Distance(got.V, want.V, math.Inf(1)) < 1e-6) {
			t.Errorf("%+v at Υ = %g, rate %g: %+v, want %+v", a, damping, rate, got, want)
		}
		if 5*motions[0].steps < motions[1].steps {
			saved++
		}
	}
	if saved < 20 {
		t.Errorf("only %d drives saved four fifths of their steps", saved)
	}
}

func TestBarelyDampedReleasesKeepTheAccuracy(t *testing.T) {
	random := reference.Seeded(52)
	for k := range 40 {
		r := truss.Release{Structure: random.Structure(), Rate: random.LogBetween(3e-5, 1e-3)}
		r.Damping = float64(k%2) * random.LogBetween(1e-4, 1e-2)
		got := mustRelease(t, r)
		if off := apart(got.Units[:], tight(t, r.Assembly(), r.Damping, r.Rate).Units); got.Spread == 0 && off > 1e-6 {
			t.Errorf("%+v: off by %g", r, off)
		}
	}
}

func TestUndampedApproachCostsLittleAtAnyRate(t *testing.T) {
	lone := truss.Assembly{Units: []truss.Unit{paperUnit}, Delta0: 0.5}
	for _, rate := range []float64{1e-4, 1e-6, 1e-9} {
		if steps := released(t, lone, 0, rate).Steps; steps > 300 {
			t.Errorf("rate %g: %d steps", rate, steps)
		}
	}
}
