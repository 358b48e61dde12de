package chart

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/bidi"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"
)

// fonts holds Liberation, which letters all that it can.
var fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

// symbolFont has the mathematical signs that Liberation Sans lacks, such as ∝, ∇ and ≪.
var symbolFont = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(dejavusans.TTF)
	if err != nil {
		panic("chart: the built-in DejaVu Sans is damaged: " + err.Error())
	}
	return f
})

// piece is a stretch of text in one face.
type piece struct {
	face font.Face // its Face is nil if no font can draw the text
	text string
}

// width gives a character without a font one em, which holds an ideograph.
func (p piece) width() vg.Length {
	if p.face.Face == nil {
		return vg.Length(len([]rune(p.text))) * p.face.Font.Size
	}
	return p.face.Width(p.text)
}

// stretch is part of a piece, at a distance from its start.
type stretch struct {
	offset vg.Length
	text   string
}

// unkerned splits a piece between the letters that kerning moves, for a format that only adds up widths.
func (p piece) unkerned() (parts []stretch) {
	const unseen = 1e-3 // points
	var end vg.Length
	for i, r := range p.text {
		letter := p.face.Width(string(r))
		start := p.face.Width(p.text[:i]+string(r)) - letter
		if i == 0 || max(start-end, end-start) > unseen {
			parts = append(parts, stretch{offset: start})
		}
		parts[len(parts)-1].text += string(r)
		end = start + letter
	}
	return parts
}

// pieces splits text by the font that draws it.
func pieces(usual font.Face, text string) (all []piece) {
	if text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return []piece{{usual, text}}
	}
	for _, r := range text {
		face := font.Face{Font: usual.Font, Face: fontFor(usual.Face, r)}
		last := len(all) - 1
		switch {
		case face.Face == nil && unicode.In(r, unicode.Cf, unicode.Variation_Selector):
			// It has no shape of its own.
		case last >= 0 && (all[last].face.Face == face.Face || all[last].face.Face == nil && r == ' '):
			all[last].text += string(r) // a phrase from right to left must stay whole
		default:
			all = append(all, piece{face, string(r)})
		}
	}
	return all
}

// fontFor returns the font that draws r, or nil. Scripts that run from right to left get none:
// glyph by glyph they would come out backwards and unjoined.
func fontFor(usual *sfnt.Font, r rune) *sfnt.Font {
	has := func(f *sfnt.Font) bool {
		index, err := f.GlyphIndex(nil, r)
		return err == nil && index != 0
	}
	switch properties, _ := bidi.LookupRune(r); {
	case slices.Contains([]bidi.Class{bidi.R, bidi.AL}, properties.Class()):
		return nil
	case has(usual):
		return usual
	case has(symbolFont()):
		return symbolFont()
	}
	return nil
}
