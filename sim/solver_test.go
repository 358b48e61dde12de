package sim

import (
	"context"
	"errors"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func mustNew(t testing.TB, s truss.Structure) *Solver {
	t.Helper()
	solver, err := New(s)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return solver
}

func mustRelease(t testing.TB, r truss.Release) Result {
	t.Helper()
	result, err := mustNew(t, r.Structure).Release(t.Context(), r.Damping, r.Rate)
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	return result
}

func events(r Result) map[string]Event {
	return map[string]Event{"zero1": r.Units[0].Zero, "zero2": r.Units[1].Zero, "min1": r.Units[0].Min,
		"min2": r.Units[1].Min}
}

func difference(a, b Result) (worst float64) {
	for name, e := range events(a) {
		worst = max(worst, math.Abs(e.Delta-events(b)[name].Delta))
	}
	return worst
}

func TestReferenceReleases(t *testing.T) {
	for _, table := range []string{"releases.csv", "releases_random.csv"} {
		for _, row := range reference.Table(t, table) {
			s, damping, rate := mustNew(t, row.Structure()), row.Number("damping"), row.Number("rate")
			released, err1 := s.Release(t.Context(), damping, rate)
			traced, err2 := s.Trace(t.Context(), damping, rate, func(Sample) {})
			if err := errors.Join(err1, err2); err != nil {
				t.Fatal(err)
			}
			for _, r := range []Result{released, traced} {
				if want := row.Text("pathway"); string(r.Pathway) != want {
					t.Errorf("%s line %d: pathway %q, want %q", table, row.Line, r.Pathway, want)
				}
				for name, e := range events(r) {
					row.Check(name, e.Delta, e.Happened, 1e-6)
				}
			}
		}
	}
}

func TestReferenceCriticalRates(t *testing.T) {
	for _, row := range reference.Table(t, "critical.csv") {
		rate, found, err := mustNew(t, row.Structure()).CriticalRate(t.Context(), row.Number("damping"),
			truss.Criterion(row.Text("criterion")))
		if err != nil {
			t.Fatal(err)
		}
		row.Check("rate_simulated", rate, found, 1e-3*rate)
	}
}

func TestOrderThatNeverReverses(t *testing.T) {
	shared, stiffFirst := truss.Paper().Structure, truss.Paper().Structure
	shared.K12 = 0.1
	stiffFirst.Alpha1, stiffFirst.Alpha2 = -0.01, -0.04
	for _, s := range []truss.Structure{shared, stiffFirst} {
		if rate, found, err := mustNew(t, s).CriticalRate(t.Context(), 0.2, truss.Min); found || err != nil {
			t.Errorf("%+v: rate %g, %v", s, rate, err)
		}
	}
}

func TestShortcutsAndTolerancesKeepTheAccuracy(t *testing.T) {
	random := reference.Seeded(1)
	releases := []truss.Release{
		// A near miss of a pitchfork sets unit 1 ringing across zero.
		{Structure: truss.Structure{K12: 5.26e-6, K2s: 3.94, K1t: 0.0175, K2t: 2.3e-5, Alpha1: -2.13e-5, Alpha2: -3.23e-5,
			Delta0: 0.339}, Damping: 0.0696, Rate: 6.49e-6},
		// Unit 1 snaps by the sign of an offset of 1e-11.
		{Structure: truss.Structure{K2s: 1.84, K1t: 9.4e-6, K2t: 0.00381, Alpha1: -1.09e-6, Alpha2: -0.269, Delta0: 0.888},
			Damping: 33, Rate: 1e-4},
	}
	for range 300 {
		releases = append(releases, truss.Release{
			Structure: random.Structure(), Damping: random.LogBetween(0.02, 1000), Rate: random.LogBetween(1e-9, 0.1),
		})
	}
	for _, r := range releases {
		want, _ := tight(t, r.Assembly(), r.Damping, r.Rate).Pair()
		if got := mustRelease(t, r); got.Pathway != want.Pathway || difference(got, want) > 1e-6 || got.Spread > 0 {
			t.Errorf("%+v: %s, want %s; off by %g", r, got.Pathway, want.Pathway, difference(got, want))
		}
	}
}

func TestMirrorSymmetry(t *testing.T) {
	random := reference.Seeded(2)
	for range 100 {
		r := truss.Release{
			Structure: random.Structure(), Damping: random.LogBetween(0.05, 20), Rate: random.LogBetween(1e-6, 1e-2),
		}
		a, b := mustRelease(t, r), mustRelease(t, reference.Mirror(r))
		b.Units[0], b.Units[1] = b.Units[1], b.Units[0]
		if (a.Pathway == truss.ABD) != (b.Pathway == truss.ACD) || (a.Pathway == truss.AD) != (b.Pathway == truss.AD) ||
			difference(a, b) > 1e-6 {
			t.Errorf("%+v: %s and %s, off by %g", r, a.Pathway, b.Pathway, difference(a, b))
		}
	}
}

func TestSlowLimitIsQuasiStatic(t *testing.T) {
	random := reference.Seeded(3)
	for range 100 {
		s := mustNew(t, random.Structure())
		r, err := s.Release(t.Context(), 20, 1e-12)
		if err != nil || r.Pathway != s.Statics().Pathway {
			t.Errorf("%+v: %s, quasi-static %s (%v)", s.Statics().Structure, r.Pathway, s.Statics().Pathway, err)
		}
	}
}

func TestIdenticalUnitsTie(t *testing.T) {
	r := truss.Paper()
	r.K2s, r.K2t, r.Alpha2 = 1, r.K1t, r.Alpha1
	for _, r.K12 = range []float64{0, 0.002} {
		got := mustRelease(t, r)
		if a, b := got.Units[0], got.Units[1]; got.Pathway != truss.AD ||
			math.Abs(a.Zero.Delta-b.Zero.Delta)+math.Abs(a.Min.Delta-b.Min.Delta) > 1e-12 {
			t.Errorf("K12 = %g: %+v", r.K12, got)
		}
	}
}

func TestPortableKernels(t *testing.T) {
	reference.Portable(t, "Reference.*(Releases|Drives)")
}

func TestStepsStayBoundedAsTheReleaseSlows(t *testing.T) {
	r := truss.Paper()
	for _, r.Damping = range []float64{0.2, 1, 10, 100} {
		previous := math.MaxInt / 2
		for e := -3.0; e >= -9; e-- {
			r.Rate = math.Pow(10, e) / max(1, r.Damping)
			steps := mustRelease(t, r).Steps
			if steps > 2*previous {
				t.Errorf("Υ = %g, rate %g: %d steps after %d", r.Damping, r.Rate, steps, previous)
			}
			previous = steps
		}
	}
}

func TestCancellationStopsAtOnce(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	samples := 0
	_, err := mustNew(t, truss.Paper().Structure).Trace(ctx, 0, 1e-9, func(Sample) {
		samples++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || samples > pollWork/2*maxStepFrames {
		t.Errorf("%v after %d samples", err, samples)
	}
}

func TestInvalidReleaseIsAnError(t *testing.T) {
	s := mustNew(t, truss.Paper().Structure)
	for _, c := range [][2]float64{{-1, 1e-3}, {0.2, 0}, {math.NaN(), 1e-3}, {0.2, math.Inf(1)}} {
		if _, err := s.Release(t.Context(), c[0], c[1]); !errors.Is(err, truss.ErrParameter) {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestAllocationsDoNotGrowWithSteps(t *testing.T) {
	s := mustNew(t, truss.Paper().Structure)
	allocations := func(rate float64) float64 {
		return testing.AllocsPerRun(3, func() { _, _ = s.release(t.Context(), 0, rate, Options{Unchecked: true}) })
	}
	if short, long := allocations(1e-4), allocations(1e-6); long > short {
		t.Errorf("%g allocations, and %g in a release of far fewer steps", long, short)
	}
}
