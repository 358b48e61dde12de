package ui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"
)

// target is a part of the last frame that answers the mouse. Later ones lie on top.
type target struct {
	area  image.Rectangle
	point func(at image.Point) // on a click, and while dragging from it
	wheel func(steps int)
	once  bool // dragging does nothing
	moved bool // this drag has changed a parameter, so further changes join one undo
}

func (m *Model) mouse(msg tea.MouseMsg) {
	event := msg.Mouse()
	at := image.Pt(event.X, event.Y)
	if m.typing != nil {
		return
	}
	switch msg.(type) {
	case tea.MouseClickMsg:
		m.dragging, m.notice = nil, ""
		if t := m.targetAt(at, func(t target) bool { return t.point != nil }); t != nil && event.Button == tea.MouseLeft {
			if !t.once {
				m.dragging = t
			}
			t.point(at)
		}
	case tea.MouseMotionMsg:
		if m.dragging != nil {
			m.dragging.point(at)
		}
	case tea.MouseReleaseMsg:
		m.dragging = nil
	case tea.MouseWheelMsg:
		steps := map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}[event.Button]
		if t := m.targetAt(at, func(t target) bool { return t.wheel != nil }); t != nil && steps != 0 {
			t.wheel(steps)
		}
	}
}

func (m *Model) targetAt(at image.Point, answers func(target) bool) *target {
	for _, t := range slices.Backward(m.targets) {
		if at.In(t.area) && answers(t) {
			return &t
		}
	}
	return nil
}
