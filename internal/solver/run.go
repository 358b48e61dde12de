package solver

import (
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// Run is a release with its trajectory.
type Run struct {
	Release  setup.Release
	Complete bool // until then Samples is the trajectory so far, and Result is empty
	Result   sim.Result
	Samples  []sim.Sample

	clock []float64 // the playhead's position at each sample
}

// trace integrates the requested release, showing it as it grows if that takes long.
func (j *job) trace(ctx context.Context) error {
	release := j.request.Setup.Release
	run, err := cached(j.engine.runs, release, func() (*Run, error) {
		var path thinner
		due, count := time.Now().Add(firstReport), 0
		result, err := j.Statics.Sim.Trace(ctx, release.Damping, release.Rate, func(s sim.Sample) {
			path.add(s)
			if count++; count%1024 == 0 && time.Now().After(due) {
				due = time.Now().Add(nextReport)
				j.Run = j.newRun(path.samples, sim.Result{})
				j.show()
			}
		})
		run := j.newRun(path.samples, result)
		run.Complete = true
		return run, err
	})
	if err == nil {
		j.Run = run
	}
	return err
}

func (j *job) newRun(samples []sim.Sample, result sim.Result) *Run {
	run := &Run{Release: j.request.Setup.Release, Result: result, Samples: slices.Clone(samples)}
	action := run.Release.Delta0
	if fold, ok := j.Statics.Sim.Statics().Threshold(truss.A); ok {
		action = fold.Delta - min(0.75*j.Window.Gap, 0.02)
	}
	run.setClock(action)
	return run
}

// Playhead is a position in the playback of a release, from 0 to 1.
type Playhead float64

// Opening is where the approach ends and the action begins, just before the first fold.
const Opening Playhead = 0.1

// setClock shares out the playback. The approach is hurried; the rest goes to the
// growth of Δ, to the two snaps and to their ringing, each by the distance covered.
func (r *Run) setClock(action float64) {
	const approach, growth, snap, ringing = 0, 1, 2, 3
	shares := [4]float64{float64(Opening), 0.3, 0.45, 0.15}
	measure := func(i int) (m [4]float64) {
		a, b := r.Samples[i-1], r.Samples[i]
		if b.Delta <= action {
			m[approach] = b.Delta - a.Delta
			return m
		}
		m[growth] = b.Delta - a.Delta
		for unit, events := range r.Result.Units {
			kind := snap
			if events.Min.Happened && a.Delta > events.Min.Delta {
				kind = ringing
			}
			m[kind] += math.Abs(b.Y[unit] - a.Y[unit])
		}
		return m
	}
	var totals [4]float64
	for i := 1; i < len(r.Samples); i++ {
		for k, m := range measure(i) {
			totals[k] += m
		}
	}
	// Slight ringing gets less than its share, and the snaps get the rest.
	unused := shares[ringing] * max(0, 1-totals[ringing]/max(totals[snap], 1e-9))
	shares[ringing], shares[snap] = shares[ringing]-unused, shares[snap]+unused

	r.clock = make([]float64, len(r.Samples))
	if totals[approach] == 0 {
		r.clock[0] = shares[approach]
	}
	for i := 1; i < len(r.Samples); i++ {
		r.clock[i] = r.clock[i-1]
		for k, m := range measure(i) {
			if m > 0 {
				r.clock[i] += shares[k] * m / totals[k]
			}
		}
	}
}

// At returns the state at the playhead.
func (r *Run) At(p Playhead) sim.Sample {
	i := sort.SearchFloat64s(r.clock, float64(p))
	if i == 0 || i == len(r.clock) {
		return r.Samples[max(i-1, 0)]
	}
	a, b := r.Samples[i-1], r.Samples[i]
	x := (float64(p) - r.clock[i-1]) / (r.clock[i] - r.clock[i-1])
	mix := func(a, b float64) float64 { return a + x*(b-a) }
	return sim.Sample{T: mix(a.T, b.T), Delta: mix(a.Delta, b.Delta), Y: [2]float64{mix(a.Y[0], b.Y[0]), mix(a.Y[1], b.Y[1])}}
}

// Playhead returns the position that a request asks for.
func (r *Run) Playhead(q Request) Playhead {
	i := sort.Search(len(r.Samples), func(i int) bool { return r.Samples[i].Delta >= q.At })
	switch {
	case q.At == 0:
		return q.Playhead
	case i == 0:
		return 0
	case i == len(r.Samples):
		return 1
	}
	a, b := r.Samples[i-1].Delta, r.Samples[i].Delta
	return Playhead(r.clock[i-1] + (q.At-a)/(b-a)*(r.clock[i]-r.clock[i-1]))
}
