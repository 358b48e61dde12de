package ui

import (
	"fmt"
	"image"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

const (
	minWidth, minHeight   = 40, 14 // below this there is only a message
	fullWidth, fullHeight = 80, 24 // from here on nothing is left out
	roomyWidth            = 116
	roomyHeight           = 30
	leastPlotRows         = 5
	leastOtherRows        = 7 // for the header, the footer and a step of a lesson
)

// View implements [tea.Model].
func (m *Model) View() tea.View {
	if !m.feed.waiting || m.canvas.frame == "" {
		m.canvas.frame = m.render()
	}
	return tea.View{Content: m.canvas.frame, AltScreen: true, MouseMode: tea.MouseModeCellMotion}
}

// draw lays the screen out from its edges inwards, and gives the plots what is left.
func (m *Model) draw() {
	m.canvas.clear(m.window, m.theme)
	rest, scene := m.canvas.Bounds(), m.scene()
	if m.window.Width < minWidth || m.window.Height < minHeight {
		const tooSmall = "Window too small: snapscope needs %d×%d. Press %s to quit."
		m.canvas.paragraph(rest, fmt.Sprintf(tooSmall, minWidth, minHeight, m.keys.Quit.Help().Key), chart.Style{})
		return
	}
	bottom := func(rows int) image.Rectangle {
		rest.Max.Y -= rows
		return image.Rect(0, rest.Max.Y, m.window.Width, rest.Max.Y+rows)
	}
	indented := func(r image.Rectangle) image.Rectangle {
		return image.Rect(r.Min.X+symbolColumn, r.Min.Y, r.Max.X-symbolColumn, r.Max.Y)
	}
	if !m.plots.filled {
		m.drawHeader()
		rest.Min.Y++
	}
	m.drawFooter(indented(bottom(1)))
	m.drawMessage(indented(bottom(m.messageRows())), scene)
	if m.window.Height >= roomyHeight && !m.plots.filled {
		bottom(1)
	}
	numbers := readouts{Scene: scene, canvas: &m.canvas, driven: m.state.driven()}
	if m.state.setup.Physical() && m.window.Height >= fullHeight {
		numbers.drawPhysical(indented(bottom(pick(m.window.Width < roomyWidth && !numbers.driven, 2, 1))))
	}
	m.drawControls(bottom, numbers)
	if m.state.live {
		m.drawWalls(bottom(1), scene)
	} else if m.showsTimeline() && rest.Dy() > leastPlotRows {
		m.drawTimeline(bottom(1))
	}
	if rest.Max.Y-rest.Min.Y > 1 {
		m.drawPlots(rest, scene)
	}
	if m.dialog != nil {
		m.dialog.draw(&m.canvas, func() { m.dialog = nil })
	}
}

// showsTimeline spares the Memory view's plots that row in a low window, until it is used.
func (m *Model) showsTimeline() bool {
	s := m.state
	return views[s.view].plays && (s.view != setup.Memory || s.playhead.moved || m.window.Height >= roomyHeight)
}

func pick(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

func (m *Model) messageRows() int {
	rows := pick(m.window.Height < minHeight+3, 1, 2)
	switch {
	case m.state.step > 0:
		rows = m.tour.rows(&m.canvas, m.state.step)
	case m.plots.filled:
		rows = 0
	}
	if text := m.alert(); text != "" {
		lines := min(len(m.canvas.Wrap(text, m.window.Width-2*symbolColumn)), m.window.Height/4)
		rows = max(rows, lines+pick(m.prompt != nil, 1, 0))
	}
	return max(rows, pick(m.prompt != nil, 1, 0))
}

// alert returns what must be said before anything else, if there is something.
func (m *Model) alert() string {
	switch {
	case m.notice != "":
		return m.notice
	case m.search.active():
		return m.search.status()
	case m.feed.failure() != nil:
		return figure.Remedy(m.feed.failure())
	}
	return ""
}

func (m *Model) drawMessage(area image.Rectangle, scene *figure.Scene) {
	if m.prompt != nil {
		m.prompt.draw(&m.canvas, area)
		area.Min.Y++
	}
	switch alert := m.alert(); {
	case alert != "":
		m.canvas.paragraph(area, alert, warning)
	case m.prompt != nil:
	case m.state.step > 0:
		m.tour.draw(&m.canvas, area, m.state.step, scene)
	default:
		style := faint
		if m.sentence.current {
			style = chart.Style{}
		}
		m.canvas.paragraph(area, m.sentence.text, style)
	}
}
