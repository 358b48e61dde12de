package chart

import (
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	scriptSize = 0.7
	scriptRise = 0.38
	scriptDrop = 0.2
)

// typesetter draws one line of markup, each character in the first font that has it.
type typesetter struct {
	text.Plain
	literal bool // read no markup
}

func (t typesetter) runs(line string) []run {
	line = norm.NFC.String(line) // an accent is placed well only as part of its letter
	if t.literal {
		return []run{{text: line}}
	}
	return parseMarkup(line)
}

func (t typesetter) face(f font.Font, r run) font.Face {
	if r.level != 0 {
		return t.Fonts.Lookup(f, f.Size*scriptSize)
	}
	return t.Fonts.Lookup(f, f.Size)
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range t.runs(line) {
		for _, p := range pieces(t.face(f, r), r.text) {
			width += p.width()
		}
	}
	e := t.Extents(f)
	return width, e.Ascent + f.Size*scriptRise/2, e.Descent + f.Size*scriptRise/2
}

func (t typesetter) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	width, height, depth := t.Box(line, style.Font)
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	pen := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign)*(height+depth) + depth}
	for _, r := range t.runs(line) {
		shift := vg.Length(math.Max(float64(r.level)*scriptRise, -scriptDrop)) * style.Font.Size
		for _, p := range pieces(t.face(style.Font, r), r.text) {
			pen.X += p.width()
			// SVG drops the spaces that a text starts with.
			p.text = strings.TrimLeft(p.text, " ")
			if p.text != "" {
				c.FillString(p.face, pen.Add(vg.Point{X: -p.width(), Y: shift}), p.text)
			}
		}
	}
}

func lettering(size vg.Length, ink Ink) text.Style {
	return text.Style{
		Color: printed(ink), Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: typesetter{Plain: text.Plain{Fonts: fonts()}}, YAlign: draw.YCenter,
	}
}

func literal(style text.Style) text.Style {
	style.Handler = typesetter{Plain: text.Plain{Fonts: fonts()}, literal: true}
	return style
}
