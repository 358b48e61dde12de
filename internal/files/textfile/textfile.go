// Package textfile reads text however an editor or an instrument saved it.
package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"
)

// Text is a file as UTF-8 with plain newlines.
type Text struct {
	Content   string
	Notices   []Notice // say so if the encoding was guessed
	EastAsian bool     // it was in a code page of Japan, China or Korea
}

var errNotText = errors.New("it is not a text file")

const encodingRemedy = "; if the text looks wrong, save the file as UTF-8"

// Read reads a text file of at most limit bytes.
func Read(path string, limit int) (Text, error) {
	f, err := os.Open(path)
	if err != nil {
		return Text{}, Unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	text, err := Decode(f, Size(f), limit)
	if err != nil {
		return Text{}, Unreadable(path, err)
	}
	for i := range text.Notices {
		text.Notices[i].Path = path
	}
	return text, nil
}

// Unreadable returns the error for a file that cannot be read, which names it once.
func Unreadable(path string, cause error) error {
	if e, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = e.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, cause)
}

// Size returns the length of a file, or 0 for a pipe or a device.
func Size(f *os.File) int64 {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	return info.Size()
}

// Decode reads text of at most limit bytes. If its size is known, and so not 0, UTF-8 and UTF-16
// take no more memory than that. The notices have no path.
func Decode(source io.Reader, size int64, limit int) (Text, error) {
	tooLarge := fmt.Errorf("it is over the limit of %d MB", limit>>20)
	if size > int64(limit) {
		return Text{}, tooLarge
	}
	limited := &io.LimitedReader{R: source, N: int64(limit) + 1}
	buffered := bufio.NewReader(limited)
	start, err := buffered.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return Text{}, err
	}
	wide, marked := wideEncoding(string(start))
	source = buffered
	if wide != nil {
		source = wide.NewDecoder().Reader(buffered)
		size /= 2
	}
	var plain newlineWriter
	plain.text.Grow(int(size))
	if _, err := io.Copy(&plain, source); err != nil {
		return Text{}, err
	}
	if limited.N == 0 {
		return Text{}, tooLarge
	}
	text := Text{Content: strings.ReplaceAll(strings.TrimPrefix(plain.text.String(), byteOrderMark), byteOrderMark, "")}
	if wide == nil {
		text = decodeNarrow(text.Content, marked)
	} else {
		text.Notices = wideDoubts(text.Content, marked)
	}
	text.Content = strings.TrimSuffix(text.Content, "\x1a") // DOS tools end a file with Ctrl-Z
	return text, nil
}

func wideDoubts(content string, marked bool) (notices []Notice) {
	if at := strings.IndexRune(content, utf8.RuneError); at >= 0 {
		notices = append(notices, Notice{Line: LineAt(content, at), Text: "a character is damaged; type it again"})
	}
	if !marked {
		notices = append(notices, Notice{Text: "not UTF-8, so it was read as UTF-16" + encodingRemedy})
	}
	return notices
}

// LineAt returns the number, from 1, of the line that holds an offset.
func LineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// newlineWriter collects text, with each CR LF or CR as a newline. It refuses a zero byte.
type newlineWriter struct {
	text        strings.Builder
	afterReturn bool
}

func (w *newlineWriter) Write(data []byte) (int, error) {
	start := 0 // of the bytes that are still to be kept
	for i, b := range data {
		switch {
		case b == 0:
			return 0, errNotText
		case b == '\r':
			w.text.Write(data[start:i])
			w.text.WriteByte('\n')
			start = i + 1
		case b == '\n' && w.afterReturn:
			start = i + 1
		}
		w.afterReturn = b == '\r'
	}
	w.text.Write(data[start:])
	return len(data), nil
}
