package theory_test

import (
	"math"
	"testing"

	"snapscope/internal/testing/rigs"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

func TestLawsOfArchesHoldWhereTheyApply(t *testing.T) {
	const damping = 0.01
	// With both clamps tilted alike, only the flaw makes a fold of the pitchfork.
	for right, wantApplies := range map[float64]int{0: 4, 0.15: 2} {
		strip := rigs.Strip(2e-4, 0.15)
		strip.TiltRight, strip.Flaw = right, strip.Flaw/4
		solver, err := sim.NewRig(t.Context(), rigs.Released(0, strip))
		if err != nil {
			t.Fatal(err)
		}
		sequence, err := solver.Sequence(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		form, projectErr := theory.Project(sequence, 0)
		matched, err := theory.Match(t.Context(), sequence, damping)
		if err != nil || projectErr != nil {
			t.Fatal(err, projectErr)
		}
		applies := 0
		for _, rate := range []float64{1e-8, 1e-7, 1e-5, 1e-4, 1e-2} {
			outcome, err := solver.Snaps(t.Context(), damping, rate, sim.Options{})
			if err != nil {
				t.Fatal(err)
			}
			delay := outcome.Units[0].Zero.Delta - form.Delta
			if form.Applies(theory.Uniform, damping, rate) {
				applies++
				if law := form.Delay(theory.Uniform, damping, rate, truss.Zero); math.Abs(law/delay-1) > 0.2 {
					t.Errorf("tilt %g, rate %g: the uniform law gives %g for %g", right, rate, law, delay)
				}
			}
			law, _ := matched.Delay(0, rate, truss.Zero)
			if matched.Range(0, rate, truss.Zero) == theory.InRange && math.Abs(law/delay-1) > 0.05 {
				t.Errorf("tilt %g, rate %g: the matched law gives %g for %g", right, rate, law, delay)
			}
		}
		if applies != wantApplies {
			t.Errorf("tilt %g: the laws apply at %d rates, want %d", right, applies, wantApplies)
		}
	}
}
