package setupfile

import (
	"fmt"
	"strings"

	"snapscope/internal/files/textfile"
	"snapscope/internal/terminal/safetext"
)

const backslashRemedy = "to keep a backslash, put the text in 'single quotes'"

var (
	// quotedOrComment matches TOML's comments and its four kinds of string.
	quotedOrComment = safetext.Pattern(`#.*|(?s:'''.*?'{3,5})|'[^'\n]*'|(?s:"""(?:\\.|[^\\])*?"{3,5})|"(?:\\.|[^"\\\n])*"`)
	escapeAndWord   = safetext.Pattern(`(?s)\\(?:[a-zA-Z]+|.)`)

	// eatenWord matches an escape that was hardly meant as one. Prose has no use for a backspace, a form
	// feed or ESC, nor for a tab or a return inside a word. A newline before a word is usual, so there
	// only the names from LaTeX count.
	eatenWord = safetext.Pattern(`^\\(?:[bfe].*|[tr].+|n(?:u|abla|e|eq|eg|i|ot|otin|ewline|oindent|onumber|orm))$`)
)

// eatenBackslashes finds where valid TOML takes the start of a word such as \theta for an escape.
// It gives one notice, since one remedy serves them all.
func eatenBackslashes(text string) []Notice {
	if !strings.Contains(text, `\`) {
		return nil
	}
	var words []string
	line := 0
	for _, span := range quotedOrComment().FindAllStringIndex(text, -1) {
		if text[span[0]] != '"' {
			continue
		}
		quoted := text[span[0]:span[1]]
		for _, escape := range escapeAndWord().FindAllStringIndex(quoted, -1) {
			word := quoted[escape[0]:escape[1]]
			if !eatenWord().MatchString(word) {
				continue
			}
			if line == 0 {
				line = textfile.LineAt(text, span[0]+escape[0])
			}
			words = append(words, word)
		}
	}
	if words == nil {
		return nil
	}
	list := safetext.Excerpt(strings.Join(words, ", "))
	return []Notice{{Line: line, Text: fmt.Sprintf("double quotes drop the start of %s; %s", list, backslashRemedy)}}
}
