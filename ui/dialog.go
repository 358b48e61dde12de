package ui

import (
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

// dialog is a box over the plots: a menu if it has items, and otherwise the help.
type dialog struct {
	title  string
	items  []item
	chosen int // the item, or the help's first row
}

type item struct {
	label, detail string
	do            func()
}

const about = "Two coupled masses snap from A (both up) to D (both down): " +
	"through B (unit 1 first), through C (unit 2 first), or together. Δ is the distance to the walls."

func (m *Model) openHelp() { m.dialog = &dialog{title: "Help"} }

// pressDialog reports whether the dialog used the key. Any other key closes it and acts as usual.
func (m *Model) pressDialog(msg tea.KeyPressMsg) bool {
	k, d := &m.keys, m.dialog
	move := func(direction int) {
		d.chosen += direction
		if len(d.items) > 0 {
			d.chosen = (d.chosen + len(d.items)) % len(d.items)
		}
	}
	if dispatch(msg, action{k.Up, func() { move(-1) }}, action{k.Down, func() { move(1) }}) {
		return true
	}
	m.dialog = nil
	if key.Matches(msg, k.Enter) && len(d.items) > 0 {
		d.items[d.chosen].do()
	}
	return key.Matches(msg, k.Enter, k.Close) || key.Matches(msg, k.Help) && len(d.items) == 0
}

// box draws a centred frame around content of a size, and returns the room for that content.
func (m *Model) box(title string, width, height int) image.Rectangle {
	width, height = min(width+4, m.width), min(height+2, m.height-1)
	r := image.Rect(0, 0, width, height).Add(image.Pt((m.width-width)/2, (m.height-1-height)/3))
	m.grid.Frame(r, title, chart.Style{Ink: chart.Yellow})
	m.targets = []target{{area: m.grid.Bounds(), once: true, point: func(image.Point) { m.dialog = nil }}}
	return image.Rect(r.Min.X+2, r.Min.Y+1, r.Max.X-2, r.Max.Y-1)
}

func (m *Model) drawDialog() {
	g, d := &m.grid, m.dialog
	if len(d.items) == 0 {
		m.drawHelp()
		return
	}
	labels, details := 0, 0
	for _, it := range d.items {
		labels, details = max(labels, g.Width(it.label)), max(details, g.Width(it.detail))
	}
	area := m.box(d.title, max(labels+details+4, g.Width(d.title)), len(d.items))
	for i, it := range d.items {
		y, style := area.Min.Y+i, chart.Style{}
		if i == d.chosen {
			style = chart.Style{Ink: chart.Yellow, Bold: true}
			g.Write(area.Min.X, y, "▸", style)
		}
		g.Write(area.Min.X+2, y, g.Fit(it.label, area.Dx()-2), style)
		g.Write(area.Min.X+labels+4, y, g.Fit(it.detail, area.Dx()-labels-4), chart.Style{Ink: chart.Muted})
		row := image.Rect(area.Min.X, y, area.Max.X, y+1)
		m.targets = append(m.targets, target{area: row, once: true, point: func(image.Point) {
			m.dialog = nil
			it.do()
		}})
	}
}

// drawHelp lists the keys in two columns, or in one that scrolls if the window is narrow.
func (m *Model) drawHelp() {
	const columnWidth, keyWidth = 38, 10
	g := &m.grid
	keys := m.keys
	keys.Suspend.SetEnabled(m.canSuspend())
	columns := keys.FullHelp()
	if m.width < 2*columnWidth+4 {
		columns = [][]key.Binding{slices.Concat(columns...)}
	}
	rows := 0
	for i := range columns {
		columns[i] = slices.DeleteFunc(columns[i], func(b key.Binding) bool { return !b.Enabled() })
		rows = max(rows, len(columns[i]))
	}
	var intro []string
	if len(columns) > 1 && m.height >= fullHeight {
		intro = append(g.Wrap(about, 2*columnWidth), "")
	}
	area := m.box(m.dialog.title, len(columns)*columnWidth, len(intro)+rows)
	for _, line := range intro {
		g.Write(area.Min.X, area.Min.Y, line, chart.Style{})
		area.Min.Y++
	}
	m.dialog.chosen = max(min(m.dialog.chosen, rows-area.Dy()), 0)
	for i, column := range columns {
		for j, b := range column[m.dialog.chosen:min(len(column), m.dialog.chosen+area.Dy())] {
			x, y := area.Min.X+i*columnWidth, area.Min.Y+j
			end := g.Write(x, y, b.Help().Key, chart.Style{Ink: chart.Yellow, Bold: true})
			g.Write(max(x+keyWidth, end+1), y, b.Help().Desc, chart.Style{})
		}
	}
}
