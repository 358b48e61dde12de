package ui

import (
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

const (
	helpColumn   = 38
	helpKeyWidth = 10
	wordWidth    = 13
)

// helpTitles head the groups of [KeyMap.FullHelp].
var helpTitles = [...]string{"Sliders", "Time", "Plots", "Program"}

// help is the dialog that lists the keys that work, in two columns or in one if the window is narrow.
// Its other page explains the words.
type help struct {
	columns [][]key.Help // a row without a key is a heading
	about   string
	words   []key.Help
	onWords bool
	first   int // the row to which it is scrolled
}

// newHelp leaves the key that quits to the footer.
func newHelp(m *Model) *help {
	columns := make([][]key.Help, 2)
	for i, group := range m.keys.FullHelp() {
		var rows []key.Help
		for _, b := range group {
			if row, works := m.works(b, m.sight().modes()); works && row.Desc != "" {
				rows = append(rows, row)
			} else if b.Help() == m.keys.Suspend.Help() && m.canSuspend() {
				rows = append(rows, b.Help())
			}
		}
		if column := &columns[i*len(columns)/len(helpTitles)]; rows != nil {
			*column = slices.Concat(*column, []key.Help{{Desc: helpTitles[i]}}, rows)
		}
	}
	return &help{columns: columns, about: m.state.setup.Words().About, words: glossary(m.state.setup.Words())}
}

func glossary(w setup.Words) []key.Help {
	return []key.Help{
		{Key: "Δ", Desc: w.Delta},
		{Key: "rate", Desc: "how fast Δ grows; at the critical rate, two units snap together"},
		{Key: "fold", Desc: "the Δ at which a state of rest vanishes: the paper's Δc"},
		{Key: "snap", Desc: "the sudden jump that follows a fold; it comes at Δsnap"},
		{Key: "delay", Desc: "how much further Δ has grown by then: Δsnap less the fold"},
		{Key: "quasi-static", Desc: "so slow that there is no delay"},
		{Key: "A B C D", Desc: "states: none has snapped (A), only 1 (B), only 2 (C), both (D)"},
		{Key: "A→B→D", Desc: "a pathway: the states that a release rests in"},
		{Key: "u d", Desc: "a letter for each unit: " + w.Letters},
		{Key: "1+2>3", Desc: "an order: units 1 and 2 snap together, and then unit 3"},
	}
}

func (h *help) frozen() overlay { return new(*h) }

func (h *help) scroll(rows int, w Window) {
	last := h.hidden(w)
	h.first = min(max(min(h.first, last)+rows, 0), last)
}

// keys closes the help for any key that does not scroll it or turn its page.
func (h *help) keys(m *Model) keyset {
	k := m.keys
	return keyset{otherwise: func(tea.KeyPressMsg) { m.uncover() }, actions: []action{
		bind(k.Focus, func() { h.onWords, h.first = !h.onWords, 0 }),
		bind(k.Up, func() { h.scroll(-1, m.window) }),
		bind(k.Down, func() { h.scroll(1, m.window) }),
		bind(k.Home, func() { h.first = 0 }),
		bind(k.End, func() { h.first = h.hidden(m.window) }),
	}}
}

func (h *help) footer(p *page) footer {
	f := footer{essential: []hint{{p.keys.Close, "close"}, {p.keys.Quit, "quit"}}}
	f.lit = hint{p.keys.Focus, "words"}
	if h.onWords {
		f.lit.word = "keys"
	}
	f.optional = []hint{f.lit}
	if h.hidden(p.window) > 0 {
		f.optional = append(f.optional, hint{p.keys.Up, "scroll"})
	}
	return f
}

// layout returns the page's columns, the room of each, and how much of that its keys take.
func (h *help) layout(w Window, theme chart.Theme) (columns [][]key.Help, width, keyWidth int) {
	switch {
	case h.onWords:
		width = min(2*helpColumn, w.Width-4)
		var rows []key.Help
		for _, word := range append([]key.Help{{Key: "the model", Desc: h.about}}, h.words...) {
			for _, line := range theme.Wrap(word.Desc, width-wordWidth) {
				rows = append(rows, key.Help{Key: word.Key, Desc: line})
				word.Key = " "
			}
		}
		return [][]key.Help{rows}, width, wordWidth
	case w.Width < 2*helpColumn+4:
		return [][]key.Help{slices.Concat(h.columns...)}, helpColumn, helpKeyWidth
	}
	return h.columns, helpColumn, helpKeyWidth
}

func rowsOf(columns [][]key.Help) int { return max(len(columns[0]), len(columns[len(columns)-1])) }

// hidden returns the number of rows that do not fit.
func (h *help) hidden(w Window) int {
	columns, _, _ := h.layout(w, chart.Theme{ASCII: true}) // in which the text is longest
	return max(rowsOf(columns)-boxRows(w), 0)
}

func (h *help) draw(c *canvas) {
	columns, width, keyWidth := h.layout(Window{c.Bounds().Dx(), c.Bounds().Dy()}, c.Theme)
	title := "Help: the keys that work now"
	if h.onWords {
		title = "Help: the words"
	}
	area := box(c, title, len(columns)*width, rowsOf(columns))
	first := min(h.first, rowsOf(columns)-area.Dy())
	for i, column := range columns {
		for j, row := range column[min(first, len(column)):min(first+area.Dy(), len(column))] {
			x, y := area.Min.X+i*width, area.Min.Y+j
			if row.Key == "" {
				c.Fill(image.Rect(x, y, min(x+width-2, area.Max.X), y+1), "─", faint)
				c.Write(x, y, row.Desc+" ", muted)
				continue
			}
			end := c.Write(x, y, row.Key, highlight)
			start := max(x+keyWidth, end+1)
			c.Write(start, y, c.Fit(row.Desc, x+width-start), chart.Style{})
		}
	}
}
