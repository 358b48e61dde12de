package figure

import (
	"cmp"
	"math"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/numeric/float"
)

// margin is the share of an axis that is left free at each end.
const margin = 0.04

// withMargins also gives an empty axis a size.
func withMargins(a chart.Axis) chart.Axis {
	if !(a.Max >= a.Min) {
		a.Min = 0
		a.Max = 0
	}
	free := margin * cmp.Or(a.Max-a.Min, math.Abs(a.Max), 1)
	a.Min -= free
	a.Max += free
	return a
}

// holdingInSteps widens a linear axis by a fifth at a time until it holds a value, so that it moves rarely.
func holdingInSteps(a chart.Axis, value float64) chart.Axis {
	if !float.IsFinite(value) {
		return a
	}
	frame := background.Frame{Low: a.Min, High: a.Max}
	frame = frame.Holding(value, frame.Width()/5)
	a.Min = frame.Low
	a.Max = frame.High
	return a
}

// deltaAxis spans the folds.
func (s *Scene) deltaAxis() chart.Axis {
	return s.axis(measure.Control, "Δ", s.Window.Folds.Low, s.Window.Folds.High)
}

// lowered extends an axis of Δ downwards by whole gaps, until it holds a value.
func (s *Scene) lowered(axis chart.Axis, delta float64) chart.Axis {
	axis.Min -= s.Window.Gap * math.Ceil(max(axis.Min-delta, 0)/s.Window.Gap)
	return axis
}

// holding doubles an axis of Δ until it reaches past a value.
func (s *Scene) holding(axis chart.Axis, delta float64) chart.Axis {
	for end := s.rig().DeltaEnd; delta > axis.At(0.98) && axis.Max < end; {
		axis.Max = min(axis.At(2), end)
	}
	return axis
}

// playedAxis spans the folds, and the snaps of a release or the travel of a drive. It grows in
// steps so that it moves rarely.
func (s *Scene) playedAxis() chart.Axis {
	axis := s.deltaAxis()
	if s.Now.Setup.HasDrive() {
		if !s.Window.Approach { // it snaps back somewhere on its return
			axis.Min = s.rig().Delta0
		}
		return s.holding(axis, widest(s.Drive))
	}
	if s.Run == nil {
		return axis
	}
	for _, unit := range s.Run.Result.Units {
		e := unit.By(s.Now.Setup.Criterion)
		if !e.Happened {
			e.Delta = s.rig().DeltaEnd
		}
		axis = s.holding(s.lowered(axis, e.Delta), e.Delta)
	}
	return axis
}

// widest returns the greatest Δ of a run, or −∞ if there is none.
func widest(run *background.Run) float64 {
	delta := math.Inf(-1)
	if run != nil {
		for _, sample := range run.Samples {
			delta = max(delta, sample.Delta)
		}
	}
	return delta
}

// swing returns a frame that holds a unit's motion, from when that has come into the window: a truss starts far
// outside. It grows in steps, so that it moves rarely.
func (s *Scene) swing(part background.Part, unit int) background.Frame {
	window := s.Window.Frames[unit]
	if part == background.DrivePart && s.Window.Approach { // it goes back to where it started
		return window
	}
	runs := []*background.Run{s.run(part)}
	if s.Ghost != nil && s.Ghost.Run.Release.Units() == s.units() {
		runs = append(runs, s.Ghost.Run)
	}
	free := margin * window.Width() / 2
	seen := background.Frame{Low: math.Inf(1), High: math.Inf(-1)}
	for _, run := range runs {
		entered := false
		for i := 0; run != nil && i < len(run.Samples); i++ {
			y := run.Samples[i].Y[unit]
			entered = entered || y > window.Low+free && y < window.High-free
			if entered {
				seen.Low = min(seen.Low, y-free)
				seen.High = max(seen.High, y+free)
			}
		}
	}
	if seen.Width() < 0 {
		return window
	}
	if s.Window.Centred {
		const step = 0.1
		height := max(window.Holding(seen.High, step).High, -window.Holding(seen.Low, step).Low)
		return background.Frame{Low: -height, High: height}
	}
	step := window.Width() / 8
	return window.Holding(seen.Low, step).Holding(seen.High, step)
}
