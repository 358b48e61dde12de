package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// printer draws a plot's data inside gonum's axes.
type printer struct{ plot Plot }

func (pr printer) Plot(c draw.Canvas, _ *plot.Plot) {
	p := pr.plot
	if p.Sketch {
		p.square(float64(c.Size().X), float64(c.Size().Y))
	}
	place := func(u Point) vg.Point { return vg.Point{X: c.X(u.X), Y: c.Y(u.Y)} }
	if f := p.Field; f != nil {
		corner := func(u Point) vg.Point { return place(p.unit(Point{X: f.X.At(u.X), Y: f.Y.At(u.Y)})) }
		f.each(func(class Class, from, to Point) {
			const overlap = 0.6 // hides the seams between cells
			fill(&c, class.Ink, corner(from), corner(to).Add(vg.Point{X: overlap, Y: overlap}))
		})
	}
	for _, s := range p.Series {
		var line []vg.Point
		for _, u := range strokes(s.Points, p.unit) {
			if math.IsNaN(u.X) {
				printLine(&c, s, line)
				line = line[:0]
			} else {
				line = append(line, place(u))
			}
		}
		for _, at := range s.Points {
			if u := p.unit(at); u.inside() {
				printMarker(&c, s, place(u))
			}
		}
	}
	for _, b := range p.Bands {
		from, to := max(p.X.Fraction(max(b.From, p.X.Min)), 0), min(p.X.Fraction(b.To), 1)
		if style := lettering(textSize, b.Ink); from < to {
			fill(&c, b.Ink, place(Point{X: from}), place(Point{X: to}).Add(vg.Point{Y: textSize * leading}))
			if style.XAlign = draw.XCenter; style.Width(b.Text) < c.X(to)-c.X(from) {
				c.FillText(style, place(Point{X: (from + to) / 2}).Add(vg.Point{Y: textSize * leading / 2}), b.Text)
			}
		}
	}
	for _, l := range p.Labels {
		if u, style := p.unit(l.At), lettering(textSize+1, l.Ink); u.inside() {
			at, half := place(u), style.Width(l.Text)/2
			at.X = min(max(at.X, c.Min.X+half+4), c.Max.X-half) - half
			if l.Beside {
				at.Y += 1.1 * textSize
			}
			if p.Field == nil { // clear the lines behind it
				from, to := at.Sub(vg.Point{X: 2, Y: textSize / 2}), at.Add(vg.Point{X: 2*half + 2, Y: textSize / 2})
				c.FillPolygon(color.White, rectangle(from, to))
			}
			c.FillText(style, at, l.Text)
		}
	}
}

func fill(c *draw.Canvas, ink Ink, from, to vg.Point) {
	c.FillPolygon(printedTint(ink), c.ClipPolygonXY(rectangle(from, to)))
}

func rectangle(from, to vg.Point) []vg.Point {
	return []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}}
}

func printLine(c *draw.Canvas, s Series, points []vg.Point) {
	style := draw.LineStyle{Color: printed(s.Ink), Width: 1.8}
	if s.Ink == Faint || s.Ink == Muted {
		style.Width = 1.2
	}
	switch s.Line {
	case NoLine:
		return
	case Dashed:
		style.Dashes = []vg.Length{7, 4}
	case Dotted:
		style.Dashes = []vg.Length{1.8, 3}
	case Arrow:
		tip := points[len(points)-1]
		run := tip.Sub(points[len(points)-2])
		angle := math.Atan2(float64(run.Y), float64(run.X))
		barb := func(turn float64) vg.Point {
			return tip.Sub(vg.Point{X: vg.Length(12 * math.Cos(angle+turn)), Y: vg.Length(12 * math.Sin(angle+turn))})
		}
		c.FillPolygon(style.Color, []vg.Point{tip, barb(0.4), barb(-0.4)})
	case Solid:
	}
	c.StrokeLines(style, points)
}

func printMarker(c *draw.Canvas, s Series, at vg.Point) {
	r := vg.Length(5)
	if s.Sparse {
		r = 3.2
	}
	polygon := func(corners int, radius vg.Length, turn float64) (points []vg.Point) {
		for k := range corners + 1 {
			sin, cos := math.Sincos(2 * math.Pi * (float64(k)/float64(corners) + turn))
			points = append(points, at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)}))
		}
		return points
	}
	outline, square := draw.LineStyle{Color: printed(s.Ink), Width: 1.4}, polygon(4, 1.25*r, 1.0/8)
	switch s.Marker {
	case Circle:
		c.FillPolygon(outline.Color, polygon(20, r, 0))
	case Ring:
		c.StrokeLines(outline, polygon(20, r, 0))
	case Square:
		c.FillPolygon(outline.Color, square)
	case Box:
		c.StrokeLines(outline, square)
	case Cross:
		c.StrokeLines(outline, []vg.Point{square[0], square[2]}, []vg.Point{square[1], square[3]})
	case Diamond:
		c.FillPolygon(outline.Color, polygon(4, 1.4*r, 0))
	case Triangle:
		c.FillPolygon(outline.Color, polygon(3, 1.4*r, 0))
	case Wedge:
		c.FillPolygon(outline.Color, polygon(3, 1.4*r, 0.5))
	case Lozenge:
		c.StrokeLines(outline, polygon(4, 1.4*r, 0))
	case Peak:
		c.StrokeLines(outline, polygon(3, 1.4*r, 0))
	}
}
