package sim

import (
	"context"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// roundingRate, in ranges in a unit's own time, is ten times the rate below which the inertia that equal
// units in series pull differs by less than the integrator's own errors.
const roundingRate = 1e-5

// ties is what an order must know of equal units. They move alike only until that motion turns unstable.
// Then the least difference decides which goes first, and among perfect parts that can be rounding.
type ties struct {
	rivals [][]int // sets side by side, which nothing tells apart
	twins  [][]int // sets in series, which only inertia does
	below  float64 // the rate at which rounding starts to order the twins
}

// ties knows of no rivals if the statics have no answer.
func (s *AssemblySolver) ties(ctx context.Context) (ties, error) {
	m := s.mechanism
	t := ties{twins: m.Tied(), below: roundingRate * m.Span / m.Time}
	if m.ZMatrix || m.Springs.Series { // under springs that pull, the common motion is the first to give way
		return t, nil
	}
	sequence, err := s.Sequence(ctx)
	if err != nil {
		return t, ctx.Err()
	}
	for _, b := range sequence.Branchings {
		if b.Perfect {
			t.rivals = append(t.rivals, b.Units...)
		}
	}
	return t, nil
}

// order returns the order of a release, without what rounding has decided. Rivals stand together where
// the first of them snaps. In a very slow release the last of the twins goes first, as its inertia makes it.
func (t ties) order(o Outcome, rate float64, c truss.Criterion) truss.Order {
	if o.Order(c) == nil {
		return nil
	}
	snaps := make([]float64, len(o.Units))
	for i, unit := range o.Units {
		snaps[i] = unit.By(c).Delta
	}
	for _, set := range t.rivals {
		first := slices.Min(mechanism.Pick(snaps, set))
		for _, i := range set {
			snaps[i] = first
		}
	}
	for k := 0; k < len(t.twins) && rate < t.below; k++ {
		set := t.twins[k]
		for turn, snap := range slices.Sorted(slices.Values(mechanism.Pick(snaps, set))) {
			snaps[set[len(set)-1-turn]] = snap
		}
	}
	return truss.OrderOf(snaps)
}
