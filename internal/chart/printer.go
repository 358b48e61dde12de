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

func (pr printer) Plot(c draw.Canvas, page *plot.Plot) {
	p := pr.plot
	if len(p.Bars) > 0 {
		printBars(c, p.Bars, p.X.Max)
		return
	}
	strip := c
	c.Min.Y = c.Y(page.Y.Norm(0))
	strip.Max.Y = c.Min.Y
	if p.Sketch {
		p.square(float64(c.Size().X), float64(c.Size().Y))
	}
	place := func(u Point) vg.Point { return vg.Point{X: c.X(u.X), Y: c.Y(u.Y)} }
	if f := p.Field; f != nil {
		printField(&c, f, func(u Point) vg.Point { return place(p.unit(Point{X: f.X.At(u.X), Y: f.Y.At(u.Y)})) })
	}
	var drawn [][]vg.Point // what labels keep clear of
	for _, s := range p.Series {
		var line []vg.Point
		for _, u := range strokes(s.Points, p.unit) {
			if !math.IsNaN(u.X) {
				line = append(line, place(u))
				continue
			}
			printLine(&c, s, line)
			if s.Line != NoLine {
				drawn = append(drawn, line)
			}
			line = nil
		}
		for _, at := range s.Points {
			if u := p.unit(at); s.Marker != 0 && u.inside() {
				printMarker(&c, s, place(u))
				drawn = append(drawn, []vg.Point{place(u), place(u)})
			}
		}
	}
	for _, b := range p.Bands {
		printBand(&strip, p.X, b)
	}
	if p.Field != nil { // its labels have room, and should hold still in a film
		drawn = nil
	}
	var written [][]vg.Point
	for _, l := range p.Labels {
		u := p.unit(l.At)
		style := lettering(textSize, l.Ink)
		if !u.inside() {
			continue
		}
		half := vg.Point{X: style.Width(l.Text)/2 + labelMargin, Y: textSize / 2}
		if len(l.Chevrons) > 0 {
			half.X += (chevronWidth + 2*labelMargin) / 2
			half.Y = chevronPitch * vg.Length(len(l.Chevrons)) / 2
		}
		obstacles := drawn
		if l.Level { // it stands on its line
			obstacles = written
		}
		box := labelBox(c.Rectangle, place(u), half, l, obstacles)
		written = append(written, rectangle(box.Min, box.Max), []vg.Point{box.Min, box.Max})
		if p.Field == nil { // clear the lines behind it
			c.FillPolygon(color.White, rectangle(box.Min, box.Max))
			drawn = append(drawn, rectangle(box.Min, box.Max), []vg.Point{box.Min, box.Max})
		}
		c.FillText(style, vg.Point{X: box.Min.X + labelMargin, Y: (box.Min.Y + box.Max.Y) / 2}, l.Text)
		printChevrons(&c, box, l.Chevrons)
	}
}

const (
	labelMargin  = 2
	chevronWidth = 52
	chevronPitch = 20
)

// printChevrons fills the right end of a label's box.
func printChevrons(c *draw.Canvas, box vg.Rectangle, chevrons []Chevron) {
	const rise = 0.3 * chevronPitch // to either side of its row's middle
	left := box.Max.X - chevronWidth
	for i, chevron := range chevrons {
		y := box.Max.Y - chevronPitch*(vg.Length(i)+0.5)
		for _, x := range []vg.Length{left, box.Max.X} {
			post := []vg.Point{{X: x, Y: y - chevronPitch/2}, {X: x, Y: y + chevronPitch/2}}
			printLine(c, Series{Ink: Muted, Line: Solid}, post)
		}
		tip := vg.Length(rise)
		if chevron.Down {
			tip = -rise
		}
		arms := []vg.Point{{X: left, Y: y - tip}, {X: left + chevronWidth/2, Y: y + tip}, {X: box.Max.X, Y: y - tip}}
		printLine(c, Series{Ink: chevron.Ink, Line: Solid}, arms)
	}
}

// labelBox returns where a label of a half-size goes: in the first of its places that hides the fewest lines.
func labelBox(area vg.Rectangle, at, half vg.Point, l Label, lines [][]vg.Point) (best vg.Rectangle) {
	const clearance = 9 // from the point, for its marker
	sides := []vg.Point{{}}
	switch {
	case l.Level:
		sides = []vg.Point{{}, {X: -3}, {X: -5}, {X: -7}, {X: -9}, {X: -11}}
	case l.Beside:
		sides = []vg.Point{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: -1}}
	}
	fewest := math.MaxInt
	for _, side := range sides {
		centre := at.Add(vg.Point{X: side.X * (half.X + clearance), Y: side.Y * (half.Y + clearance)})
		centre.X = min(max(centre.X, area.Min.X+half.X+labelMargin), area.Max.X-half.X)
		centre.Y = min(max(centre.Y, area.Min.Y+half.Y), area.Max.Y-half.Y)
		box := vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
		if hidden := crossings(box, lines); hidden < fewest {
			best = box
			fewest = hidden
		}
	}
	return best
}

// crossings counts the lines that enter a box.
func crossings(box vg.Rectangle, lines [][]vg.Point) (n int) {
	inBox := func(at vg.Point) Point {
		return Point{X: float64((at.X - box.Min.X) / box.Size().X), Y: float64((at.Y - box.Min.Y) / box.Size().Y)}
	}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if _, _, enters := clip(inBox(line[i-1]), inBox(line[i])); enters {
				n++
				break
			}
		}
	}
	return n
}

func printField(c *draw.Canvas, f *Field, place func(Point) vg.Point) {
	const seam = 0.6 // the width of an outline that hides the seams between regions
	for k, loops := range f.outlines() {
		var path vg.Path
		for _, loop := range loops {
			points := make([]vg.Point, len(loop))
			for i, u := range loop {
				points[i] = place(u)
			}
			points = c.ClipPolygonXY(points)
			if len(points) < 3 {
				continue
			}
			path.Move(points[0])
			for _, at := range points[1:] {
				path.Line(at)
			}
			path.Close()
		}
		if len(path) > 0 {
			c.SetLineStyle(draw.LineStyle{Color: printedTint(f.Classes[k].Ink), Width: seam})
			c.Fill(path)
			c.Stroke(path)
		}
	}
}

func printBand(strip *draw.Canvas, axis Axis, b Band) {
	from, to := max(axis.Fraction(max(b.From, axis.Min)), 0), min(axis.Fraction(b.To), 1)
	if !(from < to) {
		return
	}
	left, right := strip.X(from), strip.X(to)
	strip.FillPolygon(printedTint(b.Ink), rectangle(vg.Point{X: left, Y: strip.Min.Y}, vg.Point{X: right, Y: strip.Max.Y}))
	for _, size := range []vg.Length{textSize, smallSize} {
		style := lettering(size, b.Ink)
		style.XAlign = draw.XCenter
		if style.Width(b.Text) < right-left {
			strip.FillText(style, vg.Point{X: (left + right) / 2, Y: strip.Center().Y}, b.Text)
			return
		}
	}
}

func rectangle(from, to vg.Point) []vg.Point {
	return []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}}
}

func printLine(c *draw.Canvas, s Series, points []vg.Point) {
	style := draw.LineStyle{Color: printed(s.Ink), Width: 2.4}
	if s.Ink == Faint || s.Ink == Muted || s.Guide {
		style.Width = 1.4
	}
	switch s.Line {
	case NoLine:
		return
	case Dashed:
		style.Dashes = []vg.Length{7, 4}
	case Dotted:
		style.Dashes = []vg.Length{1.8, 3}
	case Arrow, Heads:
		tip := points[len(points)-1]
		run := tip.Sub(points[len(points)-2])
		angle := math.Atan2(float64(run.Y), float64(run.X))
		barb := func(turn float64) vg.Point {
			return tip.Sub(vg.Point{X: vg.Length(15 * math.Cos(angle+turn)), Y: vg.Length(15 * math.Sin(angle+turn))})
		}
		c.FillPolygon(style.Color, []vg.Point{tip, barb(0.4), barb(-0.4)})
		if s.Line == Heads {
			return
		}
	case Solid:
	}
	c.StrokeLines(style, points)
}

func printMarker(c *draw.Canvas, s Series, at vg.Point) {
	r := vg.Length(6)
	if s.Sparse {
		r = 3.8
	}
	polygon := func(corners int, radius vg.Length, turn float64) (points []vg.Point) {
		for k := range corners + 1 {
			sin, cos := math.Sincos(2 * math.Pi * (float64(k)/float64(corners) + turn))
			points = append(points, at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)}))
		}
		return points
	}
	outline := draw.LineStyle{Color: printed(s.Ink), Width: 1.4}
	square := polygon(4, 1.25*r, 1.0/8)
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
