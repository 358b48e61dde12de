package specimen

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/numeric/spline"
	"snapscope/truss/forcelaw"
)

const (
	// reversal is the share of the whole travel by which it must go back to end a stroke. Noise and
	// backlash are less.
	reversal = 0.05
	// standstill is the share of a stroke within which the travel counts as stalled.
	standstill = 2e-4
	// unloaded is the share of the largest force below which a record counts as starting without load.
	unloaded = 0.2
)

// strokes returns the first stroke, with its travel and its force counted as positive, and the readings
// from its end on, counted likewise.
func (r *recording) strokes(all readings) (loading, rest readings, err error) {
	if len(all.X) < forcelaw.MinPoints {
		return loading, rest, fmt.Errorf("a curve needs %d rows of travel and force, and there are %d",
			forcelaw.MinPoints, len(all.X))
	}
	all = r.withoutSpikes(all)
	if len(all.X) == 0 || slices.Min(all.X) == slices.Max(all.X) {
		return loading, rest, errors.New("the travel does not change")
	}
	first, last := firstStroke(all.X)
	loading = r.withoutStalls(all, first, last)
	if len(loading.Means().X) < forcelaw.MinPoints {
		return loading, rest, fmt.Errorf("the travel turns back at row %d, after too few different values for a curve; "+
			"if the rows are not in the order of a test, sort them", all.rows[last])
	}
	if backwards := r.orient(all, loading, len(all.X)-last <= len(loading.X)/2); !backwards {
		r.turnsBack = r.snapBack(all, first, last)
		rest = all.slice(last, len(all.X))
	}
	if loading, err = r.cropped(loading); err != nil {
		return loading, rest, err
	}
	return r.withoutApproach(loading), rest, nil
}

// cropped returns the rows of a stroke that lie within the crop.
func (r *recording) cropped(stroke readings) (readings, error) {
	if r.Crop == nil {
		return stroke, nil
	}
	kept, outside := stroke.sift(func(i int) bool {
		y := rounded(stroke.X[i])
		return y >= r.Crop[0] && y <= r.Crop[1]
	})
	if len(kept.X) == 0 || len(kept.Means().X) < forcelaw.MinPoints {
		return kept, fmt.Errorf("the crop leaves too few rows; the travel runs from %.3g to %.3g, in m if it has units",
			slices.Min(stroke.X), slices.Max(stroke.X))
	}
	if r.Crop[1] < slices.Max(stroke.X) {
		r.turnsBack = nil
	}
	slices.Sort(outside)
	r.leaveOut("as outside the crop", outside)
	return kept, nil
}

// firstStroke returns the indices between which the travel first moves one way.
func firstStroke(y []float64) (first, last int) {
	tolerance := reversal * (slices.Max(y) - slices.Min(y))
	var lowest, highest int
	for i := 0; y[highest]-y[lowest] <= tolerance; i++ {
		if y[i] < y[lowest] {
			lowest = i
		}
		if y[i] > y[highest] {
			highest = i
		}
	}
	first, last = min(lowest, highest), max(lowest, highest)
	return first, furthest(y, last, math.Copysign(1, y[last]-y[first]), tolerance)
}

// furthest returns the index to which the travel gets in a direction, before it goes back by a tolerance.
func furthest(y []float64, from int, direction, tolerance float64) int {
	last := from
	for i := from; i < len(y) && direction*(y[last]-y[i]) <= tolerance; i++ {
		if direction*(y[i]-y[last]) > 0 {
			last = i
		}
	}
	return last
}

// withoutStalls returns a stroke less the rows at its ends where the machine waits, while the force may relax.
func (r *recording) withoutStalls(all readings, first, last int) readings {
	near := standstill * math.Abs(all.X[last]-all.X[first])
	// stall returns the furthest index, from an end in one direction, at which the travel is still the same.
	stall := func(end, direction int) int {
		at := end
		for next := end; next >= 0 && next < len(all.X) && math.Abs(all.X[next]-all.X[end]) <= near; next += direction {
			at = next
		}
		return at
	}
	const slowest = 10 // a machine that slows down as much is still moving
	moving := int(slowest * standstill * float64(last-first))
	from, to := first, last
	if at := stall(first, 1); at-first > moving {
		from = at
	}
	if at := stall(last, -1); last-at > moving {
		to = at
	}
	start, end := stall(first, -1), stall(last, 1)
	r.leaveOut("as before the first loading stroke", all.rows[:start])
	r.leaveOut("as the travel stalls", all.rows[start:from])
	r.leaveOut("as the travel stalls", all.rows[to+1:end+1])
	r.leaveOut("as after the first loading stroke", all.rows[end+1:])
	return all.slice(from, to+1)
}

// orient makes the travel of a stroke rise, and the force with which the specimen first resists it positive.
// It changes all the readings, of which the stroke is a part, unless the stroke is listed backwards.
func (r *recording) orient(all, stroke readings, alone bool) (backwards bool) {
	start, end := stroke.X[0], stroke.X[len(stroke.X)-1]
	strongest := max(slices.Max(stroke.Y), -slices.Min(stroke.Y))
	loaded := math.Abs(stroke.Y[0]) > unloaded*strongest
	falls := end < start
	switch {
	case falls && alone && loaded && math.Abs(start) > math.Abs(end):
		r.remark("the travel falls from a loaded start, so the rows were taken as one curve, listed backwards")
		slices.Reverse(stroke.X)
		slices.Reverse(stroke.Y)
		slices.Reverse(stroke.rows)
		return true
	case falls && start > reversal*(start-end):
		r.remark("the travel falls, so y is counted from its start")
		floats.Scale(-1, all.X)
		floats.AddConst(start, all.X)
	case falls:
		r.remark("the travel is negative, and was taken as positive")
		floats.Scale(-1, all.X)
	}
	means := stroke.Means()
	const clearly = 0.02 // of the height, which a bump on first contact does not reach
	least := max(means.Significant(1), clearly*means.Height())
	moved := slices.IndexFunc(means.Y, func(force float64) bool { return math.Abs(force-means.Y[0]) > least })
	if moved >= 0 && means.Y[moved] < means.Y[0] && (falls || !loaded) {
		r.remark("the force is negative under load, and was taken as positive")
		floats.Scale(-1, all.Y)
	}
	return false
}

// withoutApproach leaves out the travel before a snapping specimen is touched. No smooth curve is flat
// there without ripples. A link keeps it, as its slack.
func (r *recording) withoutApproach(stroke readings) readings {
	const (
		touch    = 0.01 // of the first peak, above the noise
		shortest = 0.02 // of the stroke
	)
	means := stroke.Means()
	if hasPeak, hasValley := spline.NewSmoother(means).Turns(); !hasPeak || !hasValley {
		return stroke
	}
	significant := means.Significant(1)
	peak := 0
	for i := 0; i < len(means.Y) && means.Y[peak]-means.Y[i] <= significant; i++ {
		if means.Y[i] > means.Y[peak] {
			peak = i
		}
	}
	band := max(touch*(means.Y[peak]-means.Y[0]), significant/2)
	contact := peak
	for contact > 0 && math.Abs(means.Y[contact]-means.Y[0]) > band {
		contact--
	}
	// A curve that starts at once also spends some travel within the band, but as little in the next.
	beyond := contact + 1
	for beyond < peak && means.Y[beyond]-means.Y[0] < 2*band {
		beyond++
	}
	flat := means.X[contact] - means.X[0]
	if contact == peak || flat < shortest*means.Span() || flat < 3*(means.X[beyond]-means.X[contact]) {
		return stroke
	}
	from := slices.IndexFunc(stroke.X, func(y float64) bool { return y >= means.X[contact] })
	rest := stroke.slice(from, len(stroke.X))
	if len(rest.Means().X) < forcelaw.MinPoints {
		return stroke
	}
	r.leaveOut("as travel without force before the specimen is touched", slices.Sorted(slices.Values(stroke.rows[:from])))
	return rest
}
