package chart

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	fraction = regexp.MustCompile(`^(\d+)/([1-9]\d*)$`)
	quantity = regexp.MustCompile(`^[+-]?[\d.]+([eE][+-]?\d+)?%?$`)
)

// SheetText returns text for a cell of a CSV file, so that a spreadsheet shows what was meant.
// On Windows it reads such a file in the local code page. A byte-order mark would prevent that,
// but would change the first column's name for scripts, so symbols are spelled in ASCII.
func SheetText(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < 'A' || r > 'z' }) {
		return text // a sweep writes millions of single words
	}
	text = ASCII(text)
	if m := fraction.FindStringSubmatch(text); m != nil {
		// Alone, 4/5 would become a date.
		above, _ := strconv.ParseFloat(m[1], 64)
		below, _ := strconv.ParseFloat(m[2], 64)
		return fmt.Sprintf("%.6g (%s)", above/below, text)
	}
	if strings.IndexAny(text, "=+-@") == 0 && !quantity.MatchString(text) {
		return " " + text // it would be taken for a formula
	}
	return text
}
