package chart

import "strings"

// run is a stretch of text on one baseline: −1 for a subscript, +1 for a superscript.
type run struct {
	text  string
	level int
}

func parseMarkup(text string) (runs []run) {
	for {
		open := strings.IndexByte(text, '{')
		length := strings.IndexByte(text[max(open, 0):], '}')
		if open < 1 || length < 0 || text[open-1] != '_' && text[open-1] != '^' {
			return append(runs, run{text: text})
		}
		script := run{text: text[open+1 : open+length], level: 1}
		if text[open-1] == '_' {
			script.level = -1
		}
		runs = append(runs, run{text: text[:open-1]}, script)
		text = text[open+length+1:]
	}
}

// Inline returns text with its markup written on one line.
func Inline(text string) string {
	if !strings.Contains(text, "{") {
		return text
	}
	var out strings.Builder
	for _, r := range parseMarkup(text) {
		if r.level > 0 {
			out.WriteByte('^')
		}
		out.WriteString(r.text)
	}
	return out.String()
}
