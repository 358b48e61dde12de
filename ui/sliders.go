package ui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/files/setup"
)

// A control's slot is its place among the sliders. The main ones are always on screen, and those of the
// pulse in the Memory view. Those of the [geometry] follow.
const (
	mainSlots     = 3
	firstGeometry = mainSlots + 2
)

// controls returns what each slot holds, or nil.
func controls(s state) []control {
	main := []control{dial{setup.K12}, dial{setup.Damping}, dial{setup.Rate}, nil, nil}
	if s.view == setup.Memory && !s.live {
		copy(main[mainSlots:], []control{pulseDial{dial{setup.Turn}}, pulseDial{dial{setup.Hold}}})
	}
	g := geometryOf(s)
	return slices.Concat(main, g.formulas[:], g.left, g.right)
}

// controlAt returns nil for a slot that the state lacks.
func controlAt(s state, slot int) control {
	if all := controls(s); slot < len(all) {
		return all[slot]
	}
	return nil
}

// sliders is which of the controls are open, and which is chosen.
type sliders struct {
	chosen   int // a slot
	geometry bool
	// The setups before and after the latest run of moves along tracks. See [state.anchor].
	before, after setup.Setup
}

// open returns the slots that the keys move through.
func (p *sliders) open(s state) (open []int) {
	for slot, c := range controls(s) {
		if c != nil && (slot < firstGeometry || p.geometry) {
			open = append(open, slot)
		}
	}
	return open
}

func (p *sliders) control(s state) control { return controlAt(s, p.chosen) }

func (p *sliders) choose(s state, direction int) {
	open := p.open(s)
	at := slices.Index(open, p.chosen)
	for range open {
		at = (at + direction + len(open)) % len(open)
		if s.moves(controls(s)[open[at]]) {
			p.chosen = open[at]
			return
		}
	}
}

// keepOpen moves the choice off a slot that the state has emptied.
func (p *sliders) keepOpen(s state) {
	if p.control(s) != nil {
		return
	}
	open := p.open(s)
	next, _ := slices.BinarySearch(open, p.chosen)
	p.chosen = pick(p.chosen >= firstGeometry, open[min(next, len(open)-1)], 0)
}

// parameterOf returns nil for a control that sets no number.
func parameterOf(c control) *setup.Parameter {
	switch c := c.(type) {
	case dial:
		return c.Parameter
	case pulseDial:
		return c.Parameter
	}
	return nil
}

// reveal chooses a parameter's slider, if it has one.
func (p *sliders) reveal(s state, parameter *setup.Parameter) {
	for slot, c := range controls(s) {
		if parameter != nil && parameterOf(c) == parameter {
			p.chosen = slot
			p.geometry = slot >= firstGeometry
		}
	}
}

func (p *sliders) toggleGeometry() {
	p.geometry = !p.geometry
	if p.geometry {
		p.chosen = firstGeometry
	} else if p.chosen >= firstGeometry {
		p.chosen = 0
	}
}

func (m *Model) pressSliders(msg tea.KeyPressMsg) bool {
	k := &m.keys
	return dispatch(msg,
		action{k.Up, func() { m.state.sliders.choose(m.state, -1) }},
		action{k.Down, func() { m.state.sliders.choose(m.state, 1) }},
		action{k.Left, func() { m.nudge(-1, false) }},
		action{k.Right, func() { m.nudge(1, false) }},
		action{k.FineLeft, func() { m.nudge(-1, true) }},
		action{k.FineRight, func() { m.nudge(1, true) }},
		action{k.Home, func() { m.slideTo(0) }},
		action{k.End, func() { m.slideTo(1) }},
		action{k.Enter, m.startTyping},
		action{k.Geometry, m.state.sliders.toggleGeometry},
		action{k.NextUnit, func() { m.stepUnit(1) }},
		action{k.PreviousUnit, func() { m.stepUnit(-1) }},
		action{k.CopyUnit, func() { m.apply(copyUnit(m.state, m.state.actedOn())) }},
		action{k.RemoveUnit, func() { m.apply(removeUnit(m.state, m.state.actedOn())) }},
	)
}

// apply takes the state that a control led to, or says why there is none.
func (m *Model) apply(next state, err error) {
	if err != nil {
		m.notice = err.Error()
		return
	}
	m.change(next.setup)
	m.state = next
}

func (m *Model) nudge(direction int, fine bool) {
	m.apply(m.state.sliders.control(m.state).step(m.state, direction, fine))
}

func (m *Model) slideTo(position float64) {
	m.apply(m.state.sliders.control(m.state).slide(m.state, position))
}

func (m *Model) startTyping() {
	chosen := m.state.sliders.control(m.state)
	if f, isFormula := chosen.(lawFormula); isFormula {
		m.typeFormula(f)
		return
	}
	c, ok := chosen.(typable)
	if !ok {
		m.nudge(0, false)
		return
	}
	label, hint := c.asks(m.state)
	m.prompt = newPrompt(label, hint, func(text string) error {
		next, err := c.parse(m.state, text)
		if err == nil {
			m.apply(next, nil)
		}
		return err
	})
}

// chooseSlot reports whether the slot holds a control. A broadcast may have emptied it since it was drawn.
func (m *Model) chooseSlot(slot int) bool {
	m.releaseWalls()
	if controlAt(m.state, slot) == nil {
		return false
	}
	m.state.sliders.chosen = slot
	return true
}

func (p *page) drawControl(row image.Rectangle, slot int) {
	control := controlAt(p.state, slot)
	if control == nil {
		return
	}
	chosen := slot == p.state.sliders.chosen && !p.state.live
	if chosen {
		p.canvas.Write(row.Min.X, row.Min.Y, "▸", highlight)
	}
	track := control.draw(p.canvas, row, p.state, chosen)
	if p.state.live && parameterOf(control) == setup.Rate {
		track.Max.X = row.Max.X
		p.canvas.Fill(track, " ", faint)
		p.canvas.Write(track.Min.X, track.Min.Y, "by hand", muted)
		return
	}
	if !p.state.moves(control) {
		if parameterOf(control) != nil {
			p.canvas.Fill(track, " ", faint)
			p.canvas.Write(track.Max.X-len("fixed"), track.Min.Y, "fixed", muted)
		}
		return
	}
	wheel := func(m *Model, steps int) {
		if m.chooseSlot(slot) {
			m.nudge(steps, false)
		}
	}
	slide := func(m *Model, at image.Point) {
		if m.chooseSlot(slot) {
			m.slideTo(along(track, at))
		}
	}
	p.canvas.offer(
		button(row, func(m *Model) { m.chooseSlot(slot) }),
		target{area: row, wheel: wheel},
		target{area: track, point: slide},
	)
}

// slidersWidth returns the room that the read-outs leave.
func slidersWidth(w Window) int { return max(w.Width/2-2, w.Width*3/5-18) }

// drawControls puts the sliders and the read-outs in rows taken from the bottom of the screen.
func (p *page) drawControls(bottom func(rows int) image.Rectangle, numbers readouts) {
	open := p.state.sliders.open(p.state)
	width := p.window.Width
	main := slices.DeleteFunc(slices.Clone(open), func(slot int) bool { return slot >= firstGeometry })
	g := geometryOf(p.state)
	if width < fullWidth || p.window.Height < len(main)+pick(p.state.sliders.geometry, g.rows(), 0)+leastOtherRows {
		// Three rows scroll over the controls.
		below := bottom(2)
		rows := bottom(mainSlots)
		below.Min.X += pick(width > minWidth+symbolColumn, symbolColumn, 0)
		numbers.draw(below)
		first := max(0, slices.Index(open, p.state.sliders.chosen)-mainSlots+1)
		for i := range mainSlots {
			p.drawControl(rowOf(rows, i), open[first+i])
		}
		return
	}
	split := slidersWidth(p.window)
	if p.state.sliders.geometry {
		p.drawGeometry(bottom(g.rows()), g, split)
	}
	rows := bottom(len(main))
	beside := rows
	rows.Max.X = split
	beside.Min.X = split + symbolColumn
	for i, slot := range main {
		p.drawControl(rowOf(rows, i), slot)
	}
	numbers.draw(beside)
}
