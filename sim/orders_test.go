package sim

import (
	"context"
	"errors"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func longStack(t *testing.T, units int) *AssemblySolver {
	t.Helper()
	r := reference.Seeded(1)
	domes := make([]truss.RigUnit, units)
	for i := range domes {
		domes[i] = rigs.Dome(r.Between(1, 1.3), 1.2)
	}
	solver, err := NewRig(t.Context(), rigs.Stack(2, domes...))
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestASurveyOfVeryManyOrdersStopsAndSaysSo(t *testing.T) {
	scan := orderScan{solver: longStack(t, 16), damping: 1, criterion: truss.Zero, budget: surveyWork / 10}
	survey, err := scan.run(t.Context(), 1e-2, 1)
	if err != nil || !(survey.Blur > 1e-4 && survey.Blur < 0.11) || len(survey.Intervals) < manyChanges {
		t.Errorf("there are %d intervals with a blur of %g, and the error %v", len(survey.Intervals), survey.Blur, err)
	}
}

func TestACancelledSurveyKeepsItsOrders(t *testing.T) {
	solver := longStack(t, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	survey, err := solver.SurveyOrders(ctx, 1, truss.Zero, 1e-3, 1, func(share float64) {
		if share > 0.1 {
			cancel()
		}
	})
	if n := len(survey.Intervals); !errors.Is(err, context.Canceled) || n == 0 || survey.Intervals[n-1].To != 1 {
		t.Errorf("the intervals are %v, with the error %v", survey.Intervals, err)
	}
}
