package ui

import (
	"image"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/terminal/safetext"
)

// prompt is the overlay that is a line on which the user types a value.
type prompt struct {
	label, hint string
	accept      func(text string) error
	preview     func(text string) error // if set, shows the effect of each edit
	cancel      func()                  // undoes that
	input       textinput.Model
	selected    bool   // the text was offered, and whatever is typed first replaces it
	text        string // of the input, whose own changes in place
	cursor      int
	words       bool // it takes any letter, so the one that quits does not
}

func newPrompt(label, hint string, accept func(text string) error) *prompt {
	p := &prompt{label: label, hint: hint, accept: accept, cancel: nothing, input: textinput.New()}
	p.input.CharLimit = 256                // holds an order of 64 units
	p.input.KeyMap.Paste.SetEnabled(false) // it would read this machine's clipboard, also for a visitor
	p.input.SetVirtualCursor(false)
	p.input.Focus()
	return p
}

// offer starts the prompt with a text to edit or replace, of up to so many characters.
func (p *prompt) offer(text string, limit int) {
	p.input.CharLimit = limit
	p.input.SetValue(text)
	p.text = p.input.Value()
	p.moveTo(limit)
	p.selected = true
}

func (p *prompt) moveTo(position int) {
	p.input.SetCursor(position)
	p.cursor = p.input.Position()
}

func (p *prompt) edit(msg tea.Msg) {
	if press, isKey := msg.(tea.KeyPressMsg); p.selected && (!isKey || press.Text != "") {
		p.input.Reset()
	}
	p.selected = false
	p.input, _ = p.input.Update(msg)
	p.text = p.input.Value()
	p.cursor = p.input.Position()
}

// finish hands over the text. An empty one changes nothing.
func (p *prompt) finish() error {
	p.cancel()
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
	x = c.Write(x, y, safetext.Text(string(text[first:cursor])), chart.Style{Reverse: p.selected})
	x = c.Write(x, y, string(text[cursor]), chart.Style{Reverse: true})
	x = c.Write(x, y, safetext.Text(string(text[cursor+1:])), chart.Style{})
	c.Write(x+2, y, "("+p.hint+")", muted)
}

func (p *prompt) frozen() overlay { return new(*p) }

// keys leaves the prompt open on a text that is not accepted.
func (p *prompt) keys(m *Model) keyset {
	return keyset{otherwise: func(msg tea.KeyPressMsg) { p.receive(m.desk, msg) }, actions: []action{
		bind(m.keys.Enter, func() {
			if err := p.finish(); err != nil {
				m.notice = err.Error()
				return
			}
			m.uncover()
		}),
		bind(m.keys.Close, func() {
			p.cancel()
			m.uncover()
		}),
	}}
}

func (*prompt) footer(p *page) footer {
	return footer{essential: []hint{{p.keys.Enter, "set"}, {p.keys.Close, "cancel"}}}
}

// receive takes a key or a paste.
func (p *prompt) receive(d *desk, msg tea.Msg) {
	was := p.text
	p.edit(msg)
	if p.preview == nil || p.text == was {
		return
	}
	d.notice = ""
	if err := p.preview(p.text); err != nil && p.text != "" {
		d.notice = err.Error()
	}
}
