package design

import (
	"context"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
)

func scattered(s setup.Setup, entries ...string) setup.Setup {
	for _, text := range entries {
		s.Scatter = s.Scatter.With(must(s.ParseScatter(text)))
	}
	return s
}

// counted returns the share of an outcome as the command odds gives it.
func counted(t *testing.T, s setup.Setup, want odds.Outcome, samples int, seed uint64) odds.Share {
	for _, share := range must(odds.Count(t.Context(), s, odds.Options{Samples: samples, Seed: seed})).Shares {
		if share.Outcome == want {
			return share
		}
	}
	return odds.Share{}
}

func TestADesignHasItsYieldAmongFreshBuilds(t *testing.T) {
	t.Parallel()
	start := scattered(setup.Default(setup.ThreeUnits), "2%")
	d := must(meet(t.Context(), start, Options{Yield: 0.95, Seed: 3}, angles, "order=2>1>3"))
	if !d.Met || d.Yield.Value < 0.95 || !survives(t, d.Setup, "2>1>3", Robustness) {
		t.Fatalf("%+v, with the yield %+v", d, d.Yield)
	}
	if got := counted(t, d.Setup, "2>1>3", d.Yield.Builds, 3); got.Value != d.Yield.Value {
		t.Errorf("the yield is %+v, and odds gives %+v", d.Yield, got)
	}
}

func TestTheSearchNeverSeesTheFreshBuilds(t *testing.T) {
	s := scattered(setup.Default(setup.Paper), "2%")
	y := newSampler(newRunner(t.Context(), Options{Yield: 0.9, Workers: 1}, s, second, second), s)
	seen := map[setup.Setup]bool{}
	note := func(_ context.Context, b build) odds.Outcome {
		seen[b.of(b.nominal)] = true
		return works
	}
	y.try(s, y.size, 0, note)
	if y.measure(s, note); len(seen) != 2*y.size {
		t.Errorf("%d different builds in two samples of %d", len(seen), y.size)
	}
}

func TestAYieldOutOfReachNamesTheCostliestScatter(t *testing.T) {
	t.Parallel()
	start := scattered(setup.Default(setup.ThreeUnits), "0.2%", "k2t=4%")
	d := must(meet(t.Context(), start, Options{Yield: 0.9}, "hold", "order=1>2>3"))
	if d.Met || d.Yield.Value < 0.6 || !strings.Contains(d.Shortcoming(), "the scatter of k2t costs most") {
		t.Errorf("%+v: %s", d.Yield, d.Shortcoming())
	}
}

// Without the scatter, the search stops at a pulse that fails in one build of three.
func TestAWrittenStateHasItsYield(t *testing.T) {
	t.Parallel()
	s := scattered(setup.Default(setup.ThreeUnits), "2%")
	plain := must(Write(t.Context(), s, "udu", Options{}))
	w := must(Write(t.Context(), s, "udu", Options{Yield: 0.9}))
	before, after := counted(t, plain.Setup, "udu", 100, 5), counted(t, w.Setup, "udu", 100, 5)
	if plain.Yield != nil || w.Yield.Value < 0.9 || before.High > 0.9 || after.High < w.Yield.Value {
		t.Errorf("%+v has the yield %+v, or %+v; %+v has %+v", w.Pulses, w.Yield, after, plain.Pulses, before)
	}
}

// With these angles K2t = 0.501 gives another order at the slower rate.
func TestTheMostDelicateParameterNeedNotBeFree(t *testing.T) {
	t.Parallel()
	start := setup.Default(setup.ThreeUnits)
	for i, alpha := range []float64{-0.03633, -0.02078, -0.02101} {
		Parameters(freed(angles))[i].Set(&start, alpha)
	}
	d := designed(t, start, angles, "order=1>3>2")
	var losing []*setup.Parameter
	for _, p := range start.Release.Parameters() {
		for _, change := range []float64{-1.1, -1, 1, 1.1} {
			s := d.Setup
			p.Set(&s, p.Get(s)*(1+change*d.Delicate.Tolerance))
			if released(t, s).Order(s.Criterion).String() == "1>3>2" {
				continue
			}
			losing = append(losing, p)
			if change*change == 1 {
				t.Errorf("%s does not have the tolerance %g", p.Name, d.Delicate.Tolerance)
			}
		}
	}
	if len(losing) == 0 || !slices.Contains(losing, d.Delicate.Parameter) || d.Delicate.Tolerance > 0.002 {
		t.Errorf("%+v, and a little more loses the order in %v", d.Delicate, losing)
	}
}

func TestDelicacyFindsTheNearestStripeOrGivesUp(t *testing.T) {
	s := setup.Default(setup.Paper)
	find := func(parameters []*setup.Parameter, survives func(context.Context, Free, float64) bool) Delicacy {
		return newRunner(t.Context(), Options{}, s, 0, 9*second).delicacy(s, parameters, survives)
	}
	striped := func(_ context.Context, f Free, factor float64) bool {
		return f.Parameter == setup.Rate && (factor > 0.9875 || factor < 0.95) || f.Parameter != setup.Rate && factor < 1.1
	}
	if got := find(s.Parameters(), striped); got != (Delicacy{setup.Rate, 0.012, true}) {
		t.Errorf("%+v", got)
	}
	costly := func(ctx context.Context, _ Free, _ float64) bool { return effort.Spend(ctx, second) == nil }
	if got := find(s.Parameters(), costly); got.Done {
		t.Errorf("%+v", got)
	}
}
