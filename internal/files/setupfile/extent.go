package setupfile

import (
	"errors"
	"fmt"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/textfile"
	"snapscope/truss"
)

// The TOML decoder copies a key's whole path for every key, and takes a kilobyte for every table. These
// limits, each several times what a setup can use, bound its time and memory before it starts.
const (
	maxBrackets  = 8   // open at once
	maxKeyParts  = 8   // as in step.law.dome
	maxKeyLength = 120 // in bytes
	maxTables    = 50_000
	maxValues    = 200_000
)

var (
	errBrackets = errors.New("too many brackets are open")
	errLongKey  = fmt.Errorf("this key is too long; a key has at most %d letters and %d parts", maxKeyLength, maxKeyParts)
	errTooMuch  = fmt.Errorf("too many tables and values; a setup has at most %d units, %d springs and %d legs",
		truss.MaxUnits, truss.MaxSprings, truss.MaxLegs)
)

// extent measures TOML in one pass, without building anything.
type extent struct {
	brackets, tables, values, legs int

	header   bool // the line is a table's
	assigned bool // the line has had its =
	from     int  // where the text that may be a key began
	dots     int  // since then
}

// checkExtent refuses text that is far larger than any setup, in any way that would cost the decoder dearly.
func checkExtent(text string) error {
	var e extent
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '#':
			at = endOfLine(text, at) - 1
		case '"', '\'':
			at = endOfString(text, at) - 1
		case '.':
			e.dots++
		case '\n', '=', ',', '[', ']', '{', '}':
			if err := e.mark(text[at], strings.TrimSpace(text[e.from:at])); err != nil {
				return fmt.Errorf("line %d: %w", textfile.LineAt(text, at), err)
			}
			e.from = at + 1
			e.dots = 0
		}
	}
	return nil
}

// mark takes a sign of TOML's grammar, and the text since the last one.
func (e *extent) mark(sign byte, before string) error {
	isKey := false
	switch sign {
	case '\n':
		e.header = false
		e.assigned = false
	case '=':
		isKey = !e.assigned || e.brackets > 0 // any other is in a bare value
		e.assigned = true
		e.values++
	case ',':
		e.values++
	case '{':
		e.brackets++
		e.tables++
	case '[':
		if e.brackets == 0 && !e.assigned {
			e.header = true
			e.tables++
		}
		e.brackets++
	default:
		isKey = e.header
		e.brackets = max(e.brackets-1, 0)
	}
	if isKey && e.header && strings.EqualFold(before, "leg") {
		e.legs++
	}
	switch {
	case isKey && (e.dots >= maxKeyParts || len(before) > maxKeyLength):
		return errLongKey
	case e.brackets > maxBrackets:
		return errBrackets
	case e.legs > truss.MaxLegs:
		return setup.ErrTooManyLegs
	case e.tables > maxTables || e.values > maxValues:
		return errTooMuch
	}
	return nil
}

func endOfLine(text string, at int) int {
	if n := strings.IndexByte(text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(text)
}

// endOfString returns the offset after the string that starts at an offset. One that is not closed ends
// with its line, or if it is of the kind that has many lines, with the text.
func endOfString(text string, at int) int {
	quote := text[at]
	closing := text[at : at+1]
	if tripled := strings.Repeat(closing, 3); strings.HasPrefix(text[at:], tripled) {
		closing = tripled
	}
	for i := at + len(closing); i < len(text); i++ {
		switch {
		case text[i] == '\n' && len(closing) == 1:
			return i
		case text[i] == '\\' && quote == '"':
			i++
		case strings.HasPrefix(text[i:], closing):
			end := i + len(closing)
			for len(closing) > 1 && end < len(text) && text[end] == quote { // quotes may end its content
				end++
			}
			return end
		}
	}
	return len(text)
}
