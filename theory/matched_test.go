package theory

import (
	"context"
	"errors"
	"math"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

var criteria = [...]truss.Criterion{truss.Zero, truss.Min}

func match(t testing.TB, a truss.Assembly, damping float64) *Matched {
	t.Helper()
	s, err := bifurcation.Follow(t.Context(), a, truss.Exact, nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Match(t.Context(), s, damping)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// compare holds the law to its bounds in one release, and returns how many delays were in range.
func compare(t *testing.T, a truss.Assembly, m *Matched, rate float64) (compared int) {
	t.Helper()
	solver, err := sim.NewAssembly(a)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := solver.Release(t.Context(), m.damping, rate, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for unit, snap := range outcome.Units {
		for _, c := range criteria {
			if m.Range(unit, rate, c) != InRange {
				continue
			}
			form, _ := m.Form(unit)
			got, _ := m.Delay(unit, rate, c)
			want, bound := snap.By(c).Delta-form.Delta, 0.05
			if want <= 1e-3 {
				bound = 0.02
			}
			if !(math.Abs(got/want-1) < bound) {
				t.Errorf("unit %d, %s, Υ = %g, rate %g: delay %g, want %g in %+v", unit+1, c, m.damping, rate, got, want, a)
			}
			compared++
		}
	}
	return compared
}

func TestMatchedLawOnGeometriesLikeThePapers(t *testing.T) {
	random, compared := reference.Seeded(3), 0
	for k := range 100 {
		s := truss.Paper().Structure
		if k >= 20 {
			s.K12, s.K2s, s.K1t = random.LogBetween(5e-4, 5e-3), random.LogBetween(5, 40), random.Between(0.09, 0.11)
			s.K2t, s.Alpha1, s.Alpha2 = s.K2s*s.K1t, -random.Between(0.03, 0.06), -random.Between(0.008, 0.02)
		}
		m := match(t, s.Assembly(), random.LogBetween(0.1, 100))
		for range 5 {
			compared += compare(t, s.Assembly(), m, random.LogBetween(1e-8, 1e-3))
		}
	}
	if compared < 1200 {
		t.Errorf("only %d delays were in range", compared)
	}
}

func TestMatchedLawInAChain(t *testing.T) {
	random := reference.Seeded(4)
	a := truss.Assembly{Springs: truss.Chain(24), K12: 0.004, Delta0: 0.5}
	for range 24 {
		ks := random.Between(1, 20)
		a.Units = append(a.Units, truss.Unit{Ks: ks, Kt: ks / 10, Alpha: -random.Between(0.01, 0.05)})
	}
	for _, damping := range []float64{0.2, 10} {
		m := match(t, a, damping)
		if compared := compare(t, a, m, 1e-8) + compare(t, a, m, 1e-6); compared < 70 {
			t.Errorf("only %d delays were in range at Υ = %g", compared, damping)
		}
	}
}

// The values are those of the same method in SciPy, which starts its fall farther from the fold.
func TestMatchedLawAgainstAnIndependentFall(t *testing.T) {
	for _, c := range []struct {
		damping, rate float64
		criterion     truss.Criterion
		snaps         [2]float64
	}{
		{10, 1e-5, truss.Min, [2]float64{0.85879752, 0.87278690}},
		{0.2, 1e-4, truss.Zero, [2]float64{0.85019520, 0.87167088}},
		{0.2, 1e-4, truss.Min, [2]float64{0.85118863, 0.87195974}},
	} {
		m := match(t, truss.Paper().Assembly(), c.damping)
		for unit, want := range c.snaps {
			if got, ok := m.Snap(unit, c.rate, c.criterion); !ok || math.Abs(got-want) > 1e-6 {
				t.Errorf("%+v: unit %d snaps at %.8f", c, unit+1, got)
			}
		}
	}
}

func TestMatchedRange(t *testing.T) {
	for _, c := range []struct {
		k12, damping, rate float64
		want               Range
	}{
		{0.002, 0.2, 1e-4, InRange}, {0.002, 0.2, 1e-2, TooFast}, {0.002, 0.2, 1e3, TooFast},
		{0.011, 0.04, 3e-4, Disturbed}, {0.011, 0.04, 1e-6, InRange}, {1, 0.2, 1e-4, NotAlone},
	} {
		a := truss.Paper().Assembly()
		a.K12 = c.k12
		if got := match(t, a, c.damping).Range(1, c.rate, truss.Min); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
}

func TestMatchedCriticalRate(t *testing.T) {
	s := truss.Paper().Structure
	s.K12, s.Alpha2 = 1e-4, -0.037 // brings the folds so near that the delays are short
	solver, err := sim.New(s)
	if err != nil {
		t.Fatal(err)
	}
	for _, damping := range []float64{0, 0.2, 10, 100} {
		m := match(t, s.Assembly(), damping)
		for _, c := range criteria {
			want, _, _ := solver.CriticalRate(t.Context(), damping, c)
			got, found := m.CriticalRate(c)
			first, _ := m.Snap(0, got, c)
			second, _ := m.Snap(1, got, c)
			if !found || math.Abs(first-second) > 1e-10 || math.Abs(got/want-1) > 0.05 {
				t.Errorf("Υ = %g, %s: rate %g, simulated %g", damping, c, got, want)
			}
		}
	}
}

func TestMatchedLawIsFiniteEverywhere(t *testing.T) {
	random, falls := reference.Seeded(5), 0
	for k := range 400 {
		s, err := bifurcation.Follow(t.Context(), random.AnyStructure().Assembly(), truss.Exact, nil)
		if err != nil {
			continue
		}
		m, err := Match(t.Context(), s, float64(min(k%5, 1))*random.LogBetween(1e-4, 1e3))
		if err != nil {
			t.Fatal(err)
		}
		rate := random.LogBetween(1e-9, 1)
		m.CriticalRate(truss.Min)
		for unit := range 2 {
			c, _ := s.Snap(unit)
			if _, ok := m.Form(unit); ok != (c.Fold && len(c.Down) == 1 && len(c.Up) == 0) {
				t.Errorf("%+v, Υ = %g: unit %d has a fall: %t", s.Assembly, m.damping, unit+1, ok)
			}
			if delay, ok := m.Delay(unit, rate, criteria[k%2]); ok {
				falls++
				if !(delay > 0) || math.IsInf(delay, 0) {
					t.Errorf("%+v, Υ = %g, rate %g: delay %g", s.Assembly, m.damping, rate, delay)
				}
			}
		}
	}
	if falls < 30 {
		t.Errorf("only %d delays were tested", falls)
	}
}

func TestMatchRefusesAndStops(t *testing.T) {
	s, err := bifurcation.Follow(t.Context(), truss.Paper().Assembly(), truss.Exact, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Match(t.Context(), s, -1); !errors.Is(err, truss.ErrParameter) {
		t.Errorf("negative damping: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Match(ctx, s, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkMatch(b *testing.B) {
	for b.Loop() {
		match(b, truss.Paper().Assembly(), 0.2)
	}
}
