package background

import (
	"math"
	"slices"
	"sort"
)

// Playhead is a position in the playback of a run, from 0 to 1.
type Playhead float64

// Opening is where the approach ends and the action begins, just before the first fold.
const Opening Playhead = 0.1

// The kinds of progress among which the playback is shared out.
const (
	approach = iota // time, until the walls first near a fold
	waiting         // time since then
	snapping        // distance that units cover on their way down
	ringing         // distance that they cover otherwise
	kinds
)

// amounts holds how much of each kind happens between a sample and the one before.
type amounts [kinds]float64

// setClock shares out the playback. Any approach is hurried; the rest goes to the passing of time, to the
// snaps and to their ringing.
func (r *Run) setClock(steps []amounts) {
	var totals amounts
	for _, step := range steps {
		for k, amount := range step {
			totals[k] += amount
		}
	}
	shares := amounts{approach: float64(Opening), waiting: 0.3, snapping: 0.45, ringing: 0.15}
	// Slight ringing gets less than its share, and the snaps get the rest.
	unused := shares[ringing] * max(0, 1-totals[ringing]/max(totals[snapping], 1e-9))
	shares[ringing] = shares[ringing] - unused
	shares[snapping] = shares[snapping] + unused
	if totals[snapping] == 0 {
		shares[waiting] += shares[snapping]
	}

	r.clock = make([]float64, len(steps))
	if totals[approach] == 0 {
		r.clock[0] = shares[approach]
	}
	for i := 1; i < len(steps); i++ {
		r.clock[i] = r.clock[i-1]
		for k, amount := range steps[i] {
			if amount > 0 {
				r.clock[i] += shares[k] * amount / totals[k]
			}
		}
	}
}

// trussProgress counts an approach, up to the separation at which the action begins.
func (r *Run) trussProgress(action float64) []amounts {
	begins := slices.IndexFunc(r.Samples, func(s Sample) bool { return s.Delta > action })
	steps := make([]amounts, len(r.Samples))
	for i := 1; i < len(steps); i++ {
		a, b := r.Samples[i-1], r.Samples[i]
		if i < begins {
			steps[i][approach] = b.T - a.T
			continue
		}
		steps[i][waiting] = b.T - a.T
		for unit := range a.Y {
			landed := unit < len(r.Result.Units) && r.Result.Units[unit].Min.Happened &&
				a.Delta > r.Result.Units[unit].Min.Delta
			kind := snapping
			if landed || b.Delta <= action {
				kind = ringing
			}
			steps[i][kind] += math.Abs(b.Y[unit] - a.Y[unit])
		}
	}
	return steps
}

// rigProgress takes a unit to be snapping until the first turn past its middle, and after that in each
// stroke through the middle.
func (r *Run) rigProgress(middles []float64) []amounts {
	steps := make([]amounts, len(r.Samples))
	for i := 1; i < len(steps); i++ {
		steps[i][waiting] = r.Samples[i].T - r.Samples[i-1].T
	}
	for unit, middle := range middles {
		y := func(i int) float64 { return r.Samples[i].Y[unit] }
		snapped := false
		for from, to := 0, 1; to < len(steps); from, to = to, to+1 {
			for to+1 < len(steps) && (y(to+1)-y(to))*(y(to)-y(from)) >= 0 {
				to++
			}
			crosses := (y(from) < middle) != (y(to) < middle)
			kind := snapping
			if snapped && !crosses {
				kind = ringing
			}
			snapped = snapped || crosses
			for i := from + 1; i <= to; i++ {
				steps[i][kind] += math.Abs(y(i) - y(i-1))
			}
		}
	}
	return steps
}

// At returns the state at the playhead. A live run is always at its end.
func (r *Run) At(p Playhead) Sample {
	i := sort.SearchFloat64s(r.clock, float64(p))
	switch {
	case r.Live || i == len(r.clock):
		return r.Samples[len(r.Samples)-1]
	case i == 0:
		return r.Samples[0]
	}
	a, b := r.Samples[i-1], r.Samples[i]
	x := (float64(p) - r.clock[i-1]) / (r.clock[i] - r.clock[i-1])
	mix := func(a, b float64) float64 { return a + x*(b-a) }
	between := Sample{
		T: mix(a.T, b.T), Delta: mix(a.Delta, b.Delta),
		Kinetic: mix(a.Kinetic, b.Kinetic), Force: mix(a.Force, b.Force), Work: mix(a.Work, b.Work),
	}
	all := make([]float64, len(a.Y)+len(a.Inner))
	for k := range all {
		all[k] = mix(a.coordinate(k), b.coordinate(k))
	}
	between.Y, between.Inner = all[:len(a.Y):len(a.Y)], all[len(a.Y):]
	return between
}

// Playhead returns the position that a request asks for.
func (r *Run) Playhead(q Request) Playhead {
	if q.At == 0 {
		return q.Playhead
	}
	return r.Reaching(q.At)
}

// Reaching returns the position at which the walls first reach a separation, or the end.
func (r *Run) Reaching(delta float64) Playhead {
	i := slices.IndexFunc(r.Samples, func(s Sample) bool { return s.Delta >= delta })
	switch i {
	case 0:
		return 0
	case -1:
		return 1
	}
	a, b := r.Samples[i-1].Delta, r.Samples[i].Delta
	return Playhead(r.clock[i-1] + (delta-a)/(b-a)*(r.clock[i]-r.clock[i-1]))
}
