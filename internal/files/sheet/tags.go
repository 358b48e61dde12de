package sheet

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"html"
	"io"
)

// tag is an XML tag, with the text before it. Plain worksheets are not read by encoding/xml,
// which takes several times as long: see BenchmarkWorksheetTags.
type tag struct {
	name       []byte // without a prefix
	attributes []byte
	text       []byte // still escaped
	start, end bool   // both for an empty element
	phonetic   bool   // it lies within a guide to the pronunciation of a text

	decoded bool       // by encoding/xml, so that the text is not escaped
	parsed  []xml.Attr // in place of the attributes, if so
	cdata   bool       // the text has a CDATA section
}

func (t *tag) opens(name string) bool  { return t.start && string(t.name) == name }
func (t *tag) closes(name string) bool { return t.end && string(t.name) == name }

// appendText appends the content of the element that the tag ends.
func (t *tag) appendText(to []byte) []byte {
	if t.decoded || bytes.IndexByte(t.text, '&') < 0 {
		return append(to, t.text...)
	}
	return append(to, html.UnescapeString(string(t.text))...)
}

// attribute returns the value of an attribute, or nothing.
func (t *tag) attribute(name string) []byte {
	for _, a := range t.parsed {
		if a.Name.Local == name {
			return []byte(a.Value)
		}
	}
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

// errNotPlain reports markup that [scanTags] leaves to encoding/xml.
var errNotPlain = errors.New("the XML is not plain")

// scanTags visits the tags of XML as spreadsheets write it: no comment, CDATA section or DOCTYPE, and
// no > or & in an attribute.
func scanTags(source io.Reader, visit func(*tag) error) error {
	tags := bufio.NewScanner(source)
	tags.Buffer(make([]byte, 64<<10), maxLineLength)
	tags.Split(splitAfterTag)
	var t tag
	for tags.Scan() {
		text, inside, _ := bytes.Cut(tags.Bytes(), []byte("<"))
		switch {
		case bytes.HasPrefix(inside, []byte("?xml ")):
			continue
		case !isPlain(inside):
			return errNotPlain
		}
		t.parse(text, inside)
		if err := visit(&t); err != nil {
			return err
		}
	}
	if tags.Err() != nil {
		return damaged(tags.Err())
	}
	return nil
}

// isPlain reports whether what stands between < and the next > is a whole tag, with no entity.
func isPlain(inside []byte) bool {
	var quote byte // that is open
	for _, b := range inside {
		switch {
		case b > '\'': // above all three signs
		case b == '&':
			return false
		case b == quote:
			quote = 0
		case quote == 0 && (b == '"' || b == '\''):
			quote = b
		}
	}
	return quote == 0 && len(inside) > 0 && inside[0] != '!' && inside[0] != '?'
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

// parse reads a plain tag, and the text before it.
func (t *tag) parse(text, inside []byte) {
	t.text = nil
	t.start = inside[0] != '/'
	t.end = !t.start || inside[len(inside)-1] == '/'
	switch {
	case !t.start:
		t.text = text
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
	t.attributes = inside[last:]
	t.setName(inside[first:last])
}

func (t *tag) setName(name []byte) {
	t.name = name
	if string(t.name) == "rPh" {
		t.phonetic = !t.end
	}
}
