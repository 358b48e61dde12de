package forcelaw_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"snapscope/truss/forcelaw"
)

func TestAHardStopSetsNeitherTheSmoothingNorTheValley(t *testing.T) {
	const foot = 3.8
	// The dome peaks with 0.6 at 1, and has its valley of 0.4 at 3.
	dome := func(y float64) float64 { return 0.4 + 0.05*y*(y-3)*(y-3) }
	falling := func(y float64) float64 { return 0.6 * y * math.Exp(1-y) }
	for name, c := range map[string]struct {
		body         func(float64) float64
		slip, valley float64
	}{
		"no slip": {dome, 0, 3}, "a slip": {dome, 0.15, 3}, "a slip deeper than the dome's fall": {dome, 0.9, 3},
		"a fall on to the stop": {falling, 0, foot},
	} {
		for seed := range uint64(4) {
			r := rand.New(rand.NewPCG(seed, 0))
			noise := 5e-4 * float64(seed)
			y, force := record(211+200*int(seed), 0, 4.2, func(y float64) float64 {
				force := c.body(y) + 12*max(y-foot, 0) + noise*r.NormFloat64()
				if y > 4 {
					force -= c.slip
				}
				return force
			})
			curve := mustHave[*forcelaw.Curve](t)(forcelaw.Measured(y, force))
			peak, _ := curve.Peak()
			valley, _ := curve.Valley()
			if math.Abs(curve.Force(peak)-0.6) > 0.003 || math.Abs(curve.Force(valley)-c.body(c.valley)) > 0.003 ||
				math.Abs(valley-c.valley) > 0.06 || curve.RMS() > 1.2*noise+1e-4 || turnsOf(curve) != 2 {
				t.Errorf("%s, seed %d: a peak of %g, a valley of %g at %g, rms %g, %d turns",
					name, seed, curve.Force(peak), curve.Force(valley), valley, curve.RMS(), turnsOf(curve))
			}
			if got, want := curve.Force(3.9), c.body(3.9)+1.2; math.Abs(got-want) > 0.02 {
				t.Errorf("%s, seed %d: the stop bears %g, want %g", name, seed, got, want)
			}
			// A saved setup holds only the points and the smoothing.
			if again := mustHave[*forcelaw.Curve](t)(forcelaw.Smoothed(y, force, curve.Smoothing())); again.Force(foot) != curve.Force(foot) {
				t.Errorf("%s, seed %d: the same smoothing gives another curve", name, seed)
			}
		}
	}
}

func TestAPeakNearTheEndIsNoStop(t *testing.T) {
	y, force := record(401, 0, 4, func(y float64) float64 {
		return 0.02*math.Sin(2*y) + math.Exp(-50*(y-3.4)*(y-3.4)) + 2*max(y-3.8, 0)
	})
	curve := mustHave[*forcelaw.Curve](t)(forcelaw.Smoothed(y, force, 0))
	if peak, _ := curve.Peak(); math.Abs(peak-3.4) > 0.01 {
		t.Errorf("the peak is at %g", peak)
	}
}
