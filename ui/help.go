package ui

import (
	"slices"

	"charm.land/bubbles/v2/key"

	"snapscope/internal/chart"
)

const (
	about = "Two masses snap from A (both up) to D (both down) via B (unit 1 first), " +
		"via C (unit 2 first) or together. Δ is the distance to the walls."

	helpColumn, helpKeyWidth = 38, 10
)

// help lists the keys in two columns, or in one if the window is narrow.
type help [][]key.Binding

func newHelp(keys KeyMap) help {
	columns := keys.FullHelp()
	for i := range columns {
		columns[i] = slices.DeleteFunc(columns[i], func(b key.Binding) bool { return !b.Enabled() })
	}
	return columns
}

func (h help) layout(w Window, theme chart.Theme) (intro []string, columns help, rows int) {
	columns = h
	if w.Width < 2*helpColumn+4 {
		columns = help{slices.Concat(h...)}
	} else if w.Height >= fullHeight {
		intro = append(theme.Wrap(about, 2*helpColumn), "")
	}
	for _, column := range columns {
		rows = max(rows, len(column))
	}
	return intro, columns, rows
}

// hidden returns the number of rows that do not fit.
func (h help) hidden(w Window) int {
	intro, _, rows := h.layout(w, chart.Theme{ASCII: true}) // in which the text is longest
	return max(len(intro)+rows-boxRows(w), 0)
}

func (h help) draw(c *canvas, title string, first int) {
	intro, columns, rows := h.layout(Window{c.Bounds().Dx(), c.Bounds().Dy()}, c.Theme)
	area := box(c, title, len(columns)*helpColumn, len(intro)+rows)
	for _, line := range intro {
		c.Write(area.Min.X, area.Min.Y, line, chart.Style{})
		area.Min.Y++
	}
	first = min(first, rows-area.Dy())
	for i, column := range columns {
		for j, b := range column[min(first, len(column)):min(first+area.Dy(), len(column))] {
			x, y := area.Min.X+i*helpColumn, area.Min.Y+j
			end := c.Write(x, y, b.Help().Key, highlight)
			c.Write(max(x+helpKeyWidth, end+1), y, b.Help().Desc, chart.Style{})
		}
	}
}

func (m *Model) openHelp() {
	keys := m.keys
	keys.Suspend.SetEnabled(m.canSuspend())
	m.dialog = &dialog{title: "Help", help: newHelp(keys)}
}
