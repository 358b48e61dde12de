package bifurcation

import (
	"math"
	"slices"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// Unit 1 sinks through zero long before the only fold, which is unit 2's.
func TestDraggedUnitOfAPairHasNoFold(t *testing.T) {
	s := truss.Structure{K12: 0.001, K2s: 2, K1t: 0.06, K2t: 0.06, Alpha1: -0.0015, Alpha2: -0.0015, Delta0: 0.5}
	d := mustAnalyse(t, s, truss.Exact)
	_, first := d.Snap(0)
	second, ok := d.Snap(1)
	if _, races := d.Race(); first || !ok || second.Y[0] >= 0 || races {
		t.Errorf("unit 1 has a fold: %t; unit 2's is %+v; they race: %t", first, second, races)
	}
}

// The diagram refines its folds by Newton's method, which the sequence does not use.
func TestPairFoldsLieOnTheDiagram(t *testing.T) {
	random := reference.Seeded(17)
	for i := range 100 {
		s := random.Structure()
		if i%10 == 0 {
			s.K12 = 0
		}
		d := mustAnalyse(t, s, truss.Exact)
		for unit := range 2 {
			fold, ok := d.Snap(unit)
			same := func(leg Leg) bool {
				return leg.End != nil && math.Abs(leg.End.Delta-fold.Delta) < 1e-10 &&
					math.Hypot(leg.End.Y[0]-fold.Y[0], leg.End.Y[1]-fold.Y[1]) < 1e-8 &&
					math.Hypot(leg.End.Psi[0]-fold.Psi[0], leg.End.Psi[1]-fold.Psi[1]) < 1e-7
			}
			if ok && !slices.ContainsFunc(d.Route, same) {
				t.Errorf("%+v: unit %d has %+v, which ends no leg", s, unit+1, fold)
			}
		}
	}
}
