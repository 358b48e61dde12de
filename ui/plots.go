package ui

import (
	"image"
	"math"
	"slices"

	"charm.land/bubbles/v2/key"
	"gonum.org/v1/gonum/floats"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

const (
	// plotWidth is the least width at which a plot shares the screen with another.
	plotWidth = 40
	// From structureWidth on, the structure stands beside the plots of Explore, and takes structureShare of it.
	structureWidth, structureShare = 110, 0.28
	rotation                       = 15  // degrees per key
	zoomFactor                     = 1.6 // per key
	minZoom, maxZoom               = -3, 8
)

// plots is how the figures are looked at.
type plots struct {
	focus       levels[setup.View] // an index into the view's figures
	zoom        levels[figure.Name]
	filled      bool // the focused figure has the screen to itself
	alternative bool // the view's other axis or figure
	basins      bool
	azimuth     float64
	ghost       *figure.Ghost
}

// focused returns an index into the figures.
func (s state) focused() int { return min(s.plots.focus.of(s.view), len(s.figures())-1) }

func (s state) focusedFigure() figure.Name { return s.figures()[s.focused()] }

func (s *state) focusOn(i int) { s.plots.focus = s.plots.focus.with(s.view, max(i, 0)) }

func (s *state) focusNext() { s.focusOn((s.focused() + 1) % len(s.figures())) }

func (p *plots) zoomBy(name figure.Name, steps int) {
	p.zoom = p.zoom.with(name, min(max(p.zoom.of(name)+steps, minZoom), maxZoom))
}

func (p *plots) magnification(name figure.Name) float64 {
	return math.Pow(zoomFactor, float64(p.zoom.of(name)))
}

// visible returns the figures that fit a window, which include the focused one.
func (s state) visible(w Window) []figure.Name {
	all := s.figures()
	focus := s.focused()
	last := len(all) - 1
	switch {
	case s.plots.filled || w.Height < fullHeight || w.Width < 2*plotWidth:
		return all[focus : focus+1]
	case float64(w.Width) < plotWidth*floats.Sum(figure.Widths(s.setup, all)):
		return []figure.Name{all[min(focus, last-1)], all[last]}
	}
	return all
}

// figure describes the named plots as they are zoomed.
func (p *plots) figure(scene *figure.Scene, names []figure.Name) chart.Figure {
	f := scene.Figure(names...)
	for i, column := range f.Columns {
		for j := range column {
			column[j] = column[j].Zoomed(p.magnification(names[i]))
		}
	}
	return f
}

// pin keeps the current release as a ghost, or drops it if it is the ghost. It returns what to say.
func (p *plots) pin(f *results) string {
	switch {
	case f.request.Needs&background.RunPart == 0:
		return "Only a release can be pinned, and this is a drive."
	case p.ghost != nil && p.ghost.Run.Release == f.request.Setup.Release:
		p.ghost = nil
		return "Unpinned."
	case f.stale(background.RunPart) || !f.snapshot.Run.Complete:
		return "There is no finished run to pin yet."
	}
	p.ghost = &figure.Ghost{Run: f.snapshot.Run}
	if !f.stale(background.CurvePart) {
		p.ghost.Curve = f.snapshot.Curve
	}
	return "Pinned. Move a slider to compare; pin twice to remove the ghost."
}

// ghostOf returns the ghost, unless it has another number of units.
func (p *plots) ghostOf(s setup.Setup) *figure.Ghost {
	if p.ghost == nil || p.ghost.Run.Release.Units() != s.Units() {
		return nil
	}
	return p.ghost
}

func plotActions(d *desk) []action {
	k := d.keys
	now := d.state
	rotates := now.shows(figure.Branches3D)
	otherAxis := now.hasOtherFigure() || now.view == setup.Map || now.view == setup.Delay
	actions := []action{
		d.looks(k.Focus, (*state).focusNext).only(len(now.figures()) > 1),
		d.looks(k.Fill, func(s *state) { s.plots.filled = !s.plots.filled }),
		d.looks(k.ZoomIn, func(s *state) { s.plots.zoomBy(s.focusedFigure(), 1) }),
		d.looks(k.ZoomOut, func(s *state) { s.plots.zoomBy(s.focusedFigure(), -1) }),
		d.looks(k.Pin, func(s *state) { d.notice = s.plots.pin(&d.feed.results) }).only(!now.driven()),
		d.looks(k.RotateLeft, func(s *state) { s.plots.azimuth -= rotation }).only(rotates),
		d.looks(k.RotateRight, func(s *state) { s.plots.azimuth += rotation }).only(rotates),
		d.looks(k.Basins, func(s *state) { s.plots.basins = !s.plots.basins }).only(now.shows(figure.Energy)),
		d.looks(k.Axis, func(s *state) { s.plots.alternative = !s.plots.alternative }).only(otherAxis),
	}
	for i, name := range k.View.Keys() {
		actions = append(actions, bind(key.NewBinding(key.WithKeys(name)), func() { d.openView(setup.Views[i]) }))
	}
	return actions
}

// filling is the mode in which one figure has the screen to itself.
type filling struct{}

func (filling) on(s *sight) bool { return s.state.plots.filled }

func (filling) keys(m *Model) keyset {
	return keyset{actions: []action{m.looks(m.keys.Close, func(s *state) { s.plots.filled = false })}}
}

func (filling) footer(p *page) footer {
	k := p.keys
	return usualFooter(k, []hint{
		{k.Fill, "back"}, {k.Focus, "next plot"}, {k.ZoomIn, "zoom"}, {k.Up, "choose"}, {k.Left, "adjust"},
	}...)
}

// showsStructure reports whether the structure stands beside the plots. It is a picture, and takes no focus.
func (s state) showsStructure(w Window) bool {
	return s.view == setup.Explore && w.Width >= structureWidth && len(s.figures()) == 2 && len(s.visible(w)) == 2
}

// drawStructure draws it in the release that the plots show, whatever drive the setup has.
func (p *page) drawStructure(area image.Rectangle) {
	released := *p.scene
	released.Inset = true
	released.Now.Setup, _ = released.Now.Setup.WithLegs(nil) // only legs can be refused
	p.canvas.DrawStack(area, released.Plots(figure.Of(setup.Motion, p.state.setup, false)[0]), faint)
}

func (p *page) drawPlots(area image.Rectangle) {
	if p.state.showsStructure(p.window) {
		beside := area
		area.Min.X += int(structureShare * float64(area.Dx()))
		beside.Max.X = area.Min.X
		p.drawStructure(beside)
	}
	names := p.state.visible(p.window)
	focused := p.state.focusedFigure()
	shown := p.state.plots.figure(p.scene, names)
	for i, stack := range shown.Columns {
		name := names[i]
		border := faint
		if name == focused && len(names) > 1 {
			border = muted
		}
		column := shown.Column(area, i)
		axes := p.canvas.DrawStack(column, stack, border)
		p.canvas.offer(target{
			area:  column,
			wheel: func(m *Model, steps int) { m.look(func(s *state) { s.plots.zoomBy(name, steps) }) },
			point: func(m *Model, at image.Point) {
				m.look(func(s *state) { s.focusOn(slices.Index(s.figures(), name)) })
				if point, inside := axes.At(at); inside {
					m.pointAt(name, point)
				}
			},
		})
	}
}

func (m *Model) pointAt(name figure.Name, at chart.Point) {
	if m.holding() && name == figure.Truss && m.state.setup.Shows(setup.PairDiagram) {
		m.walls.aim(numeral.Round(math.Abs(at.X), 3), dragStrides) // its X is the distance from the masses
		return
	}
	if next := pointedAt(m.state.setup, &m.feed.snapshot, name, at); next != m.state.setup {
		m.set(to(next))
	}
}

// pointedAt moves the sliders to a point of a plot whose axes are parameters.
func pointedAt(s setup.Setup, shown *background.Snapshot, name figure.Name, at chart.Point) setup.Setup {
	set := func(p *setup.Parameter, value float64) {
		p = p.In(s)
		p.Set(&s, min(max(numeral.Round(value, 2), p.Min), p.Max))
	}
	switch {
	case name == figure.Snap:
		set(setup.Rate, at.X)
	case name == figure.Memory && shown.Memory != nil:
		turn := setup.Turn.In(s)
		turn.Set(&s, min(max(numeral.Round(at.X, 3), turn.Min), turn.Max))
		set(setup.Rate, at.Y)
	case name == figure.Thresholds && (shown.Coupling != nil || shown.Sequences != nil):
		set(setup.K12, at.X)
	case name == figure.Map && name.Needs(s)&background.MapPart == 0: // it is drawn from the statics alone
		set(setup.Damping, at.X)
		set(setup.Rate, at.Y)
	case name == figure.Map && shown.Map != nil:
		set(shown.Map.Parameter, at.X)
		set(setup.Rate, at.Y)
	}
	return s
}
