package sim

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func mustRig(t testing.TB, r truss.Rig) *AssemblySolver {
	t.Helper()
	s, err := NewRig(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func releaseRig(t *testing.T, s *AssemblySolver, damping, rate float64) Outcome {
	t.Helper()
	o, err := s.Release(t.Context(), damping, rate, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func report(t *testing.T, r truss.Rig, damping, rate float64, d truss.Drive, o Options) Report {
	t.Helper()
	got, err := mustRig(t, r).Report(t.Context(), damping, rate, d, o)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestRigsSnapWhereNewtonsLawHasThem(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	random := reference.Seeded(71)
	for k := range 25 {
		r := rigs.Draw(random, k, 1+random.IntN(4))
		span := r.DeltaEnd - r.Delta0
		damping, rate := random.LogBetween(0.2, 3), span*random.LogBetween(3e-3, 3e-2)
		s := mustRig(t, r)
		want := rigs.Crossings(r, damping, rate, s.start, s.Middles(), 0.01)
		for i, unit := range releaseRig(t, s, damping, rate).Units {
			if unit.Zero.Happened == math.IsNaN(want[i]) || math.Abs(unit.Zero.Delta-want[i]) > 1e-6*span && unit.Zero.Happened {
				t.Errorf("draw %d, unit %d: %+v, want %g", k, i+1, unit.Zero, want[i])
			}
		}
	}
}

func TestTheUnitsOfMeasureDoNotMatter(t *testing.T) {
	random := reference.Seeded(72)
	for k := range 20 {
		r := rigs.Draw(random, k, 1+random.IntN(4))
		m := rigs.Measures{
			Length: random.LogBetween(1e-9, 1e6), Mass: random.LogBetween(1e-15, 1e6), Time: random.LogBetween(1e-7, 1e5),
		}
		span := r.DeltaEnd - r.Delta0
		damping, rate := random.LogBetween(0.2, 10), span*random.LogBetween(1e-6, 1e-2)
		want := releaseRig(t, mustRig(t, r).By(truss.Min), damping, rate)
		got := releaseRig(t, mustRig(t, m.Convert(r)).By(truss.Min), damping*m.Mass/m.Time, rate*m.Length/m.Time)
		for i, unit := range got.Units {
			unit.Zero.Delta /= m.Length
			unit.Min.Delta /= m.Length
			if !(unit.distance(want.Units[i], r.DeltaEnd) < 1e-6*span) {
				t.Errorf("draw %d in %+v, unit %d: %+v, want %+v", k, m, i+1, unit, want.Units[i])
			}
		}
		if a, b := got.Order(truss.Zero).String(), want.Order(truss.Zero).String(); a != b {
			t.Errorf("draw %d in %+v: the order is %s, want %s", k, m, a, b)
		}
	}
}

func TestTheTrussAsAFormulaIsTheTruss(t *testing.T) {
	random := reference.Seeded(73)
	for k := range 30 {
		a := truss.Paper().Assembly()
		if k >= 10 {
			a = random.Assembly(1 + k%3)
		}
		damping, rate := random.LogBetween(0.2, 10), random.LogBetween(1e-7, 1e-2)
		want := released(t, a, damping, rate)
		got := releaseRig(t, mustRig(t, rigs.Typed(a)).By(truss.Min), damping, rate)
		if off := apart(got.Units, want.Units); !(off < 1e-6) || got.Pathway != want.Pathway {
			t.Errorf("draw %d at Υ = %g, rate %g: %s, want %s; off by %g", k, damping, rate, got.Pathway, want.Pathway, off)
		}
	}
}

// The work is summed along the trajectory, which the report does not do.
func TestARigsWorkIsStoredOrDissipated(t *testing.T) {
	random := reference.Seeded(74)
	for k := range 15 {
		r := rigs.Draw(random, k, 1+random.IntN(4))
		s, span := mustRig(t, r), r.DeltaEnd-r.Delta0
		damping, rate := float64(k%3)*0.7, span*random.LogBetween(5e-3, 2e-2)
		d := truss.Drive{{To: r.Delta0 + 0.8*span, RateFactor: 1, Hold: 3}, {To: r.Delta0 + 0.2*span, RateFactor: 2}}
		m, err := s.Start(damping, rate, Options{})
		if err != nil {
			t.Fatal(err)
		}
		work, traffic, at := 0.0, 0.0, m.stepper.Clone()
		m.followAll = true
		m.afterStep = func() {
			const parts = 40 // of Simpson's rule
			for j := range 2*parts + 1 {
				m.stepper.At(float64(j)/(2*parts), &at)
				force, _ := s.Measure(m.frame(&at))
				weight := float64(2 + 2*(j%2))
				if j%(2*parts) == 0 {
					weight = 1
				}
				gained := weight / (6 * parts) * force * m.walls.Rate * (m.stepper.T - m.stepper.Time(0))
				work += gained
				traffic += math.Abs(gained)
			}
		}
		if err := m.drive(t.Context(), d); err != nil {
			t.Fatal(err)
		}
		got := report(t, r, damping, rate, d, Options{Unchecked: true})
		if !(math.Abs(got.Work.Value-work) < 1e-6*traffic) || (got.Dissipated.Value > 0) != (damping > 0) {
			t.Errorf("draw %d: work %v, want %g; dissipated %v", k, got.Work, work, got.Dissipated)
		}
	}
}

func TestASuddenLoadSnapsAboveEightTwentySevenths(t *testing.T) {
	unit := truss.RigUnit{Law: rigs.Law("y^3 - y"), Range: [2]float64{-1.5, 1.5}, Start: -1, Load: 1}
	r := truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 1}
	for load, snaps := range map[float64]bool{8.0/27 - 1e-6: false, 8.0/27 + 1e-6: true} {
		got := report(t, r, 0, 1e6, truss.Drive{{To: load, RateFactor: 1, Hold: 60}}, Options{Unchecked: true})
		if got.Times[0].Known != snaps {
			t.Errorf("under %g: %+v", load, got)
		}
	}
}

func TestAFrontRunsAtItsKnownSpeed(t *testing.T) {
	unit := truss.RigUnit{Law: rigs.Law("y*(y - 1)*(y - 0.3)"), Range: [2]float64{-0.3, 1.3}}
	r := truss.Rig{Units: slices.Repeat([]truss.RigUnit{unit}, 200), Springs: truss.Chain(200), K12: 25, DeltaEnd: 1}
	r.Units[0].Grip = 1
	got := report(t, r, 1, 10, truss.Drive{{To: 1, RateFactor: 1}}, Options{})
	if math.Abs(got.FrontSpeed.Value-1.3602) > 1e-4 || strings.Contains(string(got.State), "u") {
		t.Errorf("%+v, and the state %s", got.FrontSpeed, got.State)
	}
}

func TestSnapsInTurnAreNoWave(t *testing.T) {
	r := truss.Rig{Springs: truss.Chain(12), K12: 1e-3, DeltaEnd: 2}
	for i := range 12 {
		r.Units = append(r.Units, rigs.Dome(1+0.05*float64(i), 1.2))
		r.Units[i].Load = 1
	}
	got := report(t, r, 1, 1e-2, truss.Drive{{To: 2, RateFactor: 1}}, Options{})
	inTurn := slices.IsSortedFunc(got.Times, func(a, b Optional) int { return int(math.Copysign(1, a.Value-b.Value)) })
	if !inTurn || got.FrontSpeed.Known {
		t.Errorf("%+v at the times %v", got.FrontSpeed, got.Times)
	}
}

func TestRigsWithoutAnAnswerSayWhy(t *testing.T) {
	loaded := func(force string, middle float64) truss.Rig {
		unit := truss.RigUnit{Law: rigs.Law(force), Range: [2]float64{-1, 1}, Middle: &middle, Load: 1}
		return truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 2}
	}
	for _, c := range []struct {
		force string
		want  error
		place string
	}{
		{"y*(1 - y)", truss.ErrRunaway, "unit 1"},
		{"y - y^3", truss.ErrRunaway, "unit 1"},
		{"tanh(y)", truss.ErrRunaway, "unit 1"},
		{"y + 1e-9*sqrt(0.7 - y)", truss.ErrNoForce, "y = 0.7"},
		{"y + 1e-9*ln(1 - delta)", truss.ErrNoForce, "delta = 1"},
		{"y + 1e-9*(0.7 - y)^1.5", truss.ErrNoForce, "since (0.7 - y)^1.5 raises a negative number"},
		{"y - 0.01/(1 - y)^2", truss.ErrNoForce, "without bound"},
	} {
		for _, damping := range []float64{0.1, 30} {
			s := mustRig(t, loaded(c.force, 0.5))
			_, err := s.Drive(t.Context(), damping, 1e-3, truss.Drive{{To: 2, RateFactor: 1}}, Options{})
			if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.place) {
				t.Errorf("%s at Υ = %g: %v", c.force, damping, err)
			}
			// The unit has snapped by then, so a release has its answer.
			o, err := s.By(truss.Min).Release(t.Context(), damping, 1e-3, Options{Trace: func(Frame) {}})
			if err != nil || !o.Units[0].Zero.Happened {
				t.Errorf("%s at Υ = %g is released to %+v, %v", c.force, damping, o, err)
			}
		}
	}
	_, err := mustRig(t, loaded("y + if(y < 0.3, 0, 0.3)", 0.5)).Release(t.Context(), 30, 1e-3, Options{})
	if err == nil || !strings.Contains(err.Error(), "jumps by 0.3") {
		t.Errorf("at a step in the force: %v", err)
	}
	r := loaded("y^3 - y", 0)
	if _, err := NewRig(t.Context(), r); !errors.Is(err, truss.ErrNoStart) {
		t.Errorf("on a ridge: %v", err)
	}
}

// A ripple hides wells between any few samples of the force.
func TestTrappedRigsStay(t *testing.T) {
	random := reference.Seeded(75)
	for k := range 150 {
		r := rigs.Draw(random, k, 1+k%3)
		if k%2 == 0 {
			middle := 1.0
			law := rigs.Law("y*(y - 1.2)*(y - 2) + a*sin(b*y)", random.Between(0.02, 0.2), random.Between(10, 60))
			r = rigs.Stack(2, slices.Repeat([]truss.RigUnit{{Law: law, Range: [2]float64{-0.5, 2.6}, Middle: &middle}}, 1+k%3)...)
		}
		s, span := mustRig(t, r), r.DeltaEnd-r.Delta0
		m, err := s.Start(0.5, span*random.LogBetween(0.01, 0.3), Options{})
		if err == nil {
			err = m.Move(t.Context(), truss.Leg{To: r.Delta0 + span*random.Float64(), RateFactor: 1})
		}
		var rest []float64
		for err == nil && rest == nil {
			if rest, err = m.Rest(t.Context()); rest == nil && err == nil {
				err = m.Move(t.Context(), truss.Leg{To: m.delta(), RateFactor: 1, Hold: 0.7})
			}
		}
		if err == nil {
			err = m.Move(t.Context(), truss.Leg{To: m.delta(), RateFactor: 1, Hold: 3000})
		}
		if err != nil || s.mechanism.Distance(rest, m.stepper.Y) > 1e-5 {
			t.Errorf("draw %d comes to %v, not %v: %v", k, m.stepper.Y, rest, err)
		}
	}
}

func TestKinksCostNoAccuracy(t *testing.T) {
	random := reference.Seeded(76)
	for k := range 40 {
		r := rigs.Draw(random, k%3, 1+k%4)
		for i := range r.Units {
			r.Units[i].Law = rigs.Law("min(y, max(a - b*(y - a), y - b - 1))", random.Between(0.4, 0.8), random.Between(0.2, 1))
		}
		s, span := mustRig(t, r), r.DeltaEnd-r.Delta0
		damping, rate := random.LogBetween(0.3, 10), span*random.LogBetween(1e-6, 3e-2)
		closer, err := s.release(t.Context(), damping, rate, 1e-3, Options{})
		if off := apart(releaseRig(t, s, damping, rate).Units, closer.snaps()) / span; err != nil || !(off < 3e-7) {
			t.Errorf("draw %d at Υ = %g, rate %g: off by %g, %v", k, damping, rate, off, err)
		}
	}
}

// Equal units in series could all stretch alike, but past their peak that motion is unstable.
func TestEqualUnitsInSeriesLeaveTheirCommonPath(t *testing.T) {
	for n := 2; n <= 4; n++ {
		s := mustRig(t, rigs.Stack(1, slices.Repeat([]truss.RigUnit{rigs.Dome(1, 1.2)}, n)...))
		statics, err := s.Sequence(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, damping := range []float64{1, 30} {
			var snaps []float64
			for _, unit := range releaseRig(t, s, damping, 1e-7).Units {
				snaps = append(snaps, unit.Zero.Delta)
			}
			slices.Sort(snaps)
			for k, snap := range snaps {
				if fold := statics.Changes[k]; !(snap > fold.Delta && snap < fold.Delta+0.05) {
					t.Errorf("%d units at Υ = %g snap at %v, and one folds at %g", n, damping, snaps, fold.Delta)
				}
			}
		}
	}
}

func TestAChaoticStackSaysSo(t *testing.T) {
	r := rigs.Draw(reference.Seeded(77), 0, 8)
	if o := releaseRig(t, mustRig(t, r), 0.002, 3e-4*r.DeltaEnd); o.Spread < 1e-4 {
		t.Errorf("the spread is %g", o.Spread)
	}
}

// A linear unit is trapped at once, and creeps to 1 as 1 − exp(−T/Υ).
func TestAUnitThatCreepsOverItsMiddleHasItsTime(t *testing.T) {
	middle := 0.99
	unit := truss.RigUnit{Law: rigs.Law("y"), Range: [2]float64{0, 2}, Middle: &middle, Load: 1, Mass: 1e-6}
	got := report(t, truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 1}, 5, 1e9, truss.Drive{{To: 1, RateFactor: 1}}, Options{})
	if math.Abs(got.Times[0].Value/(5*math.Log(100))-1) > 1e-5 {
		t.Errorf("%+v", got)
	}
}
