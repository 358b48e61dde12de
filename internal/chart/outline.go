package chart

import (
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// outline returns the shapes of a piece's glyphs, to be filled, with the baseline starting at a point.
// A character without a font becomes an empty box.
func (p piece) outline(at vg.Point) (path vg.Path) {
	if p.face.Face == nil {
		return p.boxes(at)
	}
	var buffer sfnt.Buffer
	var previous sfnt.GlyphIndex
	f := p.face.Face
	em := fixed.Int26_6(f.UnitsPerEm()) // at this size, lengths come in the font's own units
	scale := p.face.Font.Size / vg.Length(em)
	place := func(q fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(q.X), Y: -vg.Length(q.Y)}.Scale(scale))
	}
	// The fonts are built in and hold every glyph of the piece, so the only error is a pair without kerning.
	for _, r := range p.text {
		glyph, _ := f.GlyphIndex(&buffer, r)
		kerning, _ := f.Kern(&buffer, previous, glyph, em, font.HintingNone)
		at.X += vg.Length(kerning) * scale
		segments, _ := f.LoadGlyph(&buffer, glyph, em, nil)
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(place(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(place(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(place(s.Args[0]), place(s.Args[1]))
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(place(s.Args[0]), place(s.Args[1]), place(s.Args[2]))
			}
		}
		advance, _ := f.GlyphAdvance(&buffer, glyph, em, font.HintingNone)
		at.X = at.X + vg.Length(advance)*scale
		previous = glyph
	}
	return path
}

func (p piece) boxes(at vg.Point) (path vg.Path) {
	// In ems: a square as tall as a capital, with a hole that is traced the other way round.
	corners := []vg.Point{
		{X: 0.15}, {X: 0.85}, {X: 0.85, Y: 0.7}, {X: 0.15, Y: 0.7},
		{X: 0.2, Y: 0.05}, {X: 0.2, Y: 0.65}, {X: 0.8, Y: 0.65}, {X: 0.8, Y: 0.05},
	}
	for _, r := range p.text {
		for i, corner := range corners {
			switch point := at.Add(corner.Scale(p.face.Font.Size)); {
			case r == ' ':
			case i%4 == 0:
				path.Move(point)
			default:
				path.Line(point)
			}
		}
		at.X += p.face.Font.Size
	}
	return path
}
