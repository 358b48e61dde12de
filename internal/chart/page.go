package chart

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// newPage returns a blank slide. The typesetter hands text to its FillString one [piece] at a time,
// so a page must expect a face without a font.
func newPage(format Format) vg.CanvasWriterTo {
	switch format {
	case PNG:
		pixels := vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(pageDPI))
		return outlined{vgimg.PngCanvas{Canvas: pixels}}
	case PDF:
		return &pdfPage{}
	default:
		return &svgPage{Canvas: vgsvg.New(pageWidth, pageHeight)}
	}
}

// outlined draws text as filled shapes, and so asks nothing of a format's fonts.
type outlined struct{ vg.CanvasWriterTo }

func (p outlined) FillString(face font.Face, at vg.Point, text string) {
	if shapes := (piece{face, text}).outline(at); len(shapes) > 0 {
		p.Fill(shapes)
	}
}

// svgPage draws text as shapes, which look the same whatever fonts a viewer has. Over them lies the
// text itself, unseen, for searching, copying and screen readers. It shows only where there are no shapes.
type svgPage struct {
	*vgsvg.Canvas
	attributes []string // to add to each text element, in order
}

func (p *svgPage) FillString(face font.Face, at vg.Point, text string) {
	attributes := ""
	if face.Face != nil {
		outlined{p.Canvas}.FillString(face, at, text)
		attributes = fmt.Sprintf(`fill-opacity="0" textLength="%.2f" `, face.Width(text))
	}
	p.attributes = append(p.attributes, attributes)
	p.Canvas.FillString(font.DefaultCache.Lookup(face.Font, face.Font.Size), at, text)
}

// WriteTo adds the attributes, which vgsvg has no way to set. It escapes text, so every "<text " is a tag.
func (p *svgPage) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := p.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	parts := strings.SplitAfter(svg.String(), "<text ")
	for i, attributes := range p.attributes {
		parts[i] += attributes
	}
	n, err := io.WriteString(w, strings.Join(parts, ""))
	return int64(n), err
}

// proof is a page that draws nothing, and notes the characters that have no font.
type proof struct {
	vg.Canvas
	missing []rune
}

func (p *proof) FillString(face font.Face, _ vg.Point, text string) {
	for _, r := range text {
		if face.Face == nil && r != ' ' && !slices.Contains(p.missing, r) {
			p.missing = append(p.missing, r)
		}
	}
}
