package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/float"
)

var Forces = define(entry{
	name:    "forces",
	shows:   "each unit on its own force curve",
	details: "The curve is dashed where the force falls.",
	plays:   true,
	moment:  true,
	views:   []seat{{view: setup.Motion, column: 4, when: not(released).and(not(inSeries).or(stackable))}},
	forms:   []form{{reads: played, draw: (*Scene).forces}},
})

// stackable units in series have a narrow picture, which leaves room for their curves beside the loop.
var stackable = upTo(mostStacked).and(not(shaped))

// forcePoints draw a force curve, kinks included, to a fraction of a dot.
const forcePoints = 160

// forces lets each unit ride on its own force curve: in a stack of plots for a few, and in one for more.
func (s *Scene) forces() (plots []chart.Plot) {
	run := s.played()
	part := background.PlayedPart(s.Now.Setup)
	x := s.sharedAxis(func(unit int) background.Frame { return s.swing(part, unit) })
	now := s.now(run)
	if s.units() > mostHistories {
		return []chart.Plot{s.ride("Units on their curves", x, now, s.stacked())}
	}
	for unit := range s.units() {
		state := s.words().Before
		if s.height(unit, now.Y[unit]) < 0 {
			state = s.words().After
		}
		plots = append(plots, s.ride(fmt.Sprintf("Unit %d: %s", unit+1, state), x, now, []int{unit}))
	}
	return plots
}

// ride draws some units as markers on their curves. Of many, only the chosen one has its curve drawn.
func (s *Scene) ride(title string, x chart.Axis, now background.Sample, units []int) chart.Plot {
	p := chart.Plot{Title: title, X: x, Y: s.axis(measure.Force, "force", math.Inf(1), math.Inf(-1))}
	p.Series = []chart.Series{guide(rule(x, 0))}
	var riders []chart.Series
	for _, unit := range units {
		if slices.Contains(s.named(), unit) {
			s.addForceCurve(&p, unit, now.Delta)
		}
		at := xy(now.Y[unit], s.forceAt(unit, now))
		rider := s.unitMarks(unit, unitName(unit)+" now", at)
		if len(units) == 1 {
			rider.Ink = chart.Yellow
			rider.Marker = chart.Diamond
			rider.Legend = "now"
		} else if slices.Contains(s.named(), unit) {
			rider.Legend = unitName(unit)
		}
		if len(units) == 1 || unit == s.chosen() {
			p.Focus = at
		}
		riders = append(riders, rider)
	}
	p.Y = withMargins(p.Y)
	for _, rider := range riders {
		p.Y = holdingInSteps(p.Y, rider.Points[0].Y)
	}
	p.Series = append(p.Series, riders...)
	return p
}

// forceAt returns the force of a unit that has been pushed from its start to where a sample has it.
func (s *Scene) forceAt(unit int, now background.Sample) (force float64) {
	const steps = 8 // in which an arch keeps track of its well
	push := pushing(s.rig().Units[unit].Law, now.Delta)
	for k := steps; k >= 0; k-- {
		force = push(now.Y[unit] + (s.Statics.Start[unit]-now.Y[unit])*float64(k)/steps).Y
	}
	return force
}

// addForceCurve dashes the part where the force falls, and makes the plot's Y hold the curve but for its steep ends.
func (s *Scene) addForceCurve(p *chart.Plot, unit int, delta float64) {
	law := s.rig().Units[unit].Law
	curve := newRanged(s.unitLine(unit, unitName(unit), nil))
	curve.past.Name = unitName(unit) + " falling"
	push := pushing(law, delta)
	var all, falling []float64
	for i := range forcePoints + 1 {
		y := p.X.At(float64(i) / forcePoints)
		d := push(y)
		if !float.IsFinite(d.Y) {
			curve.add(chart.Gap, true)
			continue
		}
		curve.add(xy(y, d.Y), d.YY >= 0)
		all = append(all, d.Y)
		if d.YY < 0 {
			falling = append(falling, d.Y)
		}
	}
	if len(all) > 0 {
		frame := forceFrame(all, falling)
		if s.drawingOf(unit).proportions != nil && len(falling) > 0 { // a thin arch is a hard stop on both sides
			frame = turnsFrame(falling)
		}
		p.Y.Min = min(p.Y.Min, frame.Low)
		p.Y.Max = max(p.Y.Max, frame.High)
	}
	if data, measured := dataOf(law); measured {
		p.Series = append(p.Series, data)
	}
	p.Series = append(p.Series, curve.series()...)
}

// forceFrame holds most of some forces, and their [turnsFrame].
func forceFrame(all, falling []float64) background.Frame {
	const steep = 7 // one force in so many, at each end, may be that of a hard stop
	slices.Sort(all)
	last := len(all) - 1
	frame := background.Frame{Low: all[last/steep], High: all[last-last/steep]}
	if len(falling) > 0 {
		turns := turnsFrame(falling)
		frame.Low = max(min(frame.Low, turns.Low), all[0])
		frame.High = min(max(frame.High, turns.High), all[last])
	}
	return frame
}

// turnsFrame holds the peak and the valley, with half as much again beyond each.
func turnsFrame(falling []float64) background.Frame {
	valley, peak := slices.Min(falling), slices.Max(falling)
	return background.Frame{Low: valley - (peak-valley)/2, High: peak + (peak-valley)/2}
}
