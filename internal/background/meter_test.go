package background

import (
	"slices"
	"testing"
)

func TestProgressRisesThroughEveryStep(t *testing.T) {
	var shares []float64
	_, err := NewEngine().SolveWatched(t.Context(), request(LawsPart|CurvePart|CouplingPart), func(share float64) {
		shares = append(shares, share)
	})
	if err != nil || len(shares) < 3 || !slices.IsSorted(shares) || shares[0] > 0.5 || shares[len(shares)-1] != 1 {
		t.Errorf("the shares are %v (%v)", shares, err)
	}
}

func TestOnlyWhatIsAskedForIsComputed(t *testing.T) {
	got, err := NewEngine().Solve(t.Context(), request(LoopPart))
	if computed := ^got.Missing() & PartsOf(got.Request.Setup); err != nil || computed != StaticsPart|LoopPart {
		t.Errorf("it has the parts %b (%v)", computed, err)
	}
}
