package formula

import (
	"fmt"
	"strings"
	"unicode"
)

// Error is a fault in a formula, and its place.
type Error struct {
	Text   string // the whole formula
	Column int    // in characters, from 1; one past the last if the formula ends too soon
	Cause  string

	_ struct{}
}

// excerptReach is how many characters a message shows on each side of the place.
const excerptReach = 16

// Error gives one line, such as `column 2, "2▸y": a * is missing before y`.
func (e *Error) Error() string {
	text := []rune(strings.Map(printable, e.Text))
	at := min(max(e.Column-1, 0), len(text))
	before, after := string(text[:at]), string(text[at:])
	if at > excerptReach {
		before = "…" + string(text[at-excerptReach:at])
	}
	if len(text) > at+excerptReach {
		after = string(text[at:at+excerptReach]) + "…"
	}
	return fmt.Sprintf(`column %d, "%s▸%s": %s`, e.Column, before, after, e.Cause)
}

func printable(r rune) rune {
	if !unicode.IsPrint(r) {
		return ' '
	}
	return r
}

// excerpt cuts a part of a formula to what a message has room for, on one line.
func excerpt(part string) string { return strings.Map(printable, cut(part, 60)) }

// short cuts a name likewise.
func short(name string) string { return cut(name, 2*excerptReach) }

func cut(text string, room int) string {
	if runes := []rune(text); len(runes) > room {
		return string(runes[:room]) + "…"
	}
	return text
}
