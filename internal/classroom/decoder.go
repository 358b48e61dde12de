package classroom

import (
	"bytes"
	"regexp"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
)

const (
	// maxSequence is longer than any key, mouse report or answer that the explorer asks for.
	maxSequence = 128
	// maxPaste is more than any field takes.
	maxPaste = 1024
)

// sequenceTail matches the commonest sequences after their Esc byte.
var sequenceTail = regexp.MustCompile(`^(\[[0-9<A-DFH]|O[A-DFH]|\]11;)`)

// decoder turns a terminal's bytes into events, wherever the line has cut them. The
// explorer has no keys with Alt, so Esc before a key is always two keys.
type decoder struct {
	parser   uv.EventDecoder
	pending  []byte
	released bool   // the last byte was an Esc that has been passed on as the key
	paste    []byte // nil outside a paste
}

// holdsEscape reports whether only time can tell the Esc key from the start of a sequence.
func (d *decoder) holdsEscape() bool { return d.paste == nil && string(d.pending) == "\x1b" }

func (d *decoder) releaseEscape() []uv.Event {
	d.pending, d.released = nil, true
	return []uv.Event{uv.KeyPressEvent{Code: uv.KeyEscape}}
}

func (d *decoder) add(chunk []byte) (events []uv.Event) {
	if d.released && sequenceTail.Match(chunk) {
		d.pending = []byte{ansi.ESC}
	}
	d.pending, d.released = append(d.pending, chunk...), false
	for n := tokenLength(d.pending); n > 0; n = tokenLength(d.pending) {
		if event := d.decode(d.pending[:n]); event != nil {
			events = append(events, event)
		}
		d.pending = d.pending[n:]
	}
	return events
}

func (d *decoder) decode(token []byte) uv.Event {
	if token[0] != ansi.ESC && !utf8.Valid(token) || token[0] == ansi.ESC && len(token) == 2 {
		return nil // not UTF-8, or a sequence that was broken off at once
	}
	_, event := d.parser.Decode(token)
	switch e := event.(type) {
	case uv.PasteStartEvent:
		d.paste = []byte{}
	case uv.PasteEndEvent:
		event, d.paste = uv.PasteEvent{Content: string(d.paste)}, nil
	case uv.KeyPressEvent:
		// The end of a paste may never come, so ctrl+c stays a key.
		if d.paste == nil || e.MatchString("ctrl+c") {
			return e
		}
		if len(d.paste) < maxPaste && token[0] != ansi.ESC {
			d.paste = append(d.paste, token...)
		}
		return nil
	}
	return event
}

// tokenLength returns the length of the first character or sequence, or 0 if more of it
// is to come. A control character breaks a sequence off, so none swallows ctrl+c.
func tokenLength(b []byte) int {
	switch {
	case !utf8.FullRune(b) || string(b) == "\x1b":
		return 0
	case b[0] != ansi.ESC:
		_, n := utf8.DecodeRune(b)
		return n
	case b[1] != '[' && b[1] != 'O' && b[1] != ']':
		return 1
	}
	for n := 3; n <= len(b); n++ {
		last := b[n-1]
		switch {
		case b[1] == ']' && (last == ansi.BEL || bytes.HasSuffix(b[:n], []byte("\x1b\\"))):
			return n
		case b[1] == ']' && last == ansi.ESC && (n == len(b) || b[n] == '\\'):
		case last < ' ' || n > maxSequence:
			return n - 1
		case ends(b[:n]):
			return n
		}
	}
	return 0
}

// ends reports whether a sequence is whole, by ECMA-48 and the exceptions that terminals make.
func ends(b []byte) bool {
	last := b[len(b)-1]
	switch string(b[1:3]) {
	case "[M": // xterm's old mouse report
		return len(b) == 6
	case "[[": // the Linux console's F1 to F5
		return len(b) == 4
	}
	if b[1] == ']' { // an answer starts with its number
		return b[2] < '0' || b[2] > '9'
	}
	return last >= '@' || last == '$' && b[2] != '?' // rxvt ends shifted keys in $
}
