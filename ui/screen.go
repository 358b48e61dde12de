package ui

import (
	"fmt"
	"image"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
)

const (
	minWidth, minHeight   = 40, 14 // below this there is only a message
	fullWidth, fullHeight = 80, 24 // from here on nothing is left out
	roomyWidth            = 116
	roomyHeight           = 30
	leastPlotRows         = 5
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
	if m.state.setup.Physical() && m.window.Height >= fullHeight {
		m.drawPhysical(indented(bottom(pick(m.window.Width < roomyWidth, 2, 1))))
	}
	m.drawControls(bottom)
	if views[m.state.view].timeline && rest.Dy() > leastPlotRows {
		m.drawTimeline(bottom(1))
	}
	if rest.Max.Y-rest.Min.Y > 1 {
		m.drawPlots(rest, scene)
	}
	if m.dialog != nil {
		m.dialog.draw(&m.canvas, func() { m.dialog = nil })
	}
}

func pick(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

func (m *Model) drawControls(bottom func(rows int) image.Rectangle) {
	if m.window.Width < fullWidth {
		// Three rows scroll over the controls.
		readouts, sliders := bottom(2), bottom(mainSlots)
		readouts.Min.X += pick(m.window.Width > minWidth+symbolColumn, symbolColumn, 0)
		m.drawReadouts(readouts)
		for i := range mainSlots {
			m.drawControl(rowOf(sliders, i), i+max(0, m.sliders.chosen-mainSlots+1))
		}
		return
	}
	split := max(m.window.Width/2-2, m.window.Width*3/5-18)
	if m.sliders.geometry {
		rows := geometryRows
		area := bottom(rows)
		columns := [2]image.Rectangle{area, area}
		columns[0].Max.X, columns[1].Min.X, columns[1].Max.X = split, split, min(m.window.Width, 2*split)
		for i := range 2 * rows {
			m.drawControl(rowOf(columns[i/rows], i%rows), mainSlots+i)
		}
	}
	sliders := bottom(mainSlots)
	readouts := sliders
	sliders.Max.X, readouts.Min.X = split, split+symbolColumn
	for i := range mainSlots {
		m.drawControl(rowOf(sliders, i), i)
	}
	m.drawReadouts(readouts)
}

func (m *Model) drawHeader() {
	g, x := &m.canvas, 0
	tabs, width := make([]string, len(setup.Views)), 0
	for i, v := range setup.Views {
		tabs[i] = " " + m.keys.View.Keys()[i] + " "
		if v == m.state.view || m.window.Width >= fullWidth {
			tabs[i] += views[v].name + " "
		}
		width += len(tabs[i])
	}
	const brand = " snapscope  "
	status, statusStyle := m.status(m.window.Width - width - 1)
	if len(brand)+width+g.Width(status) < m.window.Width {
		x = g.Write(0, 0, brand, chart.Style{Bold: true})
	}
	for i, v := range setup.Views {
		start, style := x, muted
		if v == m.state.view {
			style = chart.Style{Bold: true, Reverse: true}
		}
		x = g.Write(x, 0, tabs[i], style)
		m.canvas.offer(target{
			area: image.Rect(start, 0, x, 1), once: true, point: func(image.Point) { m.state.view = v },
		})
	}
	status = g.Fit(status, m.window.Width-x-1)
	g.Write(m.window.Width-g.Width(status)-1, 0, status, statusStyle)
}

// status returns what ends the header: the preset, or a visitor's role.
func (m *Model) status(room int) (string, chart.Style) {
	s := m.state.setup
	preset, usual := string(s.Preset), s.Preset.Release().Structure
	usual.K12 = s.K12
	if usual != s.Structure {
		preset += ", edited"
	}
	if m.options.Seat != nil {
		fits := func(text string) bool { return m.canvas.Width(text) <= room }
		return m.class.badge(m.keys.Class.Help().Key, preset, fits)
	}
	return preset, muted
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
	if err := m.feed.failure(); m.notice == "" && err != nil {
		return figure.Remedy(err)
	}
	return m.notice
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
		m.tour.draw(&m.canvas, area, m.state.step, scene.Quote)
	default:
		style := faint
		if m.sentence.current {
			style = chart.Style{}
		}
		m.canvas.paragraph(area, m.sentence.text, style)
	}
}
