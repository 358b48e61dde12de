package figure

import (
	"cmp"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/study"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/shallow"
	"snapscope/sim"
)

// The figures of one arch that is free to give way lopsidedly.

var (
	swaying    = showing(setup.Sway)
	oneSwaying = &need{"one arch that is not guided", swaying, lacksSway}
	twoOrSway  = &need{twoOrMore.words + ", or " + oneSwaying.words, twoOrMore.met.or(swaying), func(s setup.Setup) string {
		if shaped(s) {
			return lacksSway(s)
		}
		return hasSize(s)
	}}
)

func lacksSway(s setup.Setup) string {
	switch {
	case !shaped(s):
		return "has none"
	case s.Units() == 1:
		return "has a guided arch"
	}
	return hasSize(s)
}

// lopsidedness is positive if the right is the higher, which the usual flaw makes it.
func lopsidedness(arch *shallow.Arch, coordinates []float64) float64 {
	return -arch.Asymmetry(coordinates)
}

// lopsidedAxis is even about the symmetric shape, holds some values, and grows in steps.
func lopsidedAxis(lines ...[]chart.Point) (axis chart.Axis) {
	const step = 0.1
	frame := background.Frame{High: 3 * step}
	for _, at := range slices.Concat(lines...) {
		if !math.IsNaN(at.X) {
			frame = frame.Holding(math.Abs(at.X)+step/10, step)
		}
	}
	return chart.Axis{Name: "lopsidedness", Min: -frame.High, Max: frame.High}
}

// swayPlane draws the arch's height against its lopsidedness. A symmetric snap goes straight down, and an S swings wide.
func (s *Scene) swayPlane() chart.Plot {
	frame := s.Window.Frames[0]
	p := chart.Plot{
		Title: "Height against the lopsidedness", X: lopsidedAxis(),
		Y: s.axis(measure.Length, "Height", -s.height(0, frame.Low), s.height(0, frame.Low)),
	}
	p.Y = withMargins(p.Y)
	p.Series = []chart.Series{crosshair(p, xy(0, 0))}
	if s.Ghost != nil && s.Ghost.Run.Release.Shows(setup.Sway) {
		pinned, _ := swayOf(s.Ghost.Run)
		p.Series = append(p.Series, pinnedPath(pinned))
	}
	s.layer(&p, background.RunPart, func() {
		if !s.Run.Release.Shows(setup.Sway) { // it is that of an earlier setup
			return
		}
		points, project := swayOf(s.Run)
		way := study.WayOf(s.Run.Result, 0)
		p.Series = append(p.Series, chart.Series{Name: "path", Ink: wayInk(way), Line: chart.Solid, Points: points})
		p.Labels = append(p.Labels, chart.Label{At: points[0], Beside: true, Text: "start", Ink: chart.Muted})
		if way != "" {
			p.Focus = project(s.Run.At(s.Run.Reaching(s.Run.Result.Units[0].Zero.Delta)))
			p.Series = append(p.Series, s.snapMark(0, p.Focus, ""))
			p.Labels = append(p.Labels, chart.Label{At: p.Focus, Beside: true, Text: way, Ink: wayInk(way)})
		}
		if s.Playing {
			p.Focus = project(s.now(s.Run))
			p.Series = append(p.Series, playhead(p.Focus, ""))
		}
	})
	for _, series := range p.Series[1:] {
		wider := lopsidedAxis(series.Points)
		p.X.Min, p.X.Max = min(p.X.Min, wider.Min), max(p.X.Max, wider.Max)
		for _, at := range series.Points {
			p.Y = holdingInSteps(p.Y, at.Y)
		}
	}
	return p
}

// swayOf returns a release up to the bottom of its fall, since the ringing after that would hide it, and how any
// sample is placed. Each run is measured on its own arch.
func swayOf(run *background.Run) (points []chart.Point, project func(background.Sample) chart.Point) {
	law, _ := run.Release.Arch(0)
	arch, _ := shallow.Of(law)
	project = func(at background.Sample) chart.Point {
		return xy(lopsidedness(arch, at.Configuration()), arch.Middle-at.Y[0])
	}
	for i, sample := range run.Samples {
		if i > 0 && sample.Y[0] > arch.Middle && sample.Y[0] < run.Samples[i-1].Y[0] {
			break
		}
		points = append(points, project(sample))
	}
	return points, project
}

var Sway = define(entry{
	name:    "sway",
	shows:   "an arch's lopsidedness at rest, against Δ",
	details: "The branch of the arch with its flaw leaves that of the same arch without one.",
	needs:   oneSwaying,
	instead: Branches,
	views:   []seat{{view: setup.Branches, column: 3}},
	forms:   []form{{reads: background.LoopPart, layers: background.PathPart, draw: one((*Scene).sway)}},
})

func (s *Scene) sway() chart.Plot {
	p := chart.Plot{Title: "Lopsidedness at rest", X: s.strokeAxis(nil)}
	s.layer(&p, background.PathPart, func() {
		s.addSwayBranches(&p, func(arch *shallow.Arch, at bifurcation.Equilibrium) chart.Point {
			return xy(at.Delta, lopsidedness(arch, at.Y))
		})
	})
	var seen []chart.Point
	for _, series := range p.Series {
		for _, at := range series.Points {
			if at.X >= p.X.Min && at.X <= p.X.Max {
				seen = append(seen, xy(at.Y, 0))
			}
		}
	}
	p.Y = lopsidedAxis(seen)
	p.Y.Name = "share"
	lowest := slices.MinFunc(append(seen, xy(0, 0)), func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	p.Y.Min = max(p.Y.Min, lowest.X-p.Y.Max/5) // a flaw takes one side only
	if fold, ok := s.fold(0); ok {
		p.Focus.X = fold
		p.Series = slices.Insert(p.Series, 0, guide(cursor(fold, p.Y).Points))
		p.Labels = []chart.Label{{At: xy(fold, p.Y.At(0.9)), Beside: true, Text: s.ending(0), Ink: chart.Muted}}
	}
	return p
}

// swayBranches draws the height at rest, with the very slow motion out and back.
func (s *Scene) swayBranches() chart.Plot {
	height := func(at bifurcation.Equilibrium) chart.Point { return xy(at.Delta, s.height(0, at.Y[0])) }
	p := chart.Plot{Title: "Height at rest against Δ", X: s.strokeAxis(nil)}
	p.Y = s.fitted(measure.Length, "Height", p.X, projected(s.Loop.Points, height))
	p.Focus = xy(p.X.At(0.5), p.Y.At(0.5))
	s.layer(&p, background.PathPart, func() {
		s.addSwayBranches(&p, func(arch *shallow.Arch, at bifurcation.Equilibrium) chart.Point {
			return xy(at.Delta, arch.Middle-at.Y[0])
		})
	})
	s.addSlowMotion(&p, height)
	s.noteEscape(&p)
	return p
}

// addSwayBranches draws the paths of the arch without a flaw and with one, dashed where they are unstable.
func (s *Scene) addSwayBranches(p *chart.Plot, project func(*shallow.Arch, bifurcation.Equilibrium) chart.Point) {
	draw := func(branch background.Branch, name string, ink chart.Ink) {
		line := byStability(chart.Series{Name: name, Legend: name, Ink: ink, Line: chart.Solid}, branch.Points,
			func(at bifurcation.Equilibrium) chart.Point { return project(branch.Arch, at) })
		line.past.Name = name + ", unstable"
		p.Series = append(p.Series, line.past, line.within)
	}
	draw(s.Path.Perfect, "no flaw", wayInk(study.Symmetric))
	draw(s.Path.Flawed, "flawed", wayInk(study.Lopsided))
}

// swayMap shows where the arch snaps in an S.
func (s *Scene) swayMap() chart.Plot {
	m := s.Map
	p := chart.Plot{Title: "How the arch snaps", X: s.sliceAxis(m.Slice), Y: s.spanOfRates(m.Rates)}
	failed := regions(&p, &m.Raster, func(way background.Outcome) chart.Class {
		if way == "" {
			return chart.Class{Name: "no snap", Ink: chart.Faint, Pattern: '~'}
		}
		return region(string(way), wayInk(string(way)))
	})
	failed.mark(&p)
	p.Notes = append(p.Notes, "lopsided: by more than "+showAsymmetry(sim.Lopsided))
	p.Series = append(p.Series, here(&p, m.Parameter.Get(s.Now.Setup), s.Now.Setup.Rate))
	return p
}
