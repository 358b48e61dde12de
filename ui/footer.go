package ui

import (
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"snapscope/internal/chart"
)

// hint is a binding with the one word that the footer has room for.
type hint struct {
	binding key.Binding
	word    string
}

func (h hint) key() string {
	label := h.binding.Help().Key
	if arrows, _, _ := strings.Cut(label, " "); len(arrows) > 1 {
		return arrows
	}
	return label
}

// hints returns the footer's entries: those that give way when it is narrow, and those that stay.
func (m *Model) hints() (optional, essential []hint) {
	k := &m.keys
	sliders, last := []hint{{k.Up, "choose"}, {k.Left, "adjust"}}, []hint{{k.Help, "help"}, {k.Quit, "quit"}}
	own := views[m.state.view].hints(k, m.state.setup.Units() == 2)
	switch {
	case m.prompt != nil:
		return nil, []hint{{k.Enter, "set"}, {k.Close, "cancel"}}
	case m.dialog != nil && m.dialog.confirm != nil:
		return sliders[:1], []hint{{k.Play, "tick"}, {k.Enter, "start"}, {k.Close, "cancel"}}
	case m.dialog != nil && m.dialog.menu():
		return sliders[:1], []hint{{k.Enter, "confirm"}, {k.Close, "cancel"}}
	case m.dialog != nil:
		if m.dialog.help.hidden(m.window) > 0 {
			optional = []hint{{k.Up, "scroll"}}
		}
		return optional, []hint{{k.Close, "close"}, {k.Quit, "quit"}}
	case m.search.active():
		return []hint{{k.Close, "cancel"}}, last
	case m.state.live:
		walls := []hint{{k.Left, "move the walls"}, {k.Hand, "let go"}, {k.Reset, "start again"}, {k.Slower, "speed"}}
		return append(walls, hint{k.Play, "replay"}), last
	case m.state.step > 0:
		return slices.Concat([]hint{{k.Next, "next, back"}, {k.Close, "leave"}}, sliders[1:], own), last
	case m.plots.filled:
		return append([]hint{{k.Fill, "back"}, {k.Focus, "next plot"}, {k.ZoomIn, "zoom"}}, sliders...), last
	case len(m.visible()) == 1 && len(m.state.figures()) > 1:
		sliders = append([]hint{{k.Focus, "next plot"}}, sliders...)
	}
	if m.state.data != nil {
		sliders = append(sliders, hint{k.Fit, "fit"})
	}
	extra := []hint{{k.Ask, "find"}, {k.Fill, "fill"}, {k.ZoomIn, "zoom"}, {k.Undo, "undo"}, {k.Export, "export"}}
	if m.options.Seat != nil {
		extra[len(extra)-1] = hint{k.Copy, "copy"}
	}
	own = slices.DeleteFunc(own, func(h hint) bool { return h.key() == sliders[0].key() })
	return slices.Concat(sliders, own, extra), append([]hint{{k.Tour, "tour"}}, last...)
}

func (m *Model) drawFooter(row image.Rectangle) {
	const gap = 2
	g, x := &m.canvas, row.Min.X
	width := func(h hint) int { return g.Width(h.key()+" "+h.word) + gap }
	optional, essential := m.hints()
	room := row.Dx() + gap
	for _, h := range essential {
		room -= width(h)
	}
	fitting := 0
	for ; fitting < len(optional) && width(optional[fitting]) <= room; fitting++ {
		room -= width(optional[fitting])
	}
	for _, h := range slices.Concat(optional[:fitting], essential) {
		keyStyle, wordStyle := chart.Style{Bold: true}, muted
		if h.word == "tour" && m.history.empty() {
			keyStyle.Ink, wordStyle.Ink = chart.Yellow, chart.Yellow // a newcomer should notice it
		}
		x = g.Write(g.Write(x, row.Min.Y, h.key(), keyStyle), row.Min.Y, " "+h.word, wordStyle) + gap
	}
}
