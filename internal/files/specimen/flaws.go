package specimen

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/spline"
)

// withoutSpikes leaves out readings that stand alone far from their neighbours, such as a logger's −9999.
func (r *recording) withoutSpikes(all readings) readings {
	for k := range roles {
		values := [2][]float64{travel: all.X, force: all.Y}[k]
		spikes := spikesOf(values, all.X)
		if spikes == nil {
			continue
		}
		reason := "as a spike of " + r.units[k].show(values[spikes[0]])
		if len(spikes) > 1 {
			reason = "as spikes such as " + r.units[k].show(values[spikes[0]])
		}
		var rows []int
		all, rows = all.sift(func(i int) bool {
			_, isSpike := slices.BinarySearch(spikes, i)
			return !isSpike
		})
		r.leaveOut(reason, rows)
	}
	return all
}

// spikesOf returns the indices of the values that are far from the running median, as a Hampel filter does.
// The scale is the range of that median, and not the local noise, so that no true peak is taken.
func spikesOf(values, y []float64) (spikes []int) {
	const (
		dense   = 30   // rows, from which on a peak takes up several
		notable = 0.25 // of the range: a spike, if it is also ten times its neighbours' spread
		wild    = 10   // ranges: a spike in any company, if the rows are dense
		absurd  = 100  // ranges: more than a hard stop gives, or a peak of one row
	)
	reach := 1
	if len(values) >= dense {
		reach = 3
	}
	var buffer [7]float64
	// around returns the sorted values within reach of an index.
	around := func(i int) []float64 {
		from := min(max(i-reach, 0), len(values)-2*reach-1)
		window := buffer[:copy(buffer[:], values[from:from+2*reach+1])]
		slices.Sort(window)
		return window
	}
	low, high := math.Inf(1), math.Inf(-1)
	const samples = 10_000
	for i := 0; i < len(values); i += 1 + len(values)/samples {
		median := around(i)[reach]
		low, high = min(low, median), max(high, median)
	}
	scale := high - low
	for i, value := range values {
		before, after := max(i-reach, 0), min(i+reach, len(values)-1)
		if scale == 0 || max(math.Abs(value-values[before]), math.Abs(value-values[after])) <= notable*scale {
			continue
		}
		window := around(i)
		median := window[reach]
		others := window[1:]
		if value > median {
			others = window[:2*reach]
		}
		departure := math.Abs(value - median)
		isolated := len(values) >= dense && i > 0 && departure > max(notable*scale, wild*(others[len(others)-1]-others[0]))
		turning := i == len(values)-1 || i > 0 && (y[i]-y[i-1])*(y[i+1]-y[i]) <= 0
		onStop := turning && value*median > 0 && departure < absurd*scale
		far := departure > absurd*scale || len(values) >= dense && departure > wild*scale
		if (isolated || far) && !onStop {
			spikes = append(spikes, i)
		}
	}
	return spikes
}

// snapBack returns an error if the travel, after the stroke's last reading, goes back and then passes
// that reading again with another force. A specimen that is unloaded and loaded again comes back to
// much the same one.
func (r *recording) snapBack(all readings, first, last int) error {
	const other = 0.25 // of the range of the force, which is more than cycles soften a specimen
	turn := all.X[last]
	again := slices.IndexFunc(all.X[last:], func(y float64) bool { return y > turn })
	if again < 0 {
		return nil
	}
	again += last
	back := slices.Min(all.X[last:again])
	passing := all.slice(again-1, again+1).At(turn)
	if back-all.X[first] < reversal*(turn-all.X[first]) || all.Y[last]-passing < other*all.slice(first, again+1).Height() {
		return nil
	}
	return fmt.Errorf("the travel turns back from %s, so the force is no function of it; "+
		"give the specimen's own deformation, without that of any spring in series", r.units[travel].show(turn, back))
}

// noticeLostContact says so if the force stays at zero for a stretch past the peak. A probe can only push, so
// it reads zero wherever the specimen would pull.
func (r *recording) noticeLostContact(means spline.Points) {
	const (
		zero     = 0.005 // of the peak: a load cell's drift
		shortest = 0.05  // of the stroke
		fewest   = 3     // points
		// flat is the least ratio of the stretch's width to that within four times the band. A smooth
		// valley that just touches zero has ½, and a slope ¼.
		flat = 0.7
	)
	peak, valley := spline.DeepestFall(means.Y)
	band := max(zero*means.Y[peak], 4*means.Noise())
	if means.Y[peak] <= 8*band || math.Abs(means.Y[valley]) > band {
		return
	}
	within := func(band float64) (from, to int) {
		for from = valley; from > 0 && math.Abs(means.Y[from-1]) <= band; from-- {
		}
		for to = valley; to < len(means.Y)-1 && math.Abs(means.Y[to+1]) <= band; to++ {
		}
		return from, to
	}
	from, to := within(band)
	wideFrom, wideTo := within(4 * band)
	if to-from+1 >= fewest && means.X[to]-means.X[from] >= max(shortest*means.Span(), flat*(means.X[wideTo]-means.X[wideFrom])) {
		r.remark("the force is zero from %s, as if the probe had lost contact, so the valley is not measured; "+
			"fix the probe to the specimen, so that it can pull", r.units[travel].show(means.X[from], means.X[to]))
	}
}
