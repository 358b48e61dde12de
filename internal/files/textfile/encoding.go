package textfile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// wideEncoding returns UTF-16 or UTF-32 if a file starts like it, and whether it has a byte-order mark.
func wideEncoding(start string) (e encoding.Encoding, marked bool) {
	has := func(prefix string) bool { return strings.HasPrefix(start, prefix) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM), true
	case has("\xff\xfe"), has("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM), true
	case len(start) > 1 && start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false
	case len(start) > 1 && start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), false
	}
	return nil, has(byteOrderMark)
}

// decodeNarrow reads UTF-8, or an East Asian code page, or else Windows-1252. That forms valid sequences only
// by rare chance, so a file with as many of them as stray bytes is UTF-8 with damage, and they are kept.
func decodeNarrow(data string, marked bool) Text {
	if utf8.ValidString(data) {
		return Text{Content: data}
	}
	stray := func(at int, r rune) bool { return r == utf8.RuneError && !strings.HasPrefix(data[at:], "\ufffd") }
	var sequences, strays, line int
	for at, r := range data {
		switch {
		case stray(at, r):
			strays++
			if line == 0 {
				line = LineAt(data, at)
			}
		case r >= utf8.RuneSelf:
			sequences++
		}
	}
	if !marked && sequences <= strays {
		if page, found := likelyCodePage(data); found {
			return page.decode(data, line)
		}
	}
	var out strings.Builder
	out.Grow(len(data) + utf8.UTFMax*(strays+sequences))
	doubt := "not UTF-8, so the file was read as Windows-1252"
	if marked || sequences >= strays {
		doubt = "a stray byte is not UTF-8, and was read as Windows-1252"
		for at, r := range data {
			if stray(at, r) {
				r = charmap.Windows1252.DecodeByte(data[at])
			}
			out.WriteRune(r)
		}
	} else {
		for i := range len(data) {
			out.WriteRune(charmap.Windows1252.DecodeByte(data[i]))
		}
	}
	return Text{Content: out.String(), Notices: []Notice{{Line: line, Text: doubt + encodingRemedy}}}
}
