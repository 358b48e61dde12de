package bifurcation

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
)

func TestArchesFoldAsTheReferenceDoes(t *testing.T) {
	for _, c := range reference.ArchCases(t, "folds") {
		s, err := FollowRig(t.Context(), rigs.OfArches(c), nil)
		if err != nil {
			t.Errorf("line %d: %v", c.Line, err)
			continue
		}
		for unit := range c.Units {
			fold := math.NaN()
			if change, _ := s.Snap(unit); change.Fold {
				fold = change.Delta
			}
			c.Check(t, fmt.Sprintf("sn%d_delta", unit+1), fold)
		}
	}
}
