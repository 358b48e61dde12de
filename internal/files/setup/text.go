package setup

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxFileSize holds the largest assembly with the longest drive, at full precision and as UTF-16.
const maxFileSize = 4 << 20

var errNotText = errors.New("it is not a text file")

// Text is a small text file as UTF-8 with plain newlines, however an editor saved it.
type Text struct {
	Content string
	Notices []Notice // say so if the encoding was guessed
}

// Read reads a text file.
func Read(path string) (Text, error) {
	var text Text
	data, err := readLimited(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err == nil {
		text, err = decode(data)
	}
	if err != nil {
		return Text{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	for i := range text.Notices {
		text.Notices[i].Path = path
	}
	return text, nil
}

func readLimited(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errors.New("it is over the limit of 4 MB")
	}
	return data, err
}

var editorHabits = strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n")

const encodingRemedy = "; if the text looks wrong, save the file as UTF-8"

func decode(data []byte) (Text, error) {
	var text Text
	if wide, marked := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return Text{}, errNotText
		}
		text.Content = editorHabits.Replace(string(decoded))
		if at := strings.IndexRune(text.Content, utf8.RuneError); at >= 0 {
			text.Notices = []Notice{{Line: lineAt(text.Content, at), Text: "a character is damaged; type it again"}}
		}
		if !marked {
			text.Notices = append(text.Notices, Notice{Text: "not UTF-8, so it was read as UTF-16" + encodingRemedy})
		}
	} else {
		text = decodeNarrow(editorHabits.Replace(string(data)), bytes.HasPrefix(data, []byte("\ufeff")))
	}
	if strings.ContainsRune(text.Content, 0) {
		return Text{}, errNotText
	}
	text.Content = strings.TrimSuffix(text.Content, "\x1a") // DOS tools end a file with Ctrl-Z
	return text, nil
}

// wideEncoding returns UTF-16 or UTF-32 if the data starts like it, and whether a byte-order mark says so.
func wideEncoding(data []byte) (e encoding.Encoding, marked bool) {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM), true
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM), true
	case len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), false
	}
	return nil, false
}

// decodeNarrow reads UTF-8, and what is not UTF-8 as Windows-1252. A code page forms valid sequences only
// by rare chance, so a file with as many of them as stray bytes is UTF-8 with damage, and they are kept.
func decodeNarrow(data string, marked bool) Text {
	stray := func(at int, r rune) bool { return r == utf8.RuneError && !strings.HasPrefix(data[at:], "\ufffd") }
	sequences, strays, line := 0, 0, 0
	for at, r := range data {
		switch {
		case stray(at, r):
			strays++
			if line == 0 {
				line = lineAt(data, at)
			}
		case r >= utf8.RuneSelf:
			sequences++
		}
	}
	if strays == 0 {
		return Text{Content: data}
	}
	var out strings.Builder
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
		for _, b := range []byte(data) {
			out.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
	}
	return Text{Content: out.String(), Notices: []Notice{{Line: line, Text: doubt + encodingRemedy}}}
}
