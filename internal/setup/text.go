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

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const maxFileSize = 1 << 20

// ReadText returns a small text file as UTF-8 with plain newlines, however an editor saved it.
func ReadText(path string) (string, error) {
	text, _, err := readText(path)
	return text, err
}

// readText also reports whether it had to guess the encoding.
func readText(path string) (text string, guessed bool, err error) {
	data, err := readLimited(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err == nil {
		text, guessed, err = decode(data)
	}
	if err != nil {
		return "", false, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return text, guessed, nil
}

func readLimited(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errors.New("it is over the limit of 1 MB")
	}
	return data, err
}

var editorHabits = strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n")

func decode(data []byte) (text string, guessed bool, err error) {
	e := unicode.UTF8
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		e = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		e = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		e = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		e, guessed = charmap.Windows1252, true
	}
	data, err = e.NewDecoder().Bytes(data)
	if err != nil || bytes.ContainsRune(data, 0) {
		return "", false, errors.New("it is not a text file")
	}
	// DOS tools end a file with Ctrl-Z.
	return editorHabits.Replace(strings.TrimSuffix(string(data), "\x1a")), guessed, nil
}
