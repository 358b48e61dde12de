package ui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"
)

// target is a part of a frame that answers the mouse. Followers share frames, so it acts on the
// explorer that it is given.
type target struct {
	area  image.Rectangle
	point func(m *Model, at image.Point) // on a click, and while dragging from it
	wheel func(m *Model, steps int)
	once  bool // dragging does nothing
}

// targets are those of a frame. Later ones lie on top.
type targets []target

// button returns a target that answers a click.
func button(area image.Rectangle, press func(*Model)) target {
	return target{area: area, once: true, point: func(m *Model, _ image.Point) { press(m) }}
}

func (all targets) topmost(at image.Point, answers func(target) bool) *target {
	for _, t := range slices.Backward(all) {
		if at.In(t.area) && answers(t) {
			return &t
		}
	}
	return nil
}

var wheelSteps = map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}

// pointer hands the mouse to targets. A drag stays with the one on which it began.
type pointer struct{ dragging *target }

func (p *pointer) update(m *Model, msg tea.MouseMsg, all targets) {
	event := msg.Mouse()
	at := image.Pt(event.X, event.Y)
	switch msg.(type) {
	case tea.MouseClickMsg:
		p.dragging = nil
		t := all.topmost(at, func(t target) bool { return t.point != nil })
		if t == nil || event.Button != tea.MouseLeft {
			return
		}
		if !t.once {
			p.dragging = t
		}
		t.point(m, at)
	case tea.MouseMotionMsg:
		if p.dragging != nil {
			p.dragging.point(m, at)
		}
	case tea.MouseReleaseMsg:
		p.dragging = nil
	case tea.MouseWheelMsg:
		t := all.topmost(at, func(t target) bool { return t.wheel != nil })
		if steps := wheelSteps[event.Button]; t != nil && steps != 0 {
			t.wheel(m, steps)
		}
	}
}

func (m *Model) mouse(msg tea.MouseMsg) {
	if _, typing := m.overlay.(*prompt); typing {
		return
	}
	if _, click := msg.(tea.MouseClickMsg); click {
		m.notice = ""
		m.history.beginGesture()
	}
	m.pointer.update(m, msg, m.frame.targets)
	if m.pointer.dragging == nil {
		m.history.endGesture()
	}
}
