package sheet

import (
	"strings"
	"unicode"
)

// separator parts the cells of a line.
type separator byte

const (
	spaces separator = ' '
	// gaps part names that hold spaces themselves: two spaces, or one after a closing bracket.
	// The numbers below such names are parted by any spaces.
	gaps separator = 'g'
)

// separators are tried in turn. Of two that serve alike the first is taken, so that a table of one
// column keeps its decimal commas.
var separators = []separator{'\t', ';', ',', '|', gaps, spaces}

// split appends the cells of a text, less the empty ones at its end. A quotation mark counts only
// at the start of a cell. One that is never closed is text, and open then reports it.
func (s separator) split(cells []string, text string) (_ []string, open bool) {
	for more := true; more && len(cells) <= maxColumns; {
		text = strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) && (r != '\t' || s != '\t') })
		var quoted, cell string
		if strings.HasPrefix(text, `"`) {
			var closed bool
			quoted, text, closed = cutQuoted(text)
			open = open || !closed
		}
		cell, text, more = s.cut(text)
		cells = append(cells, strings.TrimSpace(quoted+cell))
	}
	return trimEnd(cells), open
}

func trimEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// cut cuts a text around its first separator.
func (s separator) cut(text string) (before, after string, found bool) {
	at := -1
	switch s {
	case spaces:
		at = strings.IndexAny(text, " \t")
	case gaps:
		for i := 1; i < len(text) && at < 0; i++ {
			if text[i] == ' ' && strings.Contains(" )]", text[i-1:i]) {
				at = i
			}
		}
	default:
		at = strings.IndexByte(text, byte(s))
	}
	if at < 0 {
		return text, "", false
	}
	return text[:at], text[at+1:], true
}

// cutQuoted cuts what stands in quotation marks from the start of a text. A doubled mark stands for one.
func cutQuoted(text string) (quoted, rest string, closed bool) {
	for at := 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return "", text, false
		}
		at += next
		if !strings.HasPrefix(text[at:], `""`) {
			return strings.ReplaceAll(text[1:at], `""`, `"`), text[at+1:], true
		}
	}
}

// split returns the line's cells, in a buffer if there is one.
func (l line) split(s separator, buffer []string) (cells []string, open bool) {
	if l.cells != nil {
		return l.cells, false
	}
	return s.split(buffer[:0], l.text)
}

// commentMarks start a comment, or a header that is written as one.
var commentMarks = []string{"#", "%", "//"}

// cutCommentMark returns a text without the comment mark that it may start with.
func cutCommentMark(text string) (rest string, found bool) {
	for _, mark := range commentMarks {
		if rest, found := strings.CutPrefix(strings.TrimLeft(text, " "), mark); found {
			return rest, true
		}
	}
	return text, false
}

func cellAt(cells []string, index int) string {
	if index < len(cells) {
		return cells[index]
	}
	return ""
}
