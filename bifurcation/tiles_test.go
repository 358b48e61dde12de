package bifurcation

import (
	"math"
	"slices"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func TestTilesGiveTheChangesOfTheWhole(t *testing.T) {
	random, tiled := reference.Seeded(16), 0
	same := func(a, b Change) bool {
		near := func(a, b Move) bool { return a.Unit == b.Unit && math.Abs(a.To-b.To) < 1e-5 }
		return sameFold(a, b) && slices.Equal(a.Down, b.Down) && slices.EqualFunc(a.Moves, b.Moves, near)
	}
	for k := range 6 {
		a, p := random.Long(260), []truss.Potential{truss.Exact, truss.Quartic}[k%2]
		m, start, err := begin(t.Context(), a.Rig(p))
		if err != nil {
			t.Fatal(err)
		}
		inTiles, ok := followTiles(t.Context(), m, nil)
		if !ok {
			continue
		}
		tiled++
		whole, err := followGroups(t.Context(), m, start, nil)
		got, want := inTiles.changes, whole.changes
		slices.SortFunc(got, byDelta)
		slices.SortFunc(want, byDelta)
		if err != nil || !slices.EqualFunc(got, want, same) {
			t.Errorf("draw %d differs: %v", k, err)
		}
	}
	if tiled < 3 {
		t.Errorf("only %d were tiled", tiled)
	}
}

// No unit but the last has a fold of its own, so tiles that lack it agree on a wrong answer.
func TestTilesDoNotCutAnAvalanche(t *testing.T) {
	a := truss.Assembly{Units: slices.Repeat([]truss.Unit{paperUnit}, 300), Springs: truss.Chain(300), K12: 0.03}
	a.Delta0, a.Units[299].Alpha = 0.5, -0.08
	if s := mustFollow(t, a, truss.Exact); len(s.Changes) != 1 || s.Changes[0].leader() != 299 {
		t.Errorf("%d changes, in the order %s", len(s.Changes), s.Order())
	}
}
