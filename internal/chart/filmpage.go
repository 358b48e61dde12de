package chart

import (
	"encoding/binary"
	"hash/maphash"
	"image"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// filmPage draws frame after frame on one picture. Most marks of a frame are those of the one
// before, so it rasterises each mark alone, keeps its pixels, and stamps them while the mark recurs.
type filmPage struct {
	*raster // the scratch, whose picture is transparent between marks
	frame   *image.RGBA

	pens         []filmPen         // the last is in use
	stamps, kept map[uint64][]span // of this frame and the last, by the hash of a mark's description
	seed         maphash.Seed
	description  []byte
	blank        []uint8 // a transparent row
}

type filmPen struct {
	colour     color.Color
	width      vg.Length
	dashes     []vg.Length
	dashOffset vg.Length
}

func newFilmPage(size Size) *filmPage {
	scratch := newRaster(size, size.dpi(GIF))
	clear(scratch.picture.Pix)
	return &filmPage{
		raster: scratch, frame: image.NewRGBA(scratch.picture.Rect), blank: make([]uint8, scratch.picture.Stride),
		pens:   []filmPen{{colour: color.Black, width: 1}},
		stamps: map[uint64][]span{}, kept: map[uint64][]span{}, seed: maphash.MakeSeed(),
	}
}

// turn starts a white frame, and forgets the marks that the last one did not have.
func (p *filmPage) turn() {
	p.stamps, p.kept = p.kept, p.stamps
	clear(p.stamps)
	p.paint([]span{{length: int32(len(p.frame.Pix) / 4), colour: [4]uint8{255, 255, 255, 255}}})
}

func (p *filmPage) pen() *filmPen { return &p.pens[len(p.pens)-1] }

func (p *filmPage) SetColor(c color.Color) {
	p.pen().colour = c
	if c == nil {
		p.pen().colour = color.Black
	}
}

func (p *filmPage) SetLineWidth(width vg.Length) { p.pen().width = width }

func (p *filmPage) SetLineDash(dashes []vg.Length, offset vg.Length) {
	p.pen().dashes = dashes
	p.pen().dashOffset = offset
}

func (p *filmPage) Push() {
	p.pens = append(p.pens, *p.pen())
	p.Canvas.Push()
}

func (p *filmPage) Pop() {
	p.pens = p.pens[:len(p.pens)-1]
	p.Canvas.Pop()
}

func (p *filmPage) Fill(path vg.Path) {
	p.begin('f')
	p.describePath(path)
	p.stamp(func() image.Rectangle { return p.fill(path) })
}

func (p *filmPage) fill(path vg.Path) image.Rectangle {
	p.Canvas.Fill(path)
	return p.bounds(path, 0)
}

func (p *filmPage) Stroke(path vg.Path) {
	pen := p.pen()
	p.begin('s')
	p.describe(pen.width, pen.dashOffset, vg.Length(len(pen.dashes)))
	p.describe(pen.dashes...)
	p.describePath(path)
	p.stamp(func() image.Rectangle {
		p.Canvas.SetLineWidth(pen.width)
		p.Canvas.SetLineDash(pen.dashes, pen.dashOffset)
		p.Canvas.Stroke(path)
		return p.bounds(path, pen.width)
	})
}

// FillString makes a mark of each word, since few of a line's words change.
func (p *filmPage) FillString(face font.Face, at vg.Point, text string) {
	for word := range strings.SplitAfterSeq(text, " ") {
		p.fillWord(face, at, word)
		at.X += piece{face, word}.width()
	}
}

func (p *filmPage) fillWord(face font.Face, at vg.Point, text string) {
	p.begin('t')
	p.describe(at.X, at.Y, face.Font.Size, vg.Length(face.Font.Weight), vg.Length(face.Font.Style))
	p.description = append(p.description, text...)
	p.stamp(func() image.Rectangle { return p.fill(piece{face, text}.outline(at)) })
}

// DrawImage keeps nothing, since an image has no short description.
func (p *filmPage) DrawImage(area vg.Rectangle, picture image.Image) {
	p.Canvas.DrawImage(area, picture)
	p.paint(p.lift(p.bounds(area.Path(), 0)))
}

// begin starts a mark's description with its kind, its colour and the transformation.
func (p *filmPage) begin(kind byte) {
	r, g, b, a := p.pen().colour.RGBA()
	p.description = append(p.description[:0], kind, byte(r>>8), byte(g>>8), byte(b>>8), byte(a>>8))
	for _, at := range [...][2]float64{{0, 0}, {1, 0}, {0, 1}} {
		x, y := p.context.TransformPoint(at[0], at[1])
		p.describe(vg.Length(x), vg.Length(y))
	}
}

func (p *filmPage) describe(lengths ...vg.Length) {
	for _, length := range lengths {
		p.description = binary.LittleEndian.AppendUint32(p.description, math.Float32bits(float32(length)))
	}
}

func (p *filmPage) describePath(path vg.Path) {
	for i := range path {
		part := &path[i]
		p.description = append(p.description, byte(part.Type), byte(len(part.Control)))
		p.describe(part.Pos.X, part.Pos.Y)
		for _, control := range part.Control {
			p.describe(control.X, control.Y)
		}
		if part.Type == vg.ArcComp {
			p.describe(part.Radius, vg.Length(part.Start), vg.Length(part.Angle))
		}
	}
}

// stamp paints the mark that has been described. If it is new, rasterise draws it and returns its bounds.
func (p *filmPage) stamp(rasterise func() image.Rectangle) {
	key := maphash.Bytes(p.seed, p.description)
	spans, known := p.kept[key]
	if !known {
		p.Canvas.SetColor(p.pen().colour)
		spans = p.lift(rasterise())
	}
	p.stamps[key] = spans
	p.paint(spans)
}

// bounds returns the pixels that a path can touch with a pen of some width.
func (p *filmPage) bounds(path vg.Path, width vg.Length) (area image.Rectangle) {
	add := func(at vg.Point, reach vg.Length) {
		const smoothing = 2 // pixels, with the rounding
		pixel := p.pixel(at)
		area = area.Union(image.Rectangle{Min: pixel, Max: pixel}.Inset(-smoothing - int(reach.Dots(p.DPI()))))
	}
	for _, part := range path {
		if part.Type != vg.CloseComp {
			add(part.Pos, width+part.Radius)
		}
		for _, control := range part.Control {
			add(control, width)
		}
	}
	return area.Intersect(p.picture.Rect)
}

// lift takes what is drawn in an area off the scratch.
func (p *filmPage) lift(area image.Rectangle) (spans []span) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		start := p.picture.PixOffset(area.Min.X, y)
		row := p.picture.Pix[start:][:4*area.Dx()]
		spans = appendSpans(spans, start/4, row, p.blank[:len(row)])
		clear(row)
	}
	return spans
}

// paint lays spans, whose colours are multiplied by their opacity, over the frame.
func (p *filmPage) paint(spans []span) {
	const long = 16 // pixels, from which copying is quicker than setting them
	for _, s := range spans {
		pixels := p.frame.Pix[4*s.start:][:4*s.length]
		through := 255 - uint32(s.colour[3])
		if through == 0 && s.length >= long {
			for done := copy(pixels, s.colour[:]); done < len(pixels); done *= 2 {
				copy(pixels[done:], pixels[:done])
			}
			continue
		}
		for ; len(pixels) >= 4; pixels = pixels[4:] { // the frame is opaque, and stays so
			pixels[0] = s.colour[0] + uint8(uint32(pixels[0])*through/255)
			pixels[1] = s.colour[1] + uint8(uint32(pixels[1])*through/255)
			pixels[2] = s.colour[2] + uint8(uint32(pixels[2])*through/255)
		}
	}
}
