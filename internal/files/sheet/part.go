package sheet

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
)

// readPart passes a part of a workbook on as UTF-8. The standard also allows UTF-16.
func readPart(part *zip.File, read func(io.Reader) error) error {
	source, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = source.Close() }()
	buffered := bufio.NewReader(source)
	if start, _ := buffered.Peek(2); string(start) == "\xff\xfe" || string(start) == "\xfe\xff" {
		return read(unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(buffered))
	}
	return read(buffered)
}

// newDecoder returns a decoder for what [readPart] passes on.
func newDecoder(source io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(source)
	decoder.Strict = false // exporters leave an ampersand bare
	decoder.CharsetReader = func(_ string, utf8 io.Reader) (io.Reader, error) { return utf8, nil }
	return decoder
}

// eachTag visits the tags of a part, up to the first error. From the first markup that is not plain,
// encoding/xml takes over.
func eachTag(part *zip.File, visit func(*tag) error) error {
	var seen nesting
	counted := func(t *tag) error {
		seen.count(t)
		return visit(t)
	}
	err := readPart(part, func(source io.Reader) error { return scanTags(source, counted) })
	if errors.Is(err, errNotPlain) {
		err = readPart(part, func(source io.Reader) error { return decodeTags(source, seen.starts+seen.ends, counted) })
	}
	if err == nil && seen.starts != seen.ends {
		return damaged(errors.New("a sheet is cut short"))
	}
	return err
}

// nesting counts the starts and the ends of elements.
type nesting struct{ starts, ends int }

func (n *nesting) count(t *tag) {
	if t.start {
		n.starts++
	}
	if t.end {
		n.ends++
	}
}

// decodeTags visits the starts and the ends of elements in any XML, less the first few.
func decodeTags(source io.Reader, skipped int, visit func(*tag) error) error {
	const cdataMarks = len("<![CDATA[]]>")
	decoder := newDecoder(source)
	t := tag{decoded: true}
	for {
		offset := decoder.InputOffset()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return damaged(errors.New("a sheet is not XML, or is cut short"))
		}
		switch token := token.(type) {
		case xml.CharData:
			t.text = append(t.text, token...)
			t.cdata = t.cdata || int(decoder.InputOffset()-offset) == len(token)+cdataMarks
			continue
		case xml.StartElement:
			t.start, t.end = true, false
			t.text = t.text[:0]
			t.parsed = token.Attr
			t.setName([]byte(token.Name.Local))
		case xml.EndElement:
			t.start, t.end = false, true
			t.setName([]byte(token.Name.Local))
		default:
			continue
		}
		if skipped > 0 {
			skipped--
		} else if err := visit(&t); err != nil {
			return err
		}
		t.text = t.text[:0]
		t.cdata = false
	}
}
