package bifurcation

import (
	"errors"
	"math"
	"testing"

	"snapscope/internal/mechanics/pair"
	"snapscope/truss"
)

func TestCurveThatOutlastsItsStepsIsAnError(t *testing.T) {
	const tiny = 1e-6
	s := truss.Paper().Structure
	if d, err := analyse(s, truss.Exact, tiny); !errors.Is(err, ErrUnresolved) || d != nil {
		t.Errorf("branches: %v", err)
	}
}

func TestSearchThatCannotEndIsAnError(t *testing.T) {
	// With a unit that exerts no force, the equilibria fill whole lines.
	limp := coupled(0).Model(truss.Exact)
	limp.Units[1].Ks, limp.Units[1].Kt = 0, 0
	soft := coupled(0)
	soft.K1t = 0.14 // its quartic term is negative at Δ = 0.3
	for name, m := range map[string]truss.Model{"limp": limp, "unconfined": soft.Model(truss.Quartic)} {
		if all, err := pair.Equilibria(&m, 0.3); !errors.Is(err, ErrUnresolved) || all != nil {
			t.Errorf("%s: %d equilibria, %v", name, len(all), err)
		}
	}
	d := Diagram{Structure: coupled(0), model: limp}
	if l := d.Landscape(0.6); !errors.Is(l.Err, ErrUnresolved) {
		t.Errorf("a landscape of %d wells has the error %v", len(l.Wells), l.Err)
	}
}

// The two folds coincide to rounding, and the first walk stops between them.
func TestBranchesGetThroughADoubleFold(t *testing.T) {
	s := truss.Structure{
		K2s: 1, K1t: 2.9858605326733994e-05, K2t: 2.9858605326735498e-05,
		Alpha1: -3.824702462669338e-06, Alpha2: -3.824702462669338e-06, Delta0: 0.7566460303598705,
	}
	for _, b := range mustAnalyse(t, s, truss.Exact).Branches {
		for _, end := range []Point{b[0], b[len(b)-1]} {
			if end.Delta != s.Delta0 && end.Delta != truss.DeltaEnd {
				t.Errorf("a branch ends at %+v", end)
			}
		}
	}
}

// Bisecting the pathway finds the boundary without the fold curves, so it checks the cusp.
func TestNarrowCuspEndsItsRegime(t *testing.T) {
	s := truss.Structure{
		K2s: 3, K1t: 4.1539e-05, K2t: 1.8197e-05, Alpha1: -3.3132e-4, Alpha2: -4.6676e-4, Delta0: 0.52694,
	}
	_, regimes := mustRegimes(t, s, truss.Quartic)
	blind, err := Regimes(t.Context(), s, truss.Quartic, nil)
	if err != nil || regimes[0].EndsAt != Cusp || math.Abs(regimes[0].To/blind[0].To-1) > 1e-5 {
		t.Errorf("%+v, and without the curves %+v (%v)", regimes, blind, err)
	}
}
