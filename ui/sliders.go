package ui

import (
	"image"
	"slices"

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

// skipIdle moves the choice from a coupling that joins nothing to the rate.
func (p *sliders) skipIdle(s state) {
	if d, isDial := p.control(s).(dial); isDial && s.setup.Idle(d.Parameter) {
		p.reveal(s, setup.Rate)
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

func sliderActions(d *desk) []action {
	k := d.keys
	return []action{
		d.looks(k.Up, func(s *state) { s.sliders.choose(*s, -1) }),
		d.looks(k.Down, func(s *state) { s.sliders.choose(*s, 1) }),
		d.sets(k.Left, nudge(-1, false)),
		d.sets(k.Right, nudge(1, false)),
		d.sets(k.FineLeft, nudge(-1, true)),
		d.sets(k.FineRight, nudge(1, true)),
		d.sets(k.Home, slideTo(0)),
		d.sets(k.End, slideTo(1)),
		bind(k.Enter, func() { startTyping(d) }),
		d.looks(k.Geometry, func(s *state) { s.sliders.toggleGeometry() }),
		bind(k.NextUnit, func() { stepUnit(d, 1) }).only(d.state.choosesUnit() && d.state.setup.Units() > 1),
		bind(k.PreviousUnit, func() { stepUnit(d, -1) }),
		d.sets(k.CopyUnit, func(s state) (state, error) { return copyUnit(s, s.actedOn()) }),
		d.sets(k.RemoveUnit, func(s state) (state, error) { return removeUnit(s, s.actedOn()) }),
	}
}

func nudge(direction int, fine bool) change {
	return func(s state) (state, error) { return s.sliders.control(s).step(s, direction, fine) }
}

func slideTo(position float64) change {
	return func(s state) (state, error) { return s.sliders.control(s).slide(s, position) }
}

func startTyping(d *desk) {
	switch c := d.state.sliders.control(d.state).(type) {
	case lawFormula:
		c.open(d)
	case typable:
		label, hint := c.asks(d.state)
		d.overlay = newPrompt(label, hint, func(text string) error {
			return d.apply(edit{kind: setting, change: func(s state) (state, error) { return c.parse(s, text) }})
		})
	default:
		d.set(nudge(0, false))
	}
}

// chooseSlot reports whether the slot holds a control. A broadcast may have emptied it since it was drawn.
func chooseSlot(d *desk, slot int) bool {
	d.letGo()
	if controlAt(d.state, slot) == nil {
		return false
	}
	d.look(func(s *state) { s.sliders.chosen = slot })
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
		if chooseSlot(m.desk, slot) {
			m.set(nudge(steps, false))
		}
	}
	slide := func(m *Model, at image.Point) {
		if chooseSlot(m.desk, slot) {
			m.set(slideTo(along(track, at)))
		}
	}
	p.canvas.offer(
		button(row, func(m *Model) { chooseSlot(m.desk, slot) }),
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
