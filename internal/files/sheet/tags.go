package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
)

// tag is an XML tag, with the text before it. Worksheets are read by this and not by encoding/xml,
// which takes several times as long: see BenchmarkWorksheetTags.
type tag struct {
	name       []byte // without a prefix
	attributes []byte
	text       []byte // still escaped
	start, end bool   // both for an empty element
	phonetic   bool   // it lies within a guide to the pronunciation of a text
}

func (t *tag) opens(name string) bool  { return t.start && string(t.name) == name }
func (t *tag) closes(name string) bool { return t.end && string(t.name) == name }

// appendText appends the content of the element that the tag ends.
func (t *tag) appendText(to []byte) []byte {
	if bytes.IndexByte(t.text, '&') < 0 {
		return append(to, t.text...)
	}
	return append(to, html.UnescapeString(string(t.text))...)
}

// attribute returns the value of an attribute, or nothing.
func (t *tag) attribute(name string) []byte {
	for rest := t.attributes; ; {
		key, after, found := bytes.Cut(rest, []byte("="))
		after = bytes.TrimSpace(after)
		if !found || len(after) == 0 {
			return nil
		}
		var value []byte
		value, rest, _ = bytes.Cut(after[1:], after[:1])
		if string(bytes.TrimSpace(key)) == name {
			return value
		}
	}
}

// eachTag visits the tags of a part, up to the first error.
func eachTag(part *zip.File, visit func(*tag) error) error {
	source, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = source.Close() }()
	return scanTags(source, visit)
}

func scanTags(source io.Reader, visit func(*tag) error) error {
	tags := bufio.NewScanner(source)
	tags.Buffer(make([]byte, 64<<10), maxLineLength)
	tags.Split(splitAfterTag)
	var t tag
	depth := 0
	for tags.Scan() {
		if !t.parse(tags.Bytes()) {
			continue
		}
		if t.start {
			depth++
		}
		if t.end {
			depth--
		}
		if err := visit(&t); err != nil {
			return err
		}
	}
	switch {
	case tags.Err() != nil:
		return damaged(tags.Err())
	case depth != 0:
		return damaged(errors.New("a sheet is cut short"))
	}
	return nil
}

// splitAfterTag is a [bufio.SplitFunc] whose tokens are a text and the tag after it, less its >.
func splitAfterTag(data []byte, _ bool) (advance int, token []byte, err error) {
	start := bytes.IndexByte(data, '<')
	if start < 0 {
		return 0, nil, nil
	}
	length := bytes.IndexByte(data[start:], '>')
	if length < 0 {
		return 0, nil, nil
	}
	return start + length + 1, data[:start+length], nil
}

// parse reads a token of [splitAfterTag], and reports whether it starts or ends an element.
func (t *tag) parse(token []byte) bool {
	at := bytes.IndexByte(token, '<')
	inside := token[at+1:]
	if len(inside) == 0 || inside[0] == '?' || inside[0] == '!' {
		return false
	}
	t.text = nil
	t.start = inside[0] != '/'
	t.end = !t.start || inside[len(inside)-1] == '/'
	switch {
	case !t.start:
		t.text = token[:at]
		inside = inside[1:]
	case t.end:
		inside = inside[:len(inside)-1]
	}
	first, last := 0, 0
	for ; last < len(inside) && inside[last] > ' '; last++ {
		if inside[last] == ':' {
			first = last + 1
		}
	}
	t.name = inside[first:last]
	t.attributes = inside[last:]
	if string(t.name) == "rPh" {
		t.phonetic = !t.end
	}
	return true
}
