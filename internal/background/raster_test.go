package background

import (
	"testing"

	"snapscope/internal/analysis/study"
)

// A map of dear releases is exact wherever its regions are wider than its coarsest grid.
func TestRefiningOnlyTheBordersGivesTheWholeMap(t *testing.T) {
	truth := func(x, y int) Outcome {
		if 3*y > MapRows+x {
			return Outcome(study.Symmetric)
		}
		return Outcome(study.Lopsided)
	}
	order := coarseToFine(MapColumns, MapRows)
	p := newProgress[Outcome](coarseToFine(MapColumns, MapRows))
	computed := 0
	for _, i := range order {
		x, y := i/MapRows, i%MapRows
		value, agreed := enclosed(p, x, y)
		if !agreed {
			value = truth(x, y)
			computed++
		}
		p.settle(i, Cell[Outcome]{Value: value, Done: true})
		if value != truth(x, y) {
			t.Errorf("the cell %d, %d is %s", x, y, value)
		}
	}
	if computed > len(order)/4 {
		t.Errorf("%d cells of %d were computed", computed, len(order))
	}
}
