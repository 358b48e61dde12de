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

// only returns the hint if it applies, and otherwise an empty one, which the footer leaves out.
func (h hint) only(applies bool) hint {
	if !applies {
		return hint{}
	}
	return h
}

func (h hint) key() string {
	label := h.binding.Help().Key
	if arrows, _, _ := strings.Cut(label, " "); len(arrows) > 1 {
		return arrows
	}
	return label
}

// footer is what a mode says of its keys.
type footer struct {
	optional  []hint // which give way, from the last, when the window is narrow
	essential []hint
	lit       hint // one that a newcomer should notice
}

// usualFooter ends with the keys for help and for quitting. It names each key once.
func usualFooter(k *KeyMap, hints ...hint) footer {
	f := footer{essential: []hint{{k.Help, "help"}, {k.Quit, "quit"}}}
	for _, h := range hints {
		if h.word != "" && !slices.ContainsFunc(f.optional, h.sameKey) {
			f.optional = append(f.optional, h)
		}
	}
	return f
}

func (h hint) sameKey(other hint) bool { return slices.Equal(h.binding.Keys(), other.binding.Keys()) }

// footer returns that of the topmost mode that has one.
func (p *page) footer() (f footer) {
	for _, mode := range p.modes() {
		if f = mode.footer(p); f.essential != nil {
			break
		}
	}
	return f
}

func (p *page) drawFooter(row image.Rectangle) {
	const gap = 2
	g := p.canvas
	x := row.Min.X
	width := func(h hint) int { return g.Width(h.key()+" "+h.word) + gap }
	f := p.footer()
	optional, essential := f.optional, f.essential
	room := row.Dx() + gap
	if tally := p.tally(); tally != "" && p.overlay == nil {
		g.Write(row.Max.X-g.Width(tally), row.Min.Y, tally, chart.Style{Ink: chart.Green})
		room -= g.Width(tally) + gap
		if p.state.task.round != nil || p.window.Width < fullWidth {
			optional = append(optional, essential...) // the count and a round's keys come first
			essential = nil
		}
	}
	for _, h := range essential {
		room -= width(h)
	}
	fitting := 0
	for ; fitting < len(optional) && width(optional[fitting]) <= room; fitting++ {
		room -= width(optional[fitting])
	}
	for _, h := range slices.Concat(optional[:fitting], essential) {
		keyStyle := chart.Style{Bold: true}
		wordStyle := muted
		if h.sameKey(f.lit) {
			keyStyle.Ink = chart.Yellow
			wordStyle.Ink = chart.Yellow
		}
		x = g.Write(g.Write(x, row.Min.Y, h.key(), keyStyle), row.Min.Y, " "+h.word, wordStyle) + gap
	}
}
