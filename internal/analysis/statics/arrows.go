package statics

import (
	"strings"

	"snapscope/truss"
)

// Arrows writes a pathway as A→B→D.
func Arrows(p truss.Pathway) string {
	if p == "" {
		return "none"
	}
	return strings.Join(strings.Split(string(p), ""), "→")
}
