package ui

import (
	"fmt"
	"image"
	"strings"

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
	if m.hold == 0 || m.frame == "" {
		m.frame = m.render()
	}
	return tea.View{Content: m.frame, AltScreen: true, MouseMode: tea.MouseModeCellMotion}
}

// draw lays the screen out from its edges inwards, and gives the plots what is left.
func (m *Model) draw() {
	m.grid.Reset(m.width, m.height, m.theme)
	m.targets = m.targets[:0]
	rest, scene := m.grid.Bounds(), m.scene()
	if m.width < minWidth || m.height < minHeight {
		const tooSmall = "Window too small: snapscope needs %d×%d. Press %s to quit."
		m.paragraph(rest, fmt.Sprintf(tooSmall, minWidth, minHeight, m.keys.Quit.Help().Key), chart.Style{})
		return
	}
	bottom := func(rows int) image.Rectangle {
		rest.Max.Y -= rows
		return image.Rect(0, rest.Max.Y, m.width, rest.Max.Y+rows)
	}
	indented := func(r image.Rectangle) image.Rectangle {
		return image.Rect(r.Min.X+symbolColumn, r.Min.Y, r.Max.X-symbolColumn, r.Max.Y)
	}
	if !m.filled {
		m.drawHeader()
		rest.Min.Y++
	}
	m.drawFooter(indented(bottom(1)))
	m.drawMessage(indented(bottom(m.messageRows())), scene)
	if m.height >= roomyHeight && !m.filled {
		bottom(1)
	}
	if m.state.setup.Physical() && m.height >= fullHeight {
		m.drawPhysical(indented(bottom(pick(m.width < roomyWidth, 2, 1))))
	}
	m.drawControls(bottom)
	if m.view().timeline && rest.Dy() > leastPlotRows {
		m.drawTimeline(bottom(1))
	}
	if rest.Max.Y-rest.Min.Y > 1 {
		m.drawPlots(rest, scene)
	}
	if m.dialog != nil {
		m.drawDialog()
	}
}

func pick(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

func (m *Model) drawControls(bottom func(rows int) image.Rectangle) {
	row := func(r image.Rectangle, i int) image.Rectangle {
		return image.Rect(r.Min.X, r.Min.Y+i, r.Max.X, r.Min.Y+i+1)
	}
	if m.width < fullWidth {
		// Three rows scroll over the controls.
		readouts, sliders := bottom(2), bottom(mainSliders)
		readouts.Min.X += pick(m.width > minWidth+symbolColumn, symbolColumn, 0)
		m.drawReadouts(readouts)
		for i := range mainSliders {
			m.drawControl(row(sliders, i), i+max(0, m.chosen-mainSliders+1))
		}
		return
	}
	split := max(m.width/2-2, m.width*3/5-18)
	if m.geometry {
		rows := (len(controls) - mainSliders) / 2
		area := bottom(rows)
		columns := [2]image.Rectangle{area, area}
		columns[0].Max.X, columns[1].Min.X, columns[1].Max.X = split, split, min(m.width, 2*split)
		for i := range 2 * rows {
			m.drawControl(row(columns[i/rows], i%rows), mainSliders+i)
		}
	}
	sliders := bottom(mainSliders)
	readouts := sliders
	sliders.Max.X, readouts.Min.X = split, split+symbolColumn
	for i := range mainSliders {
		m.drawControl(row(sliders, i), i)
	}
	m.drawReadouts(readouts)
}

func (m *Model) drawHeader() {
	g, x := &m.grid, 0
	tabs, width := make([]string, len(setup.Views)), 0
	for i, v := range setup.Views {
		tabs[i] = " " + m.keys.View.Keys()[i] + " "
		if v == m.state.view || m.width >= fullWidth {
			tabs[i] += views[v].name + " "
		}
		width += len(tabs[i])
	}
	const brand = " snapscope  "
	status, statusStyle := m.status(m.width - width - 1)
	if len(brand)+width+g.Width(status) < m.width {
		x = g.Write(0, 0, brand, chart.Style{Bold: true})
	}
	for i, v := range setup.Views {
		start, style := x, chart.Style{Ink: chart.Muted}
		if v == m.state.view {
			style = chart.Style{Bold: true, Reverse: true}
		}
		x = g.Write(x, 0, tabs[i], style)
		m.targets = append(m.targets, target{
			area: image.Rect(start, 0, x, 1), once: true, point: func(image.Point) { m.state.view = v },
		})
	}
	status = g.Fit(status, m.width-x-1)
	g.Write(m.width-g.Width(status)-1, 0, status, statusStyle)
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
		return m.classStatus(preset, room)
	}
	return preset, chart.Style{Ink: chart.Muted}
}

func (m *Model) messageRows() int {
	rows := pick(m.height < minHeight+3, 1, 2)
	switch {
	case m.state.step > 0:
		rows = m.lessonRows()
	case m.filled:
		rows = 0
	}
	if text := m.alert(); text != "" {
		lines := min(len(m.grid.Wrap(text, m.width-2*symbolColumn)), m.height/4)
		rows = max(rows, lines+pick(m.typing != nil, 1, 0))
	}
	return max(rows, pick(m.typing != nil, 1, 0))
}

// alert returns what must be said before anything else, if there is something.
func (m *Model) alert() string {
	if err := m.failure(); m.notice == "" && err != nil {
		return figure.Remedy(err)
	}
	return m.notice
}

func (m *Model) drawMessage(area image.Rectangle, scene *figure.Scene) {
	if m.typing != nil {
		m.drawTyping(area)
		area.Min.Y++
	}
	switch alert := m.alert(); {
	case alert != "":
		m.paragraph(area, alert, chart.Style{Ink: chart.Yellow})
	case m.typing != nil:
	case m.state.step > 0:
		m.drawLesson(area, scene)
	default:
		style := chart.Style{Ink: chart.Faint} // the last sentence stays, dimmed, until there is a new one
		if sentence := m.view().say(scene); sentence != "" {
			m.sentence, style = sentence, chart.Style{}
		}
		m.paragraph(area, m.sentence, style)
	}
}

func (m *Model) paragraph(area image.Rectangle, text string, style chart.Style) {
	lines := m.grid.Wrap(text, area.Dx())
	for i := range min(len(lines), area.Dy()) {
		if i == area.Dy()-1 {
			lines[i] = m.grid.Fit(strings.Join(lines[i:], " "), area.Dx())
		}
		m.grid.Write(area.Min.X, area.Min.Y+i, lines[i], style)
	}
}
