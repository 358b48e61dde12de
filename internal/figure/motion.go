package figure

import (
	"fmt"
	"slices"
	"sort"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// mostHistories can be stacked in a small window.
const mostHistories = 3

func path(run *background.Run, project projection) []chart.Point {
	points := make([]chart.Point, len(run.Samples))
	for i, sample := range run.Samples {
		points[i] = project(sample.Y, sample.Delta)
	}
	return points
}

// run returns the release or the drive.
func (s *Scene) run(part background.Part) *background.Run {
	if part == background.DrivePart {
		return s.Drive
	}
	return s.Run
}

// snapOf returns a unit's snap in a finished release.
func (s *Scene) snapOf(run *background.Run, unit int) sim.Event {
	if run == nil || unit >= len(run.Result.Units) {
		return sim.Event{}
	}
	return run.Result.Units[unit].By(s.Now.Setup.Criterion)
}

// heightsAt returns all heights at an event of a release.
func heightsAt(run *background.Run, e sim.Event) []float64 {
	if len(run.Result.Units) <= len(e.Y) {
		return e.Y[:]
	}
	return run.At(run.Reaching(e.Delta)).Y
}

// addPinned draws the path of the release that is kept for comparison, if there is one.
func (s *Scene) addPinned(p *chart.Plot, project projection) {
	if s.Ghost != nil && s.Ghost.Run.Release.Units() == s.units() {
		p.Series = append(p.Series, pinnedPath(path(s.Ghost.Run, project)))
	}
}

// trajectory returns the path of a run, and the snap points of the given units.
func (s *Scene) trajectory(run *background.Run, project projection, ink chart.Ink, units ...int) []chart.Series {
	series := []chart.Series{{Name: "path", Ink: ink, Line: chart.Solid, Points: path(run, project)}}
	for _, unit := range slices.Backward(units) {
		if e := s.snapOf(run, unit); e.Happened {
			series = append(series, s.snapMark(unit, project(heightsAt(run, e), e.Delta), fmt.Sprint("snap ", unit+1)))
		}
	}
	return series
}

var Plane = define(entry{
	name:  "plane",
	shows: "the path in the plane of two units, or of an arch's height and lopsidedness",
	details: "It shows the release, with or without a drive. Of more units it takes the chosen one and a " +
		"neighbour.",
	needs:   twoOrSway,
	instead: History,
	plays:   true,
	views:   []seat{{view: setup.Explore, column: 1, when: twoUnits.met.or(swaying)}},
	forms: []form{
		{when: swaying, reads: background.StaticsPart, layers: background.RunPart, draw: one((*Scene).swayPlane)},
		{reads: background.StaticsPart, layers: background.DiagramPart | background.RunPart, draw: one((*Scene).plane)},
	},
})

// plane shows the chosen unit and the next.
func (s *Scene) plane() chart.Plot {
	first := min(s.chosen(), s.units()-2)
	project := func(y []float64, delta float64) chart.Point { return ontoPlane(y[first:], delta) }
	p := chart.Plot{
		Title: s.yName(first) + "–" + s.yName(first+1) + " plane",
		X:     s.yAxis(first, s.swing(background.RunPart, first)),
		Y:     s.yAxis(first+1, s.swing(background.RunPart, first+1)),
	}
	p.Focus = xy(s.middle(first), s.middle(first+1))
	p.Series = []chart.Series{crosshair(p, p.Focus)}
	if s.units() == 2 { // the letters name the states of two units
		s.nameQuadrants(&p)
	}
	s.layer(&p, background.DiagramPart, func() {
		stable, _, folds := s.equilibria(s.Diagram, ontoPlane)
		stable.Ink = chart.Faint
		folds.Ink = chart.Muted
		p.Series = append(p.Series, stable, folds)
	})
	s.addPinned(&p, project)
	s.layer(&p, background.RunPart, func() {
		outcome := background.OutcomeOf(s.Run.Result, s.Now.Setup.Criterion)
		p.Title += s.outcomeSuffix()
		p.Series = append(p.Series, s.trajectory(s.Run, project, s.releases().ink(string(outcome)), first, first+1)...)
		p.Series = append(p.Series, s.direction(p, first))
		if s.Playing {
			p.Focus = project(s.now(s.Run).Y, 0)
			p.Series = append(p.Series, playhead(p.Focus, ""))
		}
	})
	return p
}

// direction returns arrowheads for the path of a unit and the next: on the way in, and as each falls, short
// of the middle where its marker may stand.
func (s *Scene) direction(p chart.Plot, first int) chart.Series {
	const wayIn, falling = 0.8, 0.16 // of the frame
	heads := chart.Series{Guide: true, Ink: chart.Plain, Line: chart.Heads}
	across := func(at chart.Point) float64 { return s.height(first, at.X) / ((p.X.Max - p.X.Min) / 2) }
	along := func(at chart.Point) float64 { return s.height(first+1, at.Y) / ((p.Y.Max - p.Y.Min) / 2) }
	for _, above := range []func(chart.Point) float64{
		func(at chart.Point) float64 { return max(across(at), along(at)) - wayIn },
		func(at chart.Point) float64 { return across(at) - falling },
		func(at chart.Point) float64 { return along(at) - falling },
	} {
		from := chart.Gap
		for _, sample := range s.Run.Samples {
			to := ontoPlane(sample.Y[first:], 0)
			if a, b := above(from), above(to); a > 0 && b <= 0 {
				share := a / (a - b)
				heads.Points = append(heads.Points, from, xy(from.X+share*(to.X-from.X), from.Y+share*(to.Y-from.Y)), chart.Gap)
				break
			}
			from = to
		}
	}
	return heads
}

// outcomeSuffix ends a title with the current release's pathway or order, once that is known.
func (s *Scene) outcomeSuffix() string {
	if s.stale(background.RunPart) {
		return ""
	}
	outcome := background.OutcomeOf(s.Run.Result, s.Now.Setup.Criterion)
	return when(outcome != "", ": "+s.releases().name(string(outcome)))
}

// sampleAt returns the index of the last sample that comes no later than a time.
func sampleAt(run *background.Run, t float64) int {
	return max(sort.Search(len(run.Samples), func(i int) bool { return run.Samples[i].T > t })-1, 0)
}

var History = define(entry{
	name:    "history",
	shows:   "each unit against Δ, with its fold",
	details: "Of more than three units it shows the chosen one.",
	plays:   true,
	views: []seat{
		{view: setup.Motion, column: 3, when: released.and(upTo(fewUnits))},
		{view: setup.Explore, column: 1, when: loneUnit.and(not(swaying))},
		{view: setup.Memory, column: 2, when: shaped.and(released)}, // whose ringing thrust would fill a loop
	},
	forms: []form{{reads: background.StaticsPart, layers: played, draw: (*Scene).history}},
})

// history stacks the heights of a few units, or shows the chosen one of more.
func (s *Scene) history() (plots []chart.Plot) {
	if s.units() > mostHistories {
		return []chart.Plot{s.unitHistory(s.chosen())}
	}
	for unit := range s.units() {
		plots = append(plots, s.unitHistory(unit))
	}
	return plots
}

func (s *Scene) unitHistory(unit int) chart.Plot {
	project := func(y []float64, delta float64) chart.Point { return xy(delta, y[unit]) }
	part := background.PlayedPart(s.Now.Setup)
	p := chart.Plot{Title: s.yName(unit) + " against Δ", X: s.playedAxis(), Y: s.yAxis(unit, s.swing(part, unit))}
	delta, folds := s.fold(unit)
	p.Focus = xy(delta, s.middle(unit))
	if pair, ok := s.Statics.Solver.Pair(); ok {
		stable, unstable, fold := s.equilibria(pair.Statics(), project)
		fold.Points = nil
		if at, ok := s.Statics.Exact.Sequence.Fold(unit); ok {
			p.Focus = project(at.Y[:], at.Delta)
			fold.Points = []chart.Point{p.Focus}
		}
		p.Series = []chart.Series{unstable, stable, fold}
	} else if folds {
		p.Series = []chart.Series{{
			Name: "fold", Legend: s.ending(unit), Ink: chart.Muted, Line: chart.Dotted,
			Points: []chart.Point{xy(delta, p.Y.Min), xy(delta, p.Y.Max)},
		}}
	}
	s.addPinned(&p, project)
	s.layer(&p, played, func() {
		for _, series := range s.trajectory(s.played(), project, s.unitInk(unit), unit) {
			if series.Marker != 0 {
				series.Legend = "snap" // one legend serves the whole stack
			}
			p.Series = append(p.Series, series)
		}
		now := s.now(s.played())
		p.Series = append(p.Series, playhead(project(now.Y, now.Delta), ""))
	})
	if part == background.RunPart && !s.stale(part|background.StaticsPart) {
		if delay, ok := s.Statics.Delay(s.Run.Result.Outcome, unit, s.Now.Setup.Criterion); ok {
			p.Title = s.yName(unit) + ": " + s.foldAndDelay(unit, delay)
		}
	}
	return p
}
