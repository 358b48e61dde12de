package background

import (
	"context"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/sim"
)

const (
	maxSamples = 4000
	// snapSamples are never thinned. They are shared among the units, on either side of each
	// one's first passing of its middle.
	snapSamples = 600
	// thinGroup samples are replaced by the extremes of the two coordinates that move most in it.
	thinGroup = 12
)

// thinner keeps a bounded picture of a trajectory of any length. It drops only samples
// that are no extreme among their neighbours, so ringing keeps its envelope.
type thinner struct {
	samples []Sample
	crossed []float64 // the time of each unit's first sample past its middle, or 0
	rig     *mechanism.Mechanism
	gauge   *mechanism.Gauge
}

func newThinner(ctx context.Context, solved *statics.Statics) (*thinner, error) {
	rig, err := mechanism.New(ctx, solved.Rig)
	if err != nil {
		return nil, err
	}
	rig.Begin(solved.Start)
	return &thinner{crossed: make([]float64, len(solved.Start)), rig: rig, gauge: rig.NewGauge()}, nil
}

func (t *thinner) record(f sim.Frame) {
	all, units := slices.Clone(f.Y), len(t.crossed)
	s := Sample{
		T: f.T, Delta: f.Delta, Y: all[:units:units], Inner: all[units:],
		Kinetic: t.gauge.Kinetic(f.V), Force: t.gauge.Force(f.Y, f.Delta),
	}
	if len(t.samples) > 0 {
		last := t.samples[len(t.samples)-1]
		s.Work = last.Work + (s.Delta-last.Delta)*(s.Force+last.Force)/2
	}
	t.add(s)
}

func (t *thinner) add(s Sample) {
	for unit, y := range s.Y {
		if t.rig.Down(unit, y) && t.crossed[unit] == 0 {
			t.crossed[unit] = s.T
		}
	}
	t.samples = append(t.samples, s)
	if len(t.samples) >= maxSamples {
		t.thin()
	}
}

// thin merges the groups that are shortest in time, so that the density stays even.
func (t *thinner) thin() {
	var starts []int
	var spans []float64
	margin := snapSamples / 2 / len(t.crossed)
	for i := 1; i+thinGroup+margin < len(t.samples); i += thinGroup {
		from, to := t.samples[max(0, i-margin)].T, t.samples[i+thinGroup+margin].T
		if !slices.ContainsFunc(t.crossed, func(at float64) bool { return at > from && at <= to }) {
			starts = append(starts, i)
			spans = append(spans, t.samples[i+thinGroup].T-t.samples[i].T)
		}
	}
	limit := slices.Sorted(slices.Values(spans))[len(spans)/2]
	kept := t.samples[:0]
	next := 0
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

func extremes(group []Sample) (keep [thinGroup]bool) {
	type swing struct {
		lo, hi int
		size   float64
	}
	var widest [2]swing
	for k := range len(group[0].Y) + len(group[0].Inner) {
		var s swing
		for i := range group {
			switch y := group[i].coordinate(k); {
			case y < group[s.lo].coordinate(k):
				s.lo = i
			case y > group[s.hi].coordinate(k):
				s.hi = i
			}
		}
		s.size = group[s.hi].coordinate(k) - group[s.lo].coordinate(k)
		if s.size > widest[0].size {
			s, widest[0] = widest[0], s
		}
		if s.size > widest[1].size {
			widest[1] = s
		}
	}
	for _, s := range widest {
		keep[s.lo], keep[s.hi] = true, true
	}
	return keep
}
