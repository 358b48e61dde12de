package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

var Drive = define(entry{
	name:    "drive",
	shows:   "Δ and each unit against time",
	details: "If a leg would be too narrow to see, each gets the same width.",
	plays:   true,
	outcome: true,
	pulses:  true,
	views:   []seat{{view: setup.Memory, column: 1}},
	forms:   []form{{reads: background.DrivePart, draw: (*Scene).drive}},
})

// liveSpan is the time that a live drive keeps in view: a few snaps at usual dampings.
const liveSpan = 200.0

// drive stacks Δ and the heights against time.
func (s *Scene) drive() []chart.Plot {
	run := s.Drive
	control := s.control(run)
	heights := chart.Plot{
		Title: s.words().YsTitle, X: control.X, Focus: xy(control.Focus.X, s.middle(s.chosen())),
	}
	if state := run.Memory.State; state != "" && !s.stale(background.DrivePart) {
		lead := s.words().AtRest
		if s.units() > fewUnits {
			lead = "Left at rest" // the name of their state needs the room
		}
		heights.Title = lead + ": " + StateName(state)
	}
	if s.units() > fewUnits {
		heights.Y = s.unitAxis()
		s.shadeHeights(&heights, func(t float64) []float64 {
			if t > run.Samples[len(run.Samples)-1].T {
				return nil
			}
			return run.Samples[sampleAt(run, t)].Y
		})
	} else {
		s.addHeights(&heights, run)
	}
	if s.Playing && !run.Live {
		heights.Series = append(heights.Series, cursor(control.Focus.X, heights.Y))
	}
	return []chart.Plot{control, heights}
}

// overTime returns a quantity of the samples that a time axis shows.
func overTime(run *background.Run, axis chart.Axis, of func(background.Sample) float64) (points []chart.Point) {
	for _, sample := range run.Samples[sampleAt(run, axis.Min):min(sampleAt(run, axis.Max)+2, len(run.Samples))] {
		points = append(points, xy(sample.T, of(sample)))
	}
	return points
}

// control draws Δ against time, over the folds.
func (s *Scene) control(run *background.Run) chart.Plot {
	now := s.now(run)
	p := chart.Plot{
		Title: "The " + s.words().Control, Y: s.deltaAxis(), Focus: xy(now.T, now.Delta),
	}
	top := widest(run)
	p.Y.Max = max(p.Y.Max, top+(top-p.Y.Min)/8)
	p.Y.Min = min(p.Y.Min, top-s.Window.Gap)
	if !s.Window.Approach {
		p.Y.Min = s.rig().Delta0
	}
	p.X = s.timeAxis(run, p.Y.Min)
	if knots := s.unevenLegs(run, p.X); knots != nil {
		p.X = s.axis(measure.Time, "time, not to scale", 0, knots[len(knots)-1])
		p.X.Knots = knots
	}
	if run.Live && s.Window.Approach { // the hand may be anywhere
		p.Y.Min = min(p.Y.Min, now.Delta-s.Window.Gap/2)
	}
	folds := map[int]float64{}
	for _, unit := range slices.Backward(s.named()) {
		fold, ok := s.fold(unit)
		if !ok {
			continue
		}
		folds[unit] = fold
		p.Series = append(p.Series, chart.Series{
			Name: "fold " + unitName(unit), Ink: s.unitInk(unit), Line: chart.Dotted,
			Points: []chart.Point{xy(p.X.Min, fold), xy(p.X.Max, fold)},
		})
	}
	const rows = 6 // folds that are further apart seldom share a row, even at 80×24
	p.Labels = s.foldLabels(&p, folds, rows)
	p.Series = append(p.Series, chart.Series{
		Name: "separation", Ink: chart.Plain, Line: chart.Solid,
		Points: overTime(run, p.X, func(s background.Sample) float64 { return s.Delta }),
	})
	if s.Playing || run.Live {
		p.Series = append(p.Series, playhead(p.Focus, ""))
	}
	return p
}

// unevenLegs returns the times at which a few listed legs and their holds end, if one of the legs would be
// an upright line on an even axis.
func (s *Scene) unevenLegs(run *background.Run, even chart.Axis) (knots []float64) {
	const mostLegs, leastShare = 16, 0.03 // more legs would be as narrow on any axis
	now := s.Now.Setup
	if run.Live || s.stale(background.DrivePart) || now.Legs() == 0 || now.Legs() > mostLegs {
		return nil
	}
	knots = []float64{0}
	pass := func(duration float64) {
		if last := knots[len(knots)-1]; last+duration > last {
			knots = append(knots, last+duration)
		}
	}
	uneven := false
	delta := now.Delta0
	for _, leg := range now.Drive() {
		duration := math.Abs(leg.To-delta) / (now.Rate * leg.RateFactor)
		uneven = uneven || duration > 0 && duration < leastShare*(even.Max-even.Min)
		pass(duration)
		pass(leg.Hold)
		delta = leg.To
	}
	if !uneven {
		return nil
	}
	return knots
}

// timeAxis spans the time that the walls spend beyond some Δ, and enough after it to show where the units go.
func (s *Scene) timeAxis(run *background.Run, beyond float64) chart.Axis {
	const before, after = 0.15, 0.9 // shares of that time
	end := run.Samples[len(run.Samples)-1].T
	if run.Live {
		span := liveSpan * s.Statics.Structure.Scales().Time
		return s.axis(measure.Time, "time", max(0, end-0.9*span), max(span, end+0.1*span))
	}
	first, last := end, 0.0
	for _, sample := range run.Samples {
		if sample.Delta > beyond {
			first, last = min(first, sample.T), sample.T
		}
	}
	if first >= last {
		return s.axis(measure.Time, "time", 0, cmp.Or(end, 1))
	}
	return s.axis(measure.Time, "time", max(0, first-before*(last-first)), min(end, last+after*(last-first)))
}

func (s *Scene) addHeights(p *chart.Plot, run *background.Run) {
	const highest = 0.9 // of a unit between walls as close as they can be
	p.Y = s.axis(measure.Length, "Y", -highest, highest)
	if !s.Window.Centred {
		p.Y = s.sharedAxis(func(unit int) background.Frame { return s.Window.Frames[unit] })
	}
	p.Series = []chart.Series{s.middles(p.X)}
	var named []chart.Series
	for _, unit := range s.stacked() {
		line := s.unitLine(unit, unitName(unit), overTime(run, p.X, func(s background.Sample) float64 { return s.Y[unit] }))
		line.Legend = line.Name
		for _, at := range line.Points {
			p.Y.Min, p.Y.Max = min(p.Y.Min, at.Y), max(p.Y.Max, at.Y)
		}
		p.Series = append(p.Series, line)
		line.Name = fmt.Sprint(unit + 1)
		named = append(named, line)
	}
	nameLines(p, named)
}

var Memory = define(entry{
	name:   "memory",
	shows:  "the state that a pulse leaves, over its turn and rate",
	pulses: true,
	views:  []seat{{view: setup.Memory, column: 3, when: betweenWalls}},
	forms:  []form{{reads: background.MemoryPart, draw: one((*Scene).memory)}},
})

// memory maps the state that one pulse leaves behind.
func (s *Scene) memory() chart.Plot {
	m := s.Memory
	p := chart.Plot{
		Title: "What a pulse leaves behind", X: s.axis(measure.Control, "turn", m.TurnFrom, m.TurnTo),
		Y: s.spanOfRates(m.Rates),
	}
	failed := regions(&p, &m.Raster, stateClass)
	failed.mark(&p)
	p.Focus = xy(p.X.At(0.5), p.Y.At(0.5))
	if now := s.Now.Setup; now.Pulsed() {
		p.Series = append(p.Series, here(&p, now.Turn, now.Rate))
	}
	return p
}
