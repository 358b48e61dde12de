package ui

import (
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

var (
	muted     = chart.Style{Ink: chart.Muted}
	faint     = chart.Style{Ink: chart.Faint}
	warning   = chart.Style{Ink: chart.Yellow}
	highlight = chart.Style{Ink: chart.Yellow, Bold: true}
)

// canvas is the last frame, and its parts that answer the mouse. It is all that drawing changes.
type canvas struct {
	chart.Grid
	targets []target
	frame   string
}

// target is a part of a frame that answers the mouse. Later ones lie on top.
type target struct {
	area  image.Rectangle
	point func(at image.Point) // on a click, and while dragging from it
	wheel func(steps int)
	once  bool // dragging does nothing
}

func (c *canvas) clear(w Window, theme chart.Theme) {
	c.Reset(w.Width, w.Height, theme)
	c.targets = c.targets[:0]
}

func (c *canvas) offer(targets ...target) { c.targets = append(c.targets, targets...) }

func (c *canvas) targetAt(at image.Point, answers func(target) bool) *target {
	for _, t := range slices.Backward(c.targets) {
		if at.In(t.area) && answers(t) {
			return &t
		}
	}
	return nil
}

func (c *canvas) paragraph(area image.Rectangle, text string, style chart.Style) {
	lines := c.Wrap(text, area.Dx())
	for i := range min(len(lines), area.Dy()) {
		if i == area.Dy()-1 {
			lines[i] = c.Fit(strings.Join(lines[i:], " "), area.Dx())
		}
		c.Write(area.Min.X, area.Min.Y+i, lines[i], style)
	}
}

// track draws a slider's track, with its knob at a position from 0 to 1.
func (c *canvas) track(area image.Rectangle, position float64, lit chart.Style) {
	knob := cellAlong(area, position)
	c.Fill(area, "─", faint)
	c.Fill(image.Rect(area.Min.X, area.Min.Y, knob, area.Max.Y), "━", lit)
	c.Write(knob, area.Min.Y, "●", lit)
}

func cellAlong(track image.Rectangle, position float64) int {
	return track.Min.X + int(min(max(position, 0), 1)*float64(track.Dx()-1)+0.5)
}

func along(track image.Rectangle, at image.Point) float64 {
	return min(max(float64(at.X-track.Min.X)/float64(max(track.Dx()-1, 1)), 0), 1)
}

func rowOf(area image.Rectangle, i int) image.Rectangle {
	return image.Rect(area.Min.X, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
}

// pointer hands the mouse to targets. A drag stays with the one on which it began.
type pointer struct{ dragging *target }

func (p *pointer) update(msg tea.MouseMsg, c *canvas) {
	event := msg.Mouse()
	at := image.Pt(event.X, event.Y)
	switch msg.(type) {
	case tea.MouseClickMsg:
		p.dragging = nil
		t := c.targetAt(at, func(t target) bool { return t.point != nil })
		if t == nil || event.Button != tea.MouseLeft {
			return
		}
		if !t.once {
			p.dragging = t
		}
		t.point(at)
	case tea.MouseMotionMsg:
		if p.dragging != nil {
			p.dragging.point(at)
		}
	case tea.MouseReleaseMsg:
		p.dragging = nil
	case tea.MouseWheelMsg:
		steps := map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}[event.Button]
		if t := c.targetAt(at, func(t target) bool { return t.wheel != nil }); t != nil && steps != 0 {
			t.wheel(steps)
		}
	}
}

func (m *Model) mouse(msg tea.MouseMsg) {
	if m.prompt != nil {
		return
	}
	if _, click := msg.(tea.MouseClickMsg); click {
		m.notice = ""
		m.history.beginGesture()
	}
	m.findTargets()
	m.pointer.update(msg, &m.canvas)
	if m.pointer.dragging == nil {
		m.history.endGesture()
	}
}
