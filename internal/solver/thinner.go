package solver

import (
	"slices"

	"snapscope/sim"
)

const (
	maxSamples = 4000
	// snapSamples on either side of a unit's first zero crossing are never thinned.
	snapSamples = 150
	// thinGroup samples are replaced by their extremes, of which there are at most four.
	thinGroup = 12
)

// thinner keeps a bounded picture of a trajectory of any length. It drops only
// samples that are no extreme of Y1 or Y2 among their neighbours, so ringing keeps
// its envelope.
type thinner struct {
	samples []sim.Sample
	crossed [2]float64 // the time of each unit's first sample below zero, or 0
}

func (t *thinner) add(s sim.Sample) {
	for unit, y := range s.Y {
		if y < 0 && t.crossed[unit] == 0 {
			t.crossed[unit] = s.T
		}
	}
	if t.samples = append(t.samples, s); len(t.samples) >= maxSamples {
		t.thin()
	}
}

// thin merges the groups that are shortest in time, so that the density stays even.
func (t *thinner) thin() {
	var starts []int
	var spans []float64
	for i := 1; i+thinGroup+snapSamples < len(t.samples); i += thinGroup {
		if !t.nearSnap(i) {
			starts, spans = append(starts, i), append(spans, t.samples[i+thinGroup].T-t.samples[i].T)
		}
	}
	limit := slices.Sorted(slices.Values(spans))[len(spans)/2]
	kept, next := t.samples[:0], 0
	for k, start := range starts {
		if spans[k] > limit {
			continue
		}
		kept = append(kept, t.samples[next:start]...)
		next = start + thinGroup
		group := t.samples[start:next]
		for i, keep := range extremes(group) {
			if keep {
				kept = append(kept, group[i])
			}
		}
	}
	t.samples = append(kept, t.samples[next:]...)
}

func (t *thinner) nearSnap(i int) bool {
	from, to := t.samples[max(0, i-snapSamples)].T, t.samples[i+thinGroup+snapSamples].T
	return slices.ContainsFunc(t.crossed[:], func(at float64) bool { return at > from && at <= to })
}

func extremes(group []sim.Sample) (keep [thinGroup]bool) {
	for unit := range 2 {
		lo, hi := 0, 0
		for i := range group {
			if y := group[i].Y[unit]; y < group[lo].Y[unit] {
				lo = i
			} else if y > group[hi].Y[unit] {
				hi = i
			}
		}
		keep[lo], keep[hi] = true, true
	}
	return keep
}
