// Package paint sends a terminal the cells that have changed, as soon as they have.
package paint

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// Painter turns frames into the bytes that take a terminal from one to the next. It
// reads them as chart.Grid writes them: each row starts in the plain style, and each
// escape sequence selects a whole style. The zero value starts by erasing the screen.
type Painter struct {
	rows     []string // on the terminal
	out      []byte
	style    string // the terminal's, empty for plain
	old, new []cell
}

type cell struct{ text, style string }

// plainStyle is the sequence with which a grid returns to the plain style.
var plainStyle = ansi.Style{}.Reset().String()

// Paint returns bytes that are valid until the next call.
func (p *Painter) Paint(frame string) []byte {
	p.out = p.out[:0]
	rows := strings.Split(frame, "\n")
	if len(rows) != len(p.rows) {
		p.out = append(p.out, ansi.ResetStyle+ansi.EraseEntireScreen...)
		p.rows = make([]string, len(rows))
	}
	for y, row := range rows {
		if row != p.rows[y] {
			p.paintRow(y, p.rows[y], row)
		}
	}
	p.rows = rows
	p.use("")
	return p.out
}

func (p *Painter) paintRow(y int, before, after string) {
	var oldNarrow, newNarrow bool
	p.old, oldNarrow = cells(p.old[:0], before)
	p.new, newNarrow = cells(p.new[:0], after)
	if !oldNarrow || !newNarrow {
		// Terminals disagree on the columns of such a row, so it is written whole.
		p.move(0, y)
		p.use("")
		p.out = append(append(p.out, ansi.EraseLineRight...), after...)
		return
	}
	cursor := -1 // its column, once it is in this row
	reach := func(x int) {
		switch {
		case cursor < 0:
			p.move(x, y)
		case cursor < x:
			p.out = append(strconv.AppendInt(append(p.out, "\x1b["...), int64(x-cursor), 10), 'C')
		}
	}
	for x, c := range p.new {
		old := cell{text: " "}
		if x < len(p.old) {
			old = p.old[x]
		}
		if c != old {
			reach(x)
			p.use(c.style)
			p.out = append(p.out, c.text...)
			cursor = x + 1
		}
	}
	if len(p.new) < len(p.old) {
		reach(len(p.new))
		p.use("")
		p.out = append(p.out, ansi.EraseLineRight...)
	}
}

func (p *Painter) move(x, y int) {
	p.out = strconv.AppendInt(append(p.out, "\x1b["...), int64(y+1), 10)
	p.out = append(strconv.AppendInt(append(p.out, ';'), int64(x+1), 10), 'H')
}

func (p *Painter) use(style string) {
	switch style {
	case p.style:
	case "":
		p.out = append(p.out, ansi.ResetStyle...)
	default:
		p.out = append(p.out, style...)
	}
	p.style = style
}

// cells appends those of a row, and reports whether all its characters are narrow.
func cells(to []cell, row string) ([]cell, bool) {
	style := ""
	for row != "" {
		r, n := utf8.DecodeRuneInString(row)
		switch {
		case r == ansi.ESC:
			n = strings.IndexByte(row, 'm') + 1
			if n == 0 {
				return to, false
			}
			style = row[:n]
			if style == plainStyle {
				style = ""
			}
		case narrow(r):
			to = append(to, cell{row[:n], style})
		default:
			return to, false
		}
		row = row[n:]
	}
	return to, true
}

// narrow reports whether r is in one of the blocks, which plots and labels use, whose
// characters take one column and never join a neighbour.
func narrow(r rune) bool {
	within := func(first, last rune) bool { return first <= r && r <= last }
	return within(' ', '~') || within(0x2800, 0x28ff) || // braille
		within(0x2500, 0x25fc) || // boxes, blocks and shapes
		within(0xae, 0x2ff) || within(0x391, 0x3c9) || // Latin and Greek
		within(0x2010, 0x2027) || within(0x2070, 0x209c) || // punctuation, and raised and lowered signs
		within(0x2190, 0x22ff) // arrows and mathematics
}
