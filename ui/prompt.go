package ui

import (
	"image"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/terminal/safetext"
)

// prompt is a line on which the user types a value.
type prompt struct {
	label, hint string
	accept      func(text string) error
	input       textinput.Model
	text        string // of the input, whose own changes in place
	cursor      int
	words       bool // it takes any letter, so the one that quits does not
}

func newPrompt(label, hint string, accept func(text string) error) *prompt {
	p := &prompt{label: label, hint: hint, accept: accept, input: textinput.New()}
	p.input.CharLimit = 256                // holds an order of 64 units
	p.input.KeyMap.Paste.SetEnabled(false) // it would read this machine's clipboard, also for a visitor
	p.input.SetVirtualCursor(false)
	p.input.Focus()
	return p
}

func (p *prompt) edit(msg tea.Msg) {
	p.input, _ = p.input.Update(msg)
	p.text = p.input.Value()
	p.cursor = p.input.Position()
}

// finish hands over the text. An empty one changes nothing.
func (p *prompt) finish() error {
	if p.text != "" {
		return p.accept(p.text)
	}
	return nil
}

func (p *prompt) draw(c *canvas, row image.Rectangle) {
	text := []rune(p.text + " ")
	cursor := p.cursor
	y := row.Min.Y
	x := c.Write(row.Min.X, y, p.label+" = ", highlight)
	first := min(max(cursor+1-(row.Max.X-x), 0), cursor) // a long text scrolls
	x = c.Write(x, y, safetext.Text(string(text[first:cursor])), chart.Style{})
	x = c.Write(x, y, string(text[cursor]), chart.Style{Reverse: true})
	x = c.Write(x, y, safetext.Text(string(text[cursor+1:])), chart.Style{})
	c.Write(x+2, y, "("+p.hint+")", muted)
}

func (m *Model) pressPrompt(msg tea.KeyPressMsg) {
	finish := func() {
		if err := m.prompt.finish(); err != nil {
			m.notice = err.Error()
			return
		}
		m.prompt = nil
	}
	if !dispatch(msg, action{m.keys.Enter, finish}, action{m.keys.Close, func() { m.prompt = nil }}) {
		m.prompt.edit(msg)
	}
}
