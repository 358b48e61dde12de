// Package safetext makes text from files and clients safe to show.
package safetext

import (
	"strings"
	"unicode"
)

// Text returns s as one line that cannot steer a terminal. Runs of white space
// become one space; control characters, direction overrides and invalid bytes
// become question marks.
func Text(s string) string { return Inert(strings.Join(strings.Fields(s), " ")) }

// Inert is [Text] with the spaces kept, as the name of a file needs.
func Inert(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r >= unicode.ReplacementChar && r <= 0xffff {
			return '?'
		}
		return r
	}, s)
}

// Excerpt is [Text] cut to a length that suits a message.
func Excerpt(s string) string {
	const limit = 60
	if runes := []rune(s); len(runes) > limit {
		s = string(runes[:limit]) + "..."
	}
	return Text(s)
}
