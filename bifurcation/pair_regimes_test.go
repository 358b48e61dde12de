package bifurcation

import (
	"math"
	"slices"
	"testing"

	"snapscope/internal/mechanics/pair"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func mustRegimes(t *testing.T, s truss.Structure, p truss.Potential) ([]FoldCurve, []Regime) {
	t.Helper()
	curves, err := FoldCurves(t.Context(), s, p)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	regimes, err := Regimes(t.Context(), s, p, curves)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return curves, regimes
}

func TestPaperRegimesMeetAtACusp(t *testing.T) {
	for p, want := range map[truss.Potential]CurvePoint{
		truss.Quartic: {K12: 0.0518619, Delta: 0.8627911},
		truss.Exact:   {K12: 0.0514680, Delta: 0.8630122},
	} {
		curves, regimes := mustRegimes(t, truss.Paper().Structure, p)
		k12 := regimes[0].To
		if !slices.Equal(regimes, []Regime{{0, k12, truss.ABD, Cusp}, {k12, 1, truss.AD, ""}}) ||
			math.Abs(k12-want.K12) > 1e-7 {
			t.Errorf("%s: %+v", p, regimes)
		}
		if !slices.ContainsFunc(slices.Concat(curves...), func(c CurvePoint) bool {
			return c.Cusp && c.K12 == k12 && math.Abs(c.Delta-want.Delta) < 1e-7
		}) {
			t.Errorf("%s: no cusp at %+v", p, want)
		}
	}
}

func TestThreePathwaysRegimes(t *testing.T) {
	_, regimes := mustRegimes(t, truss.ThreePathways().Structure, truss.Quartic)
	want := []Regime{{To: 1.165e-4, Pathway: truss.ABD}, {To: 7.687e-4, Pathway: truss.AD},
		{To: 3.545e-3, Pathway: truss.ACD}, {To: 1, Pathway: truss.AD}}
	if !slices.EqualFunc(regimes, want, func(a, b Regime) bool {
		return a.Pathway == b.Pathway && math.Abs(a.To/b.To-1) < 5e-4
	}) {
		t.Errorf("%+v", regimes)
	}
}

// The curves are continued in K12 and the diagrams in Δ, so each checks the other.
func TestCurvesAndRegimesAgreeWithDiagrams(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	random := reference.Seeded(6)
	identical := coupled(0)
	identical.K2s, identical.K2t, identical.Alpha2 = 1, identical.K1t, identical.Alpha1
	structures := []truss.Structure{identical, truss.Paper().Structure, truss.ThreePathways().Structure}
	structures = append(structures, truss.Structure{
		K2s: 1, K1t: 2.327e-6, K2t: 3.667e-5, Alpha1: -2.614e-5, Alpha2: -2.011e-4, Delta0: 0.6407,
	})
	for range 6 {
		structures = append(structures, random.Structure())
	}
	for _, s := range structures {
		_, regimes := mustRegimes(t, s, truss.Exact)
		tracer := pair.NewFoldTracer(s, truss.Exact)
		if _, err := seedFolds(t.Context(), tracer, s, truss.Exact); err != nil {
			t.Fatal(err)
		}
		for range 25 {
			s.K12 = random.LogBetween(1e-5, 1)
			d := mustAnalyse(t, s, truss.Exact)
			if r := regimes[slices.IndexFunc(regimes, func(r Regime) bool { return s.K12 < r.To })]; r.Pathway != d.Pathway {
				t.Errorf("%+v is %s, but in %+v", s, d.Pathway, r)
			}
			for _, state := range []truss.State{truss.A, truss.B, truss.C} {
				if f, ok := d.Threshold(state); ok && !onCurves(tracer, f, s.K12) {
					t.Errorf("%+v: the threshold of %s is on no curve", s, state)
				}
			}
		}
	}
}

// onCurves reports whether a fold leads the tracer to no new curve.
func onCurves(tracer *pair.FoldTracer, f Fold, k12 float64) bool {
	before, _ := tracer.Curves()
	tracer.Seed(pair.Fold(f), k12)
	after, err := tracer.Curves()
	return err == nil && len(after) == len(before)
}
