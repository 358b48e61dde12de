package theory_test

import (
	"errors"
	"math"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

func TestTheLawsHoldForRigs(t *testing.T) {
	random, checked := reference.Seeded(91), 0
	for k := range 40 {
		r := rigs.Draw(random, k, 1+k%3)
		m := rigs.Measures{Length: 1, Mass: 1, Time: 1}
		if k%2 == 0 && k%5 != 4 {
			m = rigs.Measures{Length: random.LogBetween(1e-6, 1e3), Mass: random.LogBetween(1e-9, 1e3), Time: random.LogBetween(1e-5, 1e3)}
			r = m.Convert(r)
		}
		damping := random.LogBetween(0.1, 10) * m.Mass / m.Time
		rate := 1e-8 * (r.DeltaEnd - r.Delta0) / m.Time
		solver, err := sim.NewRig(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		s, err := solver.Sequence(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		matched, err := theory.Match(t.Context(), s, damping)
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := solver.Release(t.Context(), damping, rate, sim.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for unit, snap := range outcome.Units {
			form, err := theory.Project(s, unit)
			if err != nil || matched.Range(unit, rate, truss.Zero) != theory.InRange {
				continue
			}
			checked++
			delay := snap.Zero.Delta - form.Delta
			closer, _ := matched.Delay(unit, rate, truss.Zero)
			uniform := form.Delay(theory.Uniform, damping, rate, truss.Zero)
			if !(math.Abs(uniform/delay-1) < 0.05 && math.Abs(closer/delay-1) < 0.01) {
				t.Errorf("draw %d, unit %d: the delay is %g, uniform %g and matched %g", k, unit+1, delay, uniform, closer)
			}
		}
	}
	if checked < 50 {
		t.Errorf("only %d units were in range", checked)
	}
}

func TestAFoldWithoutALawSaysWhy(t *testing.T) {
	kinked := truss.RigUnit{Law: rigs.Law("min(y, max(2 - y, y - 2))"), Range: [2]float64{0, 3}}
	short := rigs.Stack(0.3, rigs.Dome(1, 1.2))
	short.DeltaEnd = 0.5
	for want, r := range map[error]truss.Rig{
		theory.ErrNotPlain: rigs.Stack(0.3, kinked), theory.ErrDragged: rigs.Stack(9, rigs.Dome(1, 1.2)), theory.ErrNoSnap: short,
	} {
		s, err := bifurcation.FollowRig(t.Context(), r, nil)
		if err == nil {
			_, err = theory.Project(s, 0)
		}
		if !errors.Is(err, want) {
			t.Errorf("%v, want %v", err, want)
		}
	}
}

// Unit 1 folds first, but has the larger drag, so a fast enough load lets unit 2 overtake it.
func TestUnequalDampingsReverseAnOrder(t *testing.T) {
	r := truss.Rig{Units: []truss.RigUnit{rigs.Dome(1, 1.2), rigs.Dome(1.002, 1.2)}, DeltaEnd: 1}
	r.Units[0].Load, r.Units[1].Load = 1, 1
	r.Units[0].DampingFactor = 3
	solver, err := sim.NewRig(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	s, _ := solver.Sequence(t.Context())
	first, _ := theory.Project(s, 0)
	second, _ := theory.Project(s, 1)
	want, found, err := solver.CriticalRate(t.Context(), 5, truss.Zero)
	got, predicted := first.CriticalRate(second, theory.Uniform, 5, truss.Zero)
	if err != nil || !found || !predicted || math.Abs(got/want-1) > 0.1 {
		t.Errorf("%g, want %g: %v", got, want, err)
	}
}
