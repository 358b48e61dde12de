package chart

import (
	"bytes"
	"encoding/binary"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func onPage(t *testing.T, f Figure, size string) Figure {
	t.Helper()
	var err error
	if f.Page.Size, err = ParseSize(size); err != nil {
		t.Fatal(size, err)
	}
	return f
}

// wordy returns a stack of plots with every kind of text.
func wordy(plots int) Figure {
	p := Plot{
		Title: "Panel", Notes: []string{"A note"},
		X:      Axis{Name: "rate", Min: 1e-7, Max: 1, Log: true},
		Y:      Axis{Name: "force", Min: -0.00125, Max: 0.00125},
		Series: []Series{{Legend: "law", Ink: Blue, Line: Solid, Points: []Point{{X: 1e-7}, {X: 1, Y: 0.001}}}},
		Labels: []Label{{At: Point{X: 1e-3}, Text: "first"}, {At: Point{X: 1e-3}, Text: "second"}},
	}
	return Figure{Title: "Title", Caption: strings.Repeat("caption ", 20), Columns: [][]Plot{slices.Repeat([]Plot{p}, plots)}}
}

func TestBadSizesSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		"85mm": "such as 85x60mm", "85x60": "such as", "-85x60mm": "such as", "1e3x60mm": "such as", "": "such as",
		"85x60km": "km is not a unit", "8cmx60mm": "same unit", "8.5.1x6cm": "not a number", "800.5x600px": "whole",
		"0x0mm": "least is 50x35mm", "1x9in": "least is 2x1.4in", "80x24px": "least is 189x133px",
		"85x600cm": "most is 120x120cm",
	} {
		if _, err := ParseSize(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
	for _, text := range []string{"5x3.5cm", "2x1.4in", "189x133px", "120x120cm", "85mm × 60MM", "246x170pt"} {
		onPage(t, Figure{}, text)
	}
}

func TestFilesHaveTheirSize(t *testing.T) {
	for size, want := range map[string]struct {
		svg, pdf       string
		png, gif       [2]int
		pixelsPerMetre uint32
	}{
		"85x60mm":   {`width="85mm" height="60mm"`, "240.94 170.08", [2]int{2008, 1417}, [2]int{643, 454}, 23622},
		"2x1.5in":   {`width="2in" height="1.5in"`, "144.00 108.00", [2]int{1200, 900}, [2]int{384, 288}, 23622},
		"401x300px": {`width="401px" height="300px"`, "300.75 225.00", [2]int{401, 300}, [2]int{401, 300}, 3780},
	} {
		f := onPage(t, wordy(1), size)
		var svg, still, film bytes.Buffer
		frame := func(int) (Figure, error) { return wordy(1), nil }
		for _, err := range []error{
			f.Export(&svg, SVG), f.Export(&still, PNG), Film{Page: f.Page, Frames: 2, Frame: frame}.Export(t.Context(), &film),
		} {
			if err != nil {
				t.Fatal(err)
			}
		}
		if !strings.Contains(svg.String(), "<svg "+want.svg+" viewBox=") {
			t.Errorf("%s: %.200s", size, &svg)
		}
		if !strings.Contains(exportPDF(t, f).bytes, "/MediaBox [0 0 "+want.pdf+"]") {
			t.Errorf("%s: the PDF is not %s points", size, want.pdf)
		}
		_, resolution, _ := bytes.Cut(still.Bytes(), []byte("pHYs"))
		picture, err := png.DecodeConfig(&still)
		if err != nil || [2]int{picture.Width, picture.Height} != want.png ||
			binary.BigEndian.Uint32(resolution) != want.pixelsPerMetre {
			t.Errorf("%s: a PNG of %+v at %v; %v", size, picture, resolution[:9], err)
		}
		frames, _ := play(t, film.Bytes())
		if got := frames[0].Rect.Size(); [2]int{got.X, got.Y} != want.gif {
			t.Errorf("%s: a GIF of %v", size, got)
		}
	}
}

// lettered is a page that notes where its text stands.
type lettered struct {
	*raster
	texts []string
	boxes []vg.Rectangle // in pixels
	sizes []vg.Length
}

func (p *lettered) FillString(face font.Face, at vg.Point, text string) {
	const capitals = 0.7 // of the size
	a, b := p.pixel(at), p.pixel(at.Add(vg.Point{X: face.Width(text), Y: capitals * face.Font.Size}))
	p.texts, p.sizes = append(p.texts, text), append(p.sizes, face.Font.Size)
	p.boxes = append(p.boxes, vg.Rectangle{
		Min: vg.Point{X: vg.Length(min(a.X, b.X)), Y: vg.Length(min(a.Y, b.Y))},
		Max: vg.Point{X: vg.Length(max(a.X, b.X)), Y: vg.Length(max(a.Y, b.Y))},
	})
}

func letter(f Figure) *lettered {
	page := &lettered{raster: newRaster(f.Page.Size, vgimg.DefaultDPI)}
	f.print(page)
	return page
}

func TestTextIsReadableAndClearAtAnySize(t *testing.T) {
	for size, plots := range map[string]int{"50x35mm": 1, "85x60mm": 2, "170x100mm": 3, "60x200mm": 4, "400x50mm": 1} {
		f := onPage(t, wordy(plots), size)
		page := letter(f)
		edge := page.picture.Rect.Max
		for i, box := range page.boxes {
			printed := (page.sizes[i] * f.Page.Size.scale()).Points()
			if exponent := strings.HasPrefix(page.texts[i], "−") && printed < 7; exponent {
				printed /= scriptSize
			}
			if printed < 7-1e-9 || min(box.Min.X, box.Min.Y) < 0 || int(box.Max.X) > edge.X || int(box.Max.Y) > edge.Y {
				t.Errorf("%s: %q is %.1f pt, at %v", size, page.texts[i], printed, box)
			}
			for k, other := range page.boxes[:i] {
				wide := min(box.Max.X, other.Max.X) - max(box.Min.X, other.Min.X)
				tall := min(box.Max.Y, other.Max.Y) - max(box.Min.Y, other.Min.Y)
				if math.Min(float64(wide), float64(tall)) > 0 {
					t.Errorf("%s: %q covers %q", size, page.texts[i], page.texts[k])
				}
			}
		}
	}
}

func TestWhatIsLeftOutWasAskedOrIsSaid(t *testing.T) {
	for _, c := range []struct {
		plots       int
		size        string
		bare        bool
		shown, said string
	}{
		{1, "85x60mm", false, "Title caption Panel note law", ""},
		{1, "85x60mm", true, "note law", ""},
		{2, "85x60mm", true, "Panel note law", ""},
		{2, "85x50mm", false, "Title Panel note law", "the caption."},
		{2, "50x35mm", true, "Panel law", "the note “A note A note”."},
		{6, "50x35mm", true, "Panel law", "the data."},
	} {
		f := onPage(t, wordy(c.plots), c.size)
		f.Page.Bare = c.bare
		all := strings.Join(letter(f).texts, " ")
		for _, word := range []string{"Title", "caption", "Panel", "note", "law"} {
			if strings.Contains(all, word) != strings.Contains(c.shown, word) {
				t.Errorf("%+v shows %s", c, all)
			}
		}
		if said := f.Undrawn(PDF); !strings.HasSuffix(said, c.said) || (said == "") != (c.said == "") {
			t.Errorf("%+v says %q", c, said)
		}
	}
}
