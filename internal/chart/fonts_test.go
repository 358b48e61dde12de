package chart

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func darkness(picture image.Image, x, y int) float64 {
	r, _, _, _ := picture.At(x, y).RGBA()
	return 1 - float64(r)/0xffff
}

func TestNoCharacterVanishes(t *testing.T) {
	for _, r := range "⁻∝∇≪ℏ₂й缓ש" {
		var out bytes.Buffer
		f := Figure{Title: string(r)}
		if err := f.Export(&out, PNG); err != nil {
			t.Fatal(err)
		}
		picture, err := png.Decode(&out)
		if err != nil {
			t.Fatal(err)
		}
		ink := 0.0
		for i := range 100 * 100 {
			ink += darkness(picture, i%100, i/100)
		}
		lacking := r == '缓' || r == 'ש'
		if said := f.Undrawn(PNG); ink < 10 || strings.ContainsRune(said, r) != lacking {
			t.Errorf("%c leaves %.0f pixels of ink, and the notice %q", r, ink, said)
		}
	}
}

// The reference is the font library's own rendering of the same text.
func TestOutlinesMatchTheFont(t *testing.T) {
	const text = "AVATAR Δsnap, Υ=0.2 é"
	face, at := fonts().Lookup(lettering(0, Plain).Font, 60), vg.Point{X: 9, Y: 30}
	want, got := vgimg.New(800, 100), vgimg.New(800, 100)
	for i, r := range text { // one by one, since the library scales kerning wrongly when it draws
		x := face.Width(text[:i]+string(r)) - face.Width(string(r))
		want.FillString(face, at.Add(vg.Point{X: x}), string(r))
	}
	outlined{vgimg.PngCanvas{Canvas: got}}.FillString(face, at, text)
	ink, difference, size := 0.0, 0.0, want.Image().Bounds().Size()
	for i := range size.X * size.Y {
		w, g := darkness(want.Image(), i%size.X, i/size.X), darkness(got.Image(), i%size.X, i/size.X)
		ink, difference = ink+w, difference+math.Abs(w-g)
	}
	// The two may differ by half a pixel on each edge of a stem, which is 7 pixels wide.
	if ink == 0 || difference > ink/7 {
		t.Errorf("%.0f of %.0f pixels differ", difference, ink)
	}
}

func TestSVGNeedsNoFontAndCanBeSearched(t *testing.T) {
	f := single(Plot{Title: "Δ_{snap}", X: Axis{Max: 1}, Y: Axis{Max: 1}})
	f.Title = "缓慢 τ ∝ ε⁻¹ <text a"
	var out strings.Builder
	if err := f.Export(&out, SVG); err != nil {
		t.Fatal(err)
	}
	var seen, unseen string
	for _, m := range regexp.MustCompile(`(/>\s*)?<text ([^>]*)>([^<]*)`).FindAllStringSubmatch(out.String(), -1) {
		if afterShapes := m[1] != ""; afterShapes && strings.Contains(m[2], `fill-opacity="0"`) {
			unseen += m[3]
		} else {
			seen += m[3]
		}
	}
	if seen != "缓慢 " || !strings.Contains(unseen, "Δsnap") || !strings.Contains(unseen, "¹ &lt;text a") {
		t.Errorf("left to the viewer's fonts: %q; searchable: %q", seen, unseen)
	}
	if said := f.Undrawn(SVG); !strings.Contains(said, "draw 缓慢:") {
		t.Error(said)
	}
}
