package chart

import (
	"image"
	"math"
	"slices"

	"github.com/NimbleMarkets/ntcharts/v2/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
)

// dotIndex numbers the dots of a braille cell, by column and row.
var dotIndex = [2][4]int{{0, 1, 2, 6}, {3, 4, 5, 7}}

var brailleText = func() (text [256]string) {
	for i := range text {
		text[i] = string(rune(runes.BrailleBlockOffset + i))
	}
	return text
}()

// pen is what a series draws with.
type pen struct {
	ink  Ink
	line Line
}

type dotCell struct {
	dots runes.PatternDots
	pen  pen
	used bool
}

// canvas rasterises lines into cells of 2×4 dots. A cell has one colour, so a
// different pen takes it over whole.
type canvas struct {
	width, height int
	cells         []dotCell
}

func (c *canvas) reset(width, height int) {
	c.width, c.height = width, height
	c.cells = append(c.cells[:0], make([]dotCell, width*height)...)
}

// dot returns the dot at a point of the unit square.
func (c *canvas) dot(u Point) image.Point {
	scale := func(x float64, dots int) int { return min(max(int(x*float64(dots)), 0), dots-1) }
	return image.Pt(scale(u.X, 2*c.width), scale(1-u.Y, 4*c.height))
}

func (c *canvas) cellOf(u Point) image.Point {
	d := c.dot(u)
	return image.Pt(d.X/2, d.Y/4)
}

func (c *canvas) set(d image.Point, p pen) {
	cell := &c.cells[d.Y/4*c.width+d.X/2]
	if !cell.used || cell.pen != p {
		*cell = dotCell{pen: p, used: true}
	}
	cell.dots[dotIndex[d.X%2][d.Y%4]] = true
}

// stroke draws the polylines that [strokes] returns.
func (c *canvas) stroke(points []Point, p pen) {
	period, on := 1, 1
	switch p.line {
	case Dashed:
		period, on = 6, 4
	case Dotted:
		period, on = 3, 1
	default:
	}
	travelled := 0
	for i, u := range points {
		if math.IsNaN(u.X) {
			continue
		}
		to := c.dot(u)
		if i == 0 || math.IsNaN(points[i-1].X) {
			if travelled%period < on {
				c.set(to, p)
			}
			continue
		}
		from := c.dot(points[i-1])
		if from == to {
			continue
		}
		dots := []image.Point{from, to} // most steps of a curve are to a neighbour, and need no allocation
		if step := to.Sub(from); max(step.X, -step.X, step.Y, -step.Y) > 1 {
			dots = graph.GetLinePoints(from, to)
		}
		if dots[0] != from { // they come sorted, and dashes count along the line
			slices.Reverse(dots)
		}
		for _, dot := range dots[1:] {
			travelled++
			if travelled%period < on {
				c.set(dot, p)
			}
		}
	}
}

// vacate moves the dots of some cells to the nearest row of the cell above or below, which is by half a cell at most.
func (c *canvas) vacate(cells []image.Point) {
	for _, at := range cells {
		cell := c.cells[at.Y*c.width+at.X]
		for x, column := range dotIndex {
			for y, i := range column {
				if to := image.Pt(2*at.X+x, 4*at.Y-1+5*(y/2)); cell.dots[i] && to.Y >= 0 && to.Y < 4*c.height {
					c.set(to, cell.pen)
				}
			}
		}
	}
	for _, at := range cells {
		c.cells[at.Y*c.width+at.X] = dotCell{}
	}
}

func (c *canvas) paint(g *Grid, origin image.Point) {
	for i, cell := range c.cells {
		if !cell.used {
			continue
		}
		text := brailleText[runes.BraillePatternFromPatternDots(cell.dots)-runes.BrailleBlockOffset]
		if g.ASCII {
			text = cell.ascii()
		}
		g.put(origin.X+i%c.width, origin.Y+i/c.width, text, Style{Ink: cell.pen.ink})
	}
}

// ascii picks the character most like the cell's dots. Dotted lines keep to dots,
// and the main, coloured lines are stars, so the kinds stay apart without colour.
func (c dotCell) ascii() string {
	lo, hi := image.Pt(2, 4), image.Pt(-1, -1)
	for x, column := range dotIndex {
		for y, i := range column {
			if c.dots[i] {
				lo, hi = image.Pt(min(lo.X, x), min(lo.Y, y)), image.Pt(max(hi.X, x), max(hi.Y, y))
			}
		}
	}
	tall := hi.Y-lo.Y >= 2
	rising := c.dots[dotIndex[0][hi.Y]] && c.dots[dotIndex[1][lo.Y]]
	switch {
	case c.pen.line == Dotted && tall:
		return ":"
	case c.pen.line == Dotted:
		return "."
	case c.pen.line == Solid && c.pen.ink > Faint:
		return "*"
	case tall && lo.X == hi.X:
		return "|"
	case tall && rising:
		return "/"
	case tall:
		return `\`
	case lo.Y == 3:
		return "_"
	case hi.Y == 0:
		return "'"
	}
	return "-"
}
