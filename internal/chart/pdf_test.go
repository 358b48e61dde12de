package chart

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
)

// pdfFile reads as much of a PDF as these tests need.
type pdfFile struct {
	t     *testing.T
	bytes string
}

func exportPDF(t *testing.T, f Figure) pdfFile {
	t.Helper()
	var out strings.Builder
	if err := f.Export(&out, PDF); err != nil {
		t.Fatal(err)
	}
	return pdfFile{t, out.String()}
}

func (f pdfFile) find(text, pattern string) string {
	f.t.Helper()
	m := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if m == nil {
		f.t.Fatalf("no %s in %.300q", pattern, text)
	}
	return m[1]
}

// object follows a reference in text through the cross-reference table, as a viewer does.
func (f pdfFile) object(text, key string) string {
	f.t.Helper()
	number, _ := strconv.Atoi(f.find(text, key+` \[?(\d+) 0 R`))
	table, _ := strconv.Atoi(f.find(f.bytes, `startxref\n(\d+)`))
	offset, _ := strconv.Atoi(strings.Split(f.bytes[table:], "\n")[2+number][:10])
	object, ok := strings.CutPrefix(f.bytes[offset:], fmt.Sprint(number, " 0 obj"))
	if !ok {
		f.t.Fatalf("object %d is not at its offset", number)
	}
	return object
}

func (f pdfFile) stream(text, key string) []byte {
	f.t.Helper()
	_, packed, _ := strings.Cut(f.object(text, key), "stream\n")
	reader, err := zlib.NewReader(strings.NewReader(packed))
	if err != nil {
		f.t.Fatal(err)
	}
	content, err := io.ReadAll(reader)
	if err != nil {
		f.t.Fatal(err)
	}
	return content
}

type setText struct {
	font, text string
	size, x, y float64
}

var textOperator = regexp.MustCompile(`(?s)(/F\w+) ([\d.]+) Tf|BT (\S+) (\S+) Td \(((?:\\.|[^\\)])*)\) Tj`)

func (f pdfFile) texts() (all []setText) {
	var now setText
	unescape := strings.NewReplacer(`\\`, `\`, `\(`, "(", `\)`, ")", `\r`, "\r")
	for _, m := range textOperator.FindAllStringSubmatch(string(f.stream(f.bytes, "/Contents")), -1) {
		if m[1] != "" {
			now.font = m[1]
			now.size, _ = strconv.ParseFloat(m[2], 64)
			continue
		}
		now.x, _ = strconv.ParseFloat(m[3], 64)
		now.y, _ = strconv.ParseFloat(m[4], 64)
		now.text = ""
		for pair := range slices.Chunk([]byte(unescape.Replace(m[5])), 2) {
			now.text += string(rune(binary.BigEndian.Uint16(pair)))
		}
		all = append(all, now)
	}
	return all
}

func shapeOf(t *testing.T, f *sfnt.Font, glyph sfnt.GlyphIndex) sfnt.Segments {
	t.Helper()
	shape, err := f.LoadGlyph(nil, glyph, 2048, nil)
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func TestPDFEmbedsTheShapeOfEveryLetter(t *testing.T) {
	f := single(Plot{Title: "Δ_{snap} (τ ∝ ε^{−1})", X: Axis{Name: "Υ é й", Max: 1}, Y: Axis{Max: 1}})
	file, said := exportPDF(t, f), ""
	usual := fonts().Lookup(lettering(0, Plain).Font, 1).Face
	for _, set := range file.texts() {
		said += set.text
		described := file.object(file.object(file.bytes, set.font), "/DescendantFonts")
		file.find(described, `^[^>]*/BaseFont /([A-Z]{6}\+(LiberationSans|DejaVuSans))\n`)
		glyphs := file.stream(described, "/CIDToGIDMap")
		embedded, err := sfnt.Parse(file.stream(file.object(described, "/FontDescriptor"), "/FontFile2"))
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range set.text {
			source := fontFor(usual, r)
			glyph, _ := source.GlyphIndex(nil, r)
			got := shapeOf(t, embedded, sfnt.GlyphIndex(binary.BigEndian.Uint16(glyphs[2*r:])))
			if !slices.Equal(got, shapeOf(t, source, glyph)) {
				t.Errorf("%c has another shape", r)
			}
		}
	}
	if said = strings.ReplaceAll(said, " ", ""); !strings.Contains(said, "Δsnap(τ∝ε−1)") ||
		!strings.Contains(said, "Υéй") {
		t.Errorf("the text is %q", said)
	}
	if len(file.bytes) > 60_000 || exportPDF(t, f).bytes != file.bytes {
		t.Errorf("the file has %d bytes, or differs the second time", len(file.bytes))
	}
}

func TestPDFRaisesExponentsAndKerns(t *testing.T) {
	page, style := &pdfPage{}, lettering(20, Plain)
	style.Handler.Draw(page, "AV^{2}", style, vg.Point{})
	var out bytes.Buffer
	if _, err := page.WriteTo(&out); err != nil {
		t.Fatal(err)
	}
	set := pdfFile{t, out.String()}.texts()
	if len(set) != 3 {
		t.Fatalf("%+v", set)
	}
	// Liberation Sans has 2048 units to the em. Its A is 1366 wide, and a V moves 152 closer.
	a, v, power := set[0], set[1], set[2]
	if math.Abs(v.x-a.x-20*(1366-152)/2048.0) > 0.02 || v.y != a.y || power.y < a.y+5 || power.size > 0.8*a.size {
		t.Errorf("%+v", set)
	}
}

func TestPDFDrawsBoxesForWhatHasNoFont(t *testing.T) {
	f := Figure{Title: "缓😀"}
	file := exportPDF(t, f)
	fills := bytes.Count(file.stream(file.bytes, "/Contents"), []byte("\nf\n"))
	if fills != 3 || len(file.texts()) > 0 || !strings.Contains(f.Undrawn(PDF), "draw 缓:") {
		t.Errorf("%d shapes with the page, text %+v, and the notice %q", fills, file.texts(), f.Undrawn(PDF))
	}
}
