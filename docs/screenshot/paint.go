package main

import (
	"image"
	"image/color"
	"image/draw"
	"strings"
	"unicode/utf8"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	"codeberg.org/go-fonts/dejavu/dejavusansmono"
	"codeberg.org/go-fonts/dejavu/dejavusansmonobold"
	uv "github.com/charmbracelet/ultraviolet"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"snapscope/internal/testing/console"
)

// Lengths are in pixels. A cell is a whole number of braille dots each way, which keeps them crisp.
const (
	dotPitch              = 5
	cellWidth, cellHeight = 2 * dotPitch, 4 * dotPitch
	baseline              = 15
	textSize              = 16
	captionSize           = 20
	border                = 10
	captionHeight         = 44
)

var (
	ink    = color.RGBA{0xe4, 0xe4, 0xe4, 0xff}
	paper  = color.RGBA{0x14, 0x14, 0x14, 0xff}
	strip  = color.RGBA{0x2a, 0x2e, 0x36, 0xff}
	accent = color.RGBA{0xf0, 0xe4, 0x42, 0xff}
)

// painter draws a terminal's screen under a caption.
type painter struct {
	picture                             *image.RGBA
	text, bold, symbols, caption, topic font.Face
}

func newPainter() (*painter, error) {
	area := image.Rect(0, 0, columns*cellWidth+2*border, captionHeight+rows*cellHeight+2*border)
	p := &painter{picture: image.NewRGBA(area)}
	for _, f := range []struct {
		face *font.Face
		file []byte
		size float64
	}{
		{&p.text, dejavusansmono.TTF, textSize}, {&p.bold, dejavusansmonobold.TTF, textSize},
		{&p.symbols, dejavusans.TTF, textSize},
		{&p.caption, dejavusans.TTF, captionSize}, {&p.topic, dejavusansbold.TTF, captionSize},
	} {
		parsed, err := opentype.Parse(f.file)
		if err == nil {
			*f.face, err = opentype.NewFace(parsed, &opentype.FaceOptions{Size: f.size, DPI: 72})
		}
		if err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *painter) paint(screen *console.Console, s scene) *image.RGBA {
	p.fill(p.picture.Rect, paper)
	p.fill(image.Rect(0, 0, p.picture.Rect.Dx(), captionHeight), strip)
	start := image.Pt(2*border, (captionHeight+captionSize*3/4)/2)
	start.X = p.write(start, p.topic, accent, s.topic) + captionSize
	p.write(start, p.caption, ink, s.caption)
	screen.Cells(func(x, y int, cell *uv.Cell) {
		corner := image.Pt(border+x*cellWidth, captionHeight+border+y*cellHeight)
		p.cell(image.Rect(0, 0, cellWidth, cellHeight).Add(corner), cell)
	})
	return p.picture
}

func withoutCaption(frame *image.RGBA) image.Image {
	screen := frame.Rect
	screen.Min.Y += captionHeight
	return frame.SubImage(screen)
}

func (p *painter) fill(area image.Rectangle, colour color.Color) {
	draw.Draw(p.picture, area, image.NewUniform(colour), image.Point{}, draw.Src)
}

// write returns where the text ends.
func (p *painter) write(at image.Point, face font.Face, colour color.Color, text string) int {
	d := font.Drawer{Dst: p.picture, Src: image.NewUniform(colour), Face: face, Dot: fixed.P(at.X, at.Y)}
	d.DrawString(text)
	return d.Dot.X.Ceil()
}

// blocks holds the box and block characters as rectangles in a cell, so that they join without seams.
var blocks = func() map[rune][]image.Rectangle {
	const x, y = cellWidth / 2, cellHeight / 2
	left, right := image.Rect(0, y, x+1, y+1), image.Rect(x, y, cellWidth, y+1)
	up, down := image.Rect(x, 0, x+1, y+1), image.Rect(x, y, x+1, cellHeight)
	return map[rune][]image.Rectangle{
		'─': {left, right}, '│': {up, down}, '┤': {left, up, down}, '├': {right, up, down}, '┬': {left, right, down},
		'└': {up, right}, '╰': {up, right}, '╯': {up, left}, '╭': {down, right}, '╮': {down, left},
		'━': {image.Rect(0, y-1, cellWidth, y+2)}, '┃': {image.Rect(x-1, 0, x+2, cellHeight)},
		'▀': {image.Rect(0, 0, cellWidth, y)},
	}
}()

// dots are the places of a braille pattern's bits, in Unicode's order.
var dots = [8]image.Point{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}}

func (p *painter) cell(area image.Rectangle, cell *uv.Cell) {
	const braille = '⠀'
	front, back := cell.Style.Fg, cell.Style.Bg
	if front == nil {
		front = ink
	}
	if back == nil {
		back = paper
	}
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		front, back = back, front
	}
	p.fill(area, back)
	switch r, _ := utf8.DecodeRuneInString(cell.Content); {
	case strings.TrimSpace(cell.Content) == "":
	case blocks[r] != nil:
		for _, block := range blocks[r] {
			p.fill(block.Add(area.Min), front)
		}
	case r&^0xff == braille:
		for bit, at := range dots {
			if r>>bit&1 == 1 {
				p.fill(image.Rect(1, 1, dotPitch-1, dotPitch-1).Add(area.Min).Add(at.Mul(dotPitch)), front)
			}
		}
	default:
		face := p.text
		if cell.Style.Attrs&uv.AttrBold != 0 {
			face = p.bold
		}
		if _, has := face.GlyphAdvance(r); !has {
			face = p.symbols
		}
		p.write(area.Min.Add(image.Pt(0, baseline)), face, front, cell.Content)
	}
}
