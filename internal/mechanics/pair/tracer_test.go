package pair

import (
	"errors"
	"slices"
	"testing"

	"snapscope/truss"
)

func TestFoldCurveThatOutlastsItsStepsIsAnError(t *testing.T) {
	s := truss.Paper().Structure
	m := s.Model(truss.Exact)
	start, err := Equilibria(&m, s.Delta0)
	if err != nil {
		t.Fatal(err)
	}
	branches, err := Branches(&m, start, DefaultStep)
	if err != nil {
		t.Fatal(err)
	}
	endOfA := branches[0][slices.IndexFunc(branches[0], func(p Point) bool { return p.Fold })]
	for step, want := range map[float64]error{curveStep: nil, 1e-6: ErrUnresolved} {
		folds := NewFoldTracer(s, truss.Exact)
		folds.tracer.step = step
		folds.Seed(FoldAt(&m, endOfA), s.K12)
		if _, err := folds.Curves(); !errors.Is(err, want) {
			t.Errorf("in steps of %g: %v", step, err)
		}
	}
}

func TestCurveThatCannotBeFollowedIsAnError(t *testing.T) {
	m := truss.Paper().Model(truss.Exact)
	notAnEquilibrium := Point{Y: [2]float64{0.3, 0.3}, Delta: 0.5}
	if _, err := Branches(&m, []Point{notAnEquilibrium}, DefaultStep); !errors.Is(err, ErrUnresolved) {
		t.Error(err)
	}
}
