package ui

import (
	"image"
	"math"
	"slices"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/plain"
	"snapscope/internal/setup"
)

// control is a slider for a parameter, or a switch between two choices.
type control struct {
	parameter *setup.Parameter

	label   string
	choices []string
	get     func(setup.Setup) int
	set     func(*setup.Setup, int)
}

// mainSliders counts the controls that are always on screen; the rest are the geometry.
const mainSliders = 3

var controls = []control{
	{parameter: setup.K12}, {parameter: setup.Damping}, {parameter: setup.Rate},
	{parameter: setup.K2s}, {parameter: setup.K1t}, {parameter: setup.K2t}, {parameter: setup.Delta0},
	{parameter: setup.Alpha1}, {parameter: setup.Alpha2},
	{
		label: "potential", choices: setup.Names(setup.Potentials),
		get: func(s setup.Setup) int { return slices.Index(setup.Potentials, s.Potential) },
		set: func(s *setup.Setup, i int) { s.Potential = setup.Potentials[i] },
	},
	{
		label: "criterion", choices: setup.Names(setup.Criteria),
		get: func(s setup.Setup) int { return slices.Index(setup.Criteria, s.Criterion) },
		set: func(s *setup.Setup, i int) { s.Criterion = setup.Criteria[i] },
	},
}

func (m *Model) pressSliders(msg tea.KeyPressMsg) bool {
	k := &m.keys
	return dispatch(msg,
		action{k.Up, func() { m.choose(-1) }},
		action{k.Down, func() { m.choose(1) }},
		action{k.Left, func() { m.nudge(-1, false) }},
		action{k.Right, func() { m.nudge(1, false) }},
		action{k.FineLeft, func() { m.nudge(-1, true) }},
		action{k.FineRight, func() { m.nudge(1, true) }},
		action{k.Home, func() { m.slideTo(0) }},
		action{k.End, func() { m.slideTo(1) }},
		action{k.Enter, m.startTyping},
		action{k.Geometry, m.toggleGeometry},
	)
}

func (m *Model) choose(direction int) {
	n := mainSliders
	if m.geometry {
		n = len(controls)
	}
	m.chosen = (m.chosen + direction + n) % n
}

func (m *Model) toggleGeometry() {
	if m.geometry = !m.geometry; m.geometry {
		m.chosen = mainSliders
	} else if m.chosen >= mainSliders {
		m.chosen = 0
	}
}

func (m *Model) setValue(p *setup.Parameter, value float64) {
	s := m.state.setup
	p.Set(&s, value)
	m.change(s)
}

func (m *Model) nudge(direction int, fine bool) {
	if p := controls[m.chosen].parameter; p != nil {
		m.setValue(p, p.Slider.Step(p.Get(m.state.setup), direction, fine))
	} else {
		m.slideTo(float64(direction))
	}
}

// slideTo moves the chosen control to a position from 0 to 1.
func (m *Model) slideTo(position float64) {
	c, s := controls[m.chosen], m.state.setup
	if c.parameter != nil {
		m.setValue(c.parameter, c.parameter.Slider.Value(position))
		return
	}
	c.set(&s, int(math.Round(min(max(position, 0), 1))))
	m.change(s)
}

func (m *Model) startTyping() {
	c := controls[m.chosen]
	if c.parameter == nil {
		m.slideTo(float64(1 - c.get(m.state.setup)))
		return
	}
	input := textinput.New()
	input.CharLimit = 32
	input.KeyMap.Paste.SetEnabled(false) // it would read this machine's clipboard, also for a visitor
	input.SetVirtualCursor(false)
	input.Focus()
	m.typing = &input
}

func (m *Model) pressTyping(msg tea.KeyPressMsg) {
	if !dispatch(msg, action{m.keys.Enter, m.finishTyping}, action{m.keys.Close, func() { m.typing = nil }}) {
		m.edit(msg)
	}
}

func (m *Model) edit(msg tea.Msg) {
	if m.typing != nil {
		*m.typing, _ = m.typing.Update(msg)
	}
}

func (m *Model) finishTyping() {
	if p, text := controls[m.chosen].parameter, m.typing.Value(); text != "" {
		value, err := p.Parse(text)
		if err != nil {
			m.notice = err.Error()
			return
		}
		m.setValue(p, value)
	}
	m.typing = nil
}

// The columns of a slider's row.
const (
	symbolColumn = 2
	labelColumn  = 7
	trackColumn  = 17
	valueWidth   = 9
)

func (m *Model) drawControl(row image.Rectangle, index int) {
	g, c, x, y := &m.grid, controls[index], row.Min.X, row.Min.Y
	name, lit := chart.Style{}, chart.Style{Ink: chart.Muted}
	if index == m.chosen {
		name, lit = chart.Style{Ink: chart.Yellow, Bold: true}, chart.Style{Ink: chart.Yellow, Bold: true}
		g.Write(x, y, "▸", name)
	}
	track := image.Rect(x+trackColumn, y, row.Max.X-valueWidth-1, y+1)
	if p := c.parameter; p != nil {
		value := p.Get(m.state.setup)
		g.Write(x+symbolColumn, y, p.Symbol, name)
		g.Write(x+labelColumn, y, p.Label, chart.Style{Ink: chart.Muted})
		m.drawTrack(track, p.Slider.Position(value), lit)
		g.Write(track.Max.X+1, y, p.Show(value), name)
	} else {
		g.Write(x+symbolColumn, y, c.label, name)
		track.Max.X = track.Min.X
		for i, choice := range c.choices {
			style, mark := chart.Style{Ink: chart.Muted}, "○ "
			if i == c.get(m.state.setup) {
				style, mark = name, "● "
			}
			track.Max.X = g.Write(track.Max.X, y, mark+choice+"  ", style)
		}
	}
	m.targets = append(m.targets,
		target{area: row, point: func(image.Point) { m.chosen = index }, wheel: func(steps int) { m.chosen = index; m.nudge(steps, false) }},
		target{area: track, point: func(at image.Point) { m.chosen = index; m.slideTo(along(track, at)) }},
	)
}

func (m *Model) drawTrack(track image.Rectangle, position float64, lit chart.Style) {
	knob := track.Min.X + int(position*float64(track.Dx()-1)+0.5)
	m.grid.Fill(track, "─", chart.Style{Ink: chart.Faint})
	m.grid.Fill(image.Rect(track.Min.X, track.Min.Y, knob, track.Max.Y), "━", lit)
	m.grid.Write(knob, track.Min.Y, "●", lit)
}

func along(track image.Rectangle, at image.Point) float64 {
	return min(max(float64(at.X-track.Min.X)/float64(max(track.Dx()-1, 1)), 0), 1)
}

func (m *Model) drawTyping(row image.Rectangle) {
	g, p, y := &m.grid, controls[m.chosen].parameter, row.Min.Y
	text, cursor := []rune(m.typing.Value()+" "), m.typing.Position()
	x := g.Write(row.Min.X, y, p.Symbol+" = ", chart.Style{Ink: chart.Yellow, Bold: true})
	x = g.Write(x, y, plain.Text(string(text[:cursor])), chart.Style{})
	x = g.Write(x, y, string(text[cursor]), chart.Style{Reverse: true})
	x = g.Write(x, y, plain.Text(string(text[cursor+1:])), chart.Style{})
	g.Write(x+2, y, "("+p.Range()+")", chart.Style{Ink: chart.Muted})
}
