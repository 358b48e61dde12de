package classroom

import (
	"bytes"
	"regexp"
	"time"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/terminal/interrupt"
)

const (
	// maxSequence is longer than any key, mouse report or answer that the explorer asks for.
	maxSequence = 128
	// maxPaste is more than any field takes.
	maxPaste = 4096
	// escapeWait is how long Esc, or Alt with [, ] or O, waits to become a sequence. It outlasts
	// a TCP retransmission, which takes about 200 ms.
	escapeWait = 300 * time.Millisecond
	// sequenceWait is how long a sequence that is well under way waits for its end.
	sequenceWait = 2 * time.Second
)

// sequenceTails match the rest of the commonest sequences, by the start that timed out.
// None matches a single key.
var sequenceTails = map[string]*regexp.Regexp{
	"\x1b":  regexp.MustCompile(`^(\[[0-9<A-DFH]|O[A-DFH]|\]11;)`),
	"\x1b[": regexp.MustCompile(`^(<[0-9]|[0-9]+[;~])`),
	"\x1b]": regexp.MustCompile(`^11;`),
}

// decoder turns a terminal's bytes into events, wherever the line has cut them. The
// explorer has no keys with Alt, so Esc before a key is always two keys.
type decoder struct {
	parser   uv.EventDecoder
	pending  []byte
	released []byte // the last bytes, if they timed out
	paste    []byte // nil outside a paste
}

// patience returns how long to wait for the rest of a sequence, or 0 if none has begun.
// Only time can tell the start of one from keys.
func (d *decoder) patience() time.Duration {
	switch {
	case d.paste != nil || len(d.pending) == 0:
		return 0
	case d.pending[0] == ansi.ESC && len(d.pending) <= 2:
		return escapeWait
	}
	return sequenceWait
}

// timeOut gives up on the sequence that has begun. An Esc that is alone is that key.
func (d *decoder) timeOut() []uv.Event {
	d.released = d.pending
	d.pending = nil
	if string(d.released) != "\x1b" {
		return nil
	}
	return []uv.Event{uv.KeyPressEvent{Code: uv.KeyEscape}}
}

func (d *decoder) add(chunk []byte) (events []uv.Event) {
	if tail := sequenceTails[string(d.released)]; tail != nil && tail.Match(chunk) {
		d.pending = d.released
	}
	d.released = nil
	d.pending = append(d.pending, chunk...)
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
		event = uv.PasteEvent{Content: string(d.paste)}
		d.paste = nil
	case uv.KeyPressEvent:
		// The end of a paste may never come, so ctrl+c stays a key.
		if d.paste == nil || interrupt.Is(e.Key()) {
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
