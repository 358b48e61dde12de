package ui

import (
	"image"
	"math"
	"slices"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
)

const (
	// plotWidth is the least width at which a plot shares the screen with another.
	plotWidth        = 40
	rotation         = 15 // degrees per key
	minZoom, maxZoom = -3, 8
)

// view is a row of figures and the sentence under them.
type view struct {
	name     string
	figures  []figure.Name
	timeline bool
	say      func(*figure.Scene) string
	hints    func(*KeyMap) []hint
}

var views = map[setup.View]view{
	setup.Explore: {
		name: "Explore", figures: []figure.Name{figure.Plane, figure.Snap}, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Enter, "type"}, {k.Play, "play"}, {k.Pin, "pin"}, {k.Geometry, "geometry"}}
		},
	},
	setup.Motion: {
		name: "Motion", figures: []figure.Name{figure.Truss, figure.History}, timeline: true, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Play, "play"}, {k.Back, "step"}, {k.Slower, "speed"}, {k.Pin, "pin"}}
		},
	},
	setup.Branches: {
		name: "Branches", figures: []figure.Name{figure.Branches3D, figure.Branches, figure.Thresholds}, say: (*figure.Scene).WhyStatic,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.RotateLeft, "rotate"}, {k.Focus, "next plot"}, {k.Preset, "preset"}}
		},
	},
	setup.Energy: {
		name: "Energy", figures: []figure.Name{figure.Energy, figure.Barriers}, timeline: true, say: (*figure.Scene).Wells,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Play, "play"}, {k.Basins, "basins"}, {k.Back, "step"}, {k.Slower, "speed"}}
		},
	},
	setup.Map: {
		name: "Map", figures: []figure.Name{figure.Map, figure.Critical}, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint { return []hint{{k.Axis, "K12 or Υ"}, {k.Enter, "type"}} },
	},
	setup.Delay: {
		name: "Delay", figures: []figure.Name{figure.Delay, figure.Prefactor}, say: (*figure.Scene).LawErrors,
		hints: func(k *KeyMap) []hint { return []hint{{k.Axis, "Υ·rate"}, {k.Enter, "type"}} },
	},
}

func (m *Model) view() view { return views[m.state.view] }

func (m *Model) focused() figure.Name { return m.view().figures[m.focus[m.state.view]] }

// visible returns the figures that fit on screen, which include the focused one.
func (m *Model) visible() []figure.Name {
	all, focus := m.view().figures, m.focus[m.state.view]
	switch last := len(all) - 1; {
	case m.filled || m.height < fullHeight || m.width < 2*plotWidth:
		return all[focus : focus+1]
	case m.width < len(all)*plotWidth:
		return []figure.Name{all[min(focus, last-1)], all[last]}
	}
	return all
}

// figure describes the plots on screen.
func (m *Model) figure(scene *figure.Scene) chart.Figure {
	names := m.visible()
	f := scene.Figure(names...)
	for i, plots := range f.Columns {
		for j := range plots {
			plots[j] = plots[j].Zoomed(math.Pow(1.6, float64(m.zoom[names[i]])))
		}
	}
	return f
}

func (m *Model) pressPlots(msg tea.KeyPressMsg) bool {
	k, s := &m.keys, &m.state
	return dispatch(msg,
		action{k.View, func() { s.view = setup.Views[slices.Index(k.View.Keys(), msg.String())] }},
		action{k.Focus, func() { m.focus[s.view] = (m.focus[s.view] + 1) % len(m.view().figures) }},
		action{k.Fill, func() { m.filled = !m.filled }},
		action{k.ZoomIn, func() { m.zoomBy(m.focused(), 1) }},
		action{k.ZoomOut, func() { m.zoomBy(m.focused(), -1) }},
		action{k.Pin, m.pin},
		action{k.RotateLeft, func() { s.azimuth -= rotation }},
		action{k.RotateRight, func() { s.azimuth += rotation }},
		action{k.Basins, func() { s.basins = !s.basins }},
		action{k.Axis, func() { s.altAxis = !s.altAxis }},
		action{k.ASCII, func() {
			m.theme.ASCII = !m.theme.ASCII
			m.options.File.ASCII = new(m.theme.ASCII)
			m.queue(tea.ClearScreen) // double-width Greek may have shifted what is there
		}},
	)
}

func (m *Model) zoomBy(name figure.Name, steps int) {
	if m.zoom == nil {
		m.zoom = map[figure.Name]int{}
	}
	m.zoom[name] = min(max(m.zoom[name]+steps, minZoom), maxZoom)
}

func (m *Model) pin() {
	stale := m.snapshot.Stale(m.request)
	switch {
	case m.ghost != nil && m.ghost.Run.Release == m.state.setup.Release:
		m.ghost, m.notice = nil, "Unpinned."
	case stale&solver.RunPart != 0 || !m.snapshot.Run.Complete:
		m.notice = "There is no finished run to pin yet."
	default:
		m.ghost, m.notice = &figure.Ghost{Run: m.snapshot.Run}, "Pinned. Move a slider to compare; pin twice to remove the ghost."
		if stale&solver.CurvePart == 0 {
			m.ghost.Curve = m.snapshot.Curve
		}
	}
}

func (m *Model) drawPlots(area image.Rectangle, scene *figure.Scene) {
	names := m.visible()
	for i, plots := range m.figure(scene).Columns {
		name, column, border := names[i], chart.Column(area, i, len(names)), chart.Style{Ink: chart.Faint}
		if name == m.focused() && len(names) > 1 {
			border.Ink = chart.Muted
		}
		frame := m.grid.DrawStack(column, plots, border)
		m.targets = append(m.targets, target{
			area:  column,
			wheel: func(steps int) { m.zoomBy(name, steps) },
			point: func(at image.Point) {
				m.focus[m.state.view] = slices.Index(m.view().figures, name)
				if p, inside := frame.At(at); inside {
					m.pointAt(name, p)
				}
			},
		})
	}
}

// pointAt moves the sliders to a point of a plot whose axes are parameters.
func (m *Model) pointAt(name figure.Name, at chart.Point) {
	s := m.state.setup
	set := func(p *setup.Parameter, value float64) {
		p.Set(&s, min(max(setup.Round(value, 2), p.Min), p.Max))
	}
	switch {
	case name == figure.Snap:
		set(setup.Rate, at.X)
	case name == figure.Thresholds && m.snapshot.Coupling != nil:
		set(setup.K12, at.X)
	case name == figure.Map && m.snapshot.Map != nil:
		set(m.snapshot.Map.Parameter, at.X)
		set(setup.Rate, at.Y)
	}
	m.change(s)
}
