package chart

import (
	"fmt"
	"image/color"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// newPage returns a white page, whose lengths are those of the layout. The typesetter hands text to its
// FillString one [piece] at a time, so a page must expect a face without a font.
func newPage(format Format, size Size) vg.CanvasWriterTo {
	if format == PNG {
		return outlined{newPNGPage(size)}
	}
	var page vg.CanvasWriterTo = newPDFPage(size)
	if format == SVG {
		page = &svgPage{Canvas: vgsvg.New(size.laidOut().X, size.laidOut().Y), size: size.orSlide()}
	}
	page.SetColor(color.White)
	page.Fill(vg.Rectangle{Max: size.laidOut()}.Path())
	return page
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
	size       Size
	attributes []string // to add to each text element, in order
}

func (p *svgPage) FillString(face font.Face, at vg.Point, text string) {
	attributes := ""
	if face.Face != nil {
		outlined{p.Canvas}.FillString(face, at, text)
		attributes = fmt.Sprintf(`fill-opacity="0" textLength="%.2f" `, face.Width(text))
	}
	p.attributes = append(p.attributes, attributes)
	p.Canvas.FillString(fonts().Lookup(face.Font, face.Font.Size), at, text)
}

// WriteTo sets the size and adds the attributes, which vgsvg has no way to do.
// It escapes text, so every "<text " is a tag.
func (p *svgPage) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := p.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	head, _, _ := strings.Cut(svg.String(), "<svg ")
	_, body, _ := strings.Cut(svg.String(), " viewBox=")
	root := fmt.Sprintf(`<svg width="%[1]g%[3]s" height="%[2]g%[3]s" viewBox=`, p.size.width, p.size.height, p.size.unit)
	parts := strings.SplitAfter(head+root+body, "<text ")
	for i, attributes := range p.attributes {
		parts[i] += attributes
	}
	n, err := io.WriteString(w, strings.Join(parts, ""))
	return int64(n), err
}

// proof is a page that draws nothing, and notes the characters that have no font.
type proof struct {
	vg.Canvas
	extent  vg.Point
	missing []rune
}

func (p *proof) Size() (width, height vg.Length) { return p.extent.X, p.extent.Y }

func (p *proof) FillString(face font.Face, _ vg.Point, text string) {
	for _, r := range text {
		if face.Face == nil && r != ' ' && !slices.Contains(p.missing, r) {
			p.missing = append(p.missing, r)
		}
	}
}
