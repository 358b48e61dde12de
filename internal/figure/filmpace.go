package figure

import (
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

const (
	// A film takes the ten seconds of the explorer's playback, and up to sixteen if much happens.
	fewestFrames = 250
	mostFrames   = 400
	// stride is the share of its range of heights that a unit should cover in one frame at most,
	// so that a snap takes a third of a second.
	stride = 0.08
	// idleShare of the usual time goes to a stretch in which nothing moves within the axes.
	idleShare = 0.1
	// paceSteps into which the pace divides each stretch, which is enough to find a snap inside it.
	paceSteps = 16
)

// pace returns the playhead of each frame. It keeps the explorer's pace, but slows down where a unit
// would jump and hurries where nothing is seen. The stretches divide the way from start to 1 evenly.
func pace(run *background.Run, ranges []background.Frame, start background.Playhead, idle []bool) []background.Playhead {
	steps := len(idle) * paceSteps
	at := func(step float64) background.Playhead {
		return start + (1-start)*background.Playhead(step/float64(steps))
	}
	due := make([]float64, steps+1) // the frames up to each step
	before := run.At(start)
	for i := range steps {
		after := run.At(at(float64(i + 1)))
		frames := fewestFrames / float64(steps)
		for unit, frame := range ranges {
			frames = max(frames, math.Abs(after.Y[unit]-before.Y[unit])/(frame.Width()*stride))
		}
		if idle[i/paceSteps] {
			frames = idleShare * fewestFrames / float64(steps)
		}
		due[i+1] = due[i] + frames
		before = after
	}

	playheads := make([]background.Playhead, min(max(int(due[steps]), fewestFrames), mostFrames))
	for i := range playheads {
		frame := due[steps] * float64(i) / float64(len(playheads)-1)
		step, _ := slices.BinarySearch(due, frame)
		step = min(max(step, 1), steps)
		playheads[i] = at(float64(step) - (due[step]-frame)/(due[step]-due[step-1]))
	}
	return playheads
}

// looksAlike reports whether two frames of a plot draw the same within the axes.
func looksAlike(a, b chart.Plot) bool {
	if a.Field != nil && b.Field != nil && !slices.Equal(a.Field.Cells, b.Field.Cells) {
		return false
	}
	within := func(axis chart.Axis, value float64) bool { return value >= axis.Min && value <= axis.Max }
	return slices.EqualFunc(a.Series, b.Series, func(s, t chart.Series) bool {
		// A line may cross the plot from ends above and below it.
		seen := func(at chart.Point) bool { return within(a.X, at.X) && (s.Line != chart.NoLine || within(a.Y, at.Y)) }
		alike := func(p, q chart.Point) bool { return p == q || !seen(p) && !seen(q) }
		return slices.EqualFunc(s.Points, t.Points, alike)
	})
}
