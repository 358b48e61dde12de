package ui

import (
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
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
func (p *page) hints() (optional, essential []hint) {
	k := p.keys
	sliders := []hint{{k.Up, "choose"}, {k.Left, "adjust"}}
	last := []hint{{k.Help, "help"}, {k.Quit, "quit"}}
	own := views[p.state.view].hints(k, p.state.setup.Shows(setup.PairDiagram))
	own = slices.DeleteFunc(own, func(h hint) bool {
		return h.word == "unit" && p.state.setup.Units() == 1 || h.word == "plane" && p.state.setup.Units() <= 2
	})
	switch {
	case p.role == following:
		return p.followerHints(), last
	case p.prompt != nil:
		return nil, []hint{{k.Enter, "set"}, {k.Close, "cancel"}}
	case p.dialog != nil && p.dialog.confirm != nil:
		return sliders[:1], []hint{{k.Play, "tick"}, {k.Enter, "start"}, {k.Close, "cancel"}}
	case p.dialog != nil && p.dialog.menu():
		return sliders[:1], []hint{{k.Enter, "confirm"}, {k.Close, "cancel"}}
	case p.dialog != nil:
		if p.dialog.help.hidden(p.window) > 0 {
			optional = []hint{{k.Up, "scroll"}}
		}
		return optional, []hint{{k.Close, "close"}, {k.Quit, "quit"}}
	case p.search != "":
		return []hint{{k.Close, "cancel"}}, last
	case p.state.showsChoices():
		return p.questionHints(), last
	case p.state.live:
		move := []hint{{k.Left, "move the " + handle(p.state.setup)}}
		others := []hint{{k.Hand, "let go"}, {k.Reset, "start again"}, {k.Slower, "speed"}, {k.Play, "replay"}}
		return slices.Concat(move, p.stepHints(), others), last
	case p.state.place.open():
		return slices.Concat(p.stepHints(), sliders[1:], []hint{{k.Tour, "steps"}, {k.Close, "leave"}}, own), last
	case p.state.plots.filled:
		return append([]hint{{k.Fill, "back"}, {k.Focus, "next plot"}, {k.ZoomIn, "zoom"}}, sliders...), last
	case len(p.state.visible(p.window)) == 1 && len(p.state.figures()) > 1:
		sliders = append([]hint{{k.Focus, "next plot"}}, sliders...)
	}
	if p.state.data != nil {
		sliders = append(sliders, hint{k.Fit, "fit"})
	}
	extra := []hint{{k.Ask, "find"}, {k.Fill, "fill"}, {k.ZoomIn, "zoom"}, {k.Undo, "undo"}, {k.Export, "export"}}
	if p.role != local {
		extra[len(extra)-1] = hint{k.Copy, "copy"}
	}
	own = slices.DeleteFunc(own, func(h hint) bool { return h.key() == sliders[0].key() })
	return slices.Concat(sliders, own, extra), append([]hint{{k.Tour, "tour"}}, last...)
}

// stepHints tells how to go on from a step.
func (p *page) stepHints() (hints []hint) {
	if p.role == broadcasting && p.state.task.alone {
		hints = append(hints, hint{p.keys.CallBack, "call back"})
	}
	if p.state.place.open() {
		hints = append(hints, hint{p.keys.Next, "next, back"})
	}
	return hints
}

func (p *page) questionHints() []hint {
	k := p.keys
	leads := p.state.task.round != nil && (p.role == presenter || p.role == broadcasting)
	switch {
	case leads && p.state.asking():
		return []hint{{k.Play, "reveal"}, {k.Basins, "bars"}, {k.Ask, "vote again"}}
	case leads:
		return append(p.stepHints(), hint{k.Basins, "hide bars"}, hint{k.Play, "play"})
	case p.state.asking():
		return []hint{{k.Up, "choose"}, {k.Enter, "guess"}, {k.Next, "skip, back"}, {k.Close, "leave"}}
	}
	return p.stepHints()
}

// followerHints tells what a follower's own keys do, whatever the presenter's are doing.
func (p *page) followerHints() (hints []hint) {
	k := p.keys
	if p.state.asking() && p.ballot.cast {
		return []hint{{k.Up, "choose"}, {k.Enter, "change your vote"}}
	}
	if p.state.asking() {
		return []hint{{k.Up, "choose"}, {k.Enter, "vote"}}
	}
	if p.ownWork {
		hints = append(hints, hint{k.Undo, "your own work"})
	}
	if p.state.live {
		return append(hints, hint{k.Hand, "try it by hand"})
	}
	return append(hints, hint{k.Left, "adjust on your own"}, hint{k.Copy, "copy"})
}

func (p *page) drawFooter(row image.Rectangle) {
	const gap = 2
	g := p.canvas
	x := row.Min.X
	width := func(h hint) int { return g.Width(h.key()+" "+h.word) + gap }
	optional, essential := p.hints()
	room := row.Dx() + gap
	if tally := p.tally(); tally != "" && p.dialog == nil && p.prompt == nil {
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
		if h.word == "tour" && p.newcomer {
			keyStyle.Ink = chart.Yellow // a newcomer should notice it
			wordStyle.Ink = chart.Yellow
		}
		x = g.Write(g.Write(x, row.Min.Y, h.key(), keyStyle), row.Min.Y, " "+h.word, wordStyle) + gap
	}
}
