package sim

import (
	"slices"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func TestTilesSnapAsTheWholeDoes(t *testing.T) {
	random, tiled := reference.Seeded(61), 0
	for k := range 12 {
		a, damping := random.Long(150), random.LogBetween(0.2, 30)
		s, rate := mustAssemble(t, a), random.LogBetween(0.05, 1)*tileRate/(damping+2/damping)
		got, ok := s.releaseTiles(t.Context(), damping, rate, Options{})
		if !ok {
			continue
		}
		tiled++
		if off := apart(got.Units, tight(t, a, damping, rate).Units); !(off < 1e-6) || got.Spread > 0 {
			t.Errorf("draw %d at Υ = %g, rate %g: off by %g, spread %g", k, damping, rate, off, got.Spread)
		}
	}
	if tiled < 4 {
		t.Errorf("only %d were tiled", tiled)
	}
}

func TestLongMirroredChainTiesInPairs(t *testing.T) {
	a := reference.Seeded(62).Chain(200)
	copy(a.Units[100:], a.Units)
	slices.Reverse(a.Units[100:])
	order := released(t, a, 10, 1e-6).Order(truss.Min)
	if len(order) != 100 {
		t.Errorf("%s is not 100 pairs", order)
	}
}

func TestADoubtInAnyTileIsADoubtOfTheWhole(t *testing.T) {
	var all Outcome
	for _, spread := range []float64{1e-5, 3e-4, 0} {
		all.addTile(Outcome{Steps: 10, Spread: spread})
	}
	if all.Steps != 30 || all.Spread != 3e-4 {
		t.Errorf("%+v", all)
	}
}
