package ui

import (
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

const (
	helpColumn   = 38
	helpKeyWidth = 10
)

// helpTitles head the groups of [KeyMap.FullHelp].
var helpTitles = [...]string{"Sliders", "Time", "Plots", "Program"}

// help is the dialog that lists the keys in two columns, or in one if the window is narrow.
type help struct {
	about   string
	columns [][]key.Help // a row without a key is a heading
	first   int          // the row to which it is scrolled
}

// helpedModes are those whose keys the help lists. The key that quits is left to the footer.
var helpedModes = []mode{inStep{}, exploring{}}

func newHelp(m *Model) *help {
	keys := *m.keys
	words := m.state.setup.Words()
	keys.Hand.SetHelp(keys.Hand.Help().Key, "take the "+words.Control+", or let go")
	columns := make([][]key.Help, 2)
	for i, group := range keys.FullHelp() {
		column := &columns[i*len(columns)/len(helpTitles)]
		*column = append(*column, key.Help{Desc: helpTitles[i]})
		for _, b := range group {
			if m.works(b, helpedModes) || b.Help() == keys.Suspend.Help() && m.canSuspend() {
				*column = append(*column, b.Help())
			}
		}
	}
	return &help{about: words.About, columns: columns}
}

func (h *help) frozen() overlay { return new(*h) }

func (h *help) scroll(rows int, w Window) {
	last := h.hidden(w)
	h.first = min(max(min(h.first, last)+rows, 0), last)
}

// keys closes the help for any key that does not scroll it.
func (h *help) keys(m *Model) keyset {
	k := m.keys
	return keyset{otherwise: func(tea.KeyPressMsg) { m.uncover() }, actions: []action{
		bind(k.Up, func() { h.scroll(-1, m.window) }),
		bind(k.Down, func() { h.scroll(1, m.window) }),
		bind(k.Home, func() { h.first = 0 }),
		bind(k.End, func() { h.first = h.hidden(m.window) }),
	}}
}

func (h *help) footer(p *page) footer {
	f := footer{essential: []hint{{p.keys.Close, "close"}, {p.keys.Quit, "quit"}}}
	if h.hidden(p.window) > 0 {
		f.optional = []hint{{p.keys.Up, "scroll"}}
	}
	return f
}

func (h *help) layout(w Window, theme chart.Theme) (intro []string, columns [][]key.Help, rows int) {
	columns = h.columns
	if w.Width < 2*helpColumn+4 {
		columns = [][]key.Help{slices.Concat(columns...)}
	} else if w.Height >= fullHeight {
		intro = theme.Wrap(h.about, 2*helpColumn)
	}
	for _, column := range columns {
		rows = max(rows, len(column))
	}
	return intro, columns, rows
}

// hidden returns the number of rows that do not fit.
func (h *help) hidden(w Window) int {
	intro, _, rows := h.layout(w, chart.Theme{ASCII: true}) // in which the text is longest
	return max(len(intro)+rows-boxRows(w), 0)
}

func (h *help) draw(c *canvas) {
	intro, columns, rows := h.layout(Window{c.Bounds().Dx(), c.Bounds().Dy()}, c.Theme)
	area := box(c, "Help", len(columns)*helpColumn, len(intro)+rows)
	for _, line := range intro {
		c.Write(area.Min.X, area.Min.Y, line, chart.Style{})
		area.Min.Y++
	}
	first := min(h.first, rows-area.Dy())
	for i, column := range columns {
		for j, row := range column[min(first, len(column)):min(first+area.Dy(), len(column))] {
			x, y := area.Min.X+i*helpColumn, area.Min.Y+j
			if row.Key == "" {
				c.Fill(image.Rect(x, y, min(x+helpColumn-2, area.Max.X), y+1), "─", faint)
				c.Write(x, y, row.Desc+" ", muted)
				continue
			}
			end := c.Write(x, y, row.Key, highlight)
			start := max(x+helpKeyWidth, end+1)
			c.Write(start, y, c.Fit(row.Desc, x+helpColumn-start), chart.Style{})
		}
	}
}
