package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// printData draws what lies inside the axes.
func (f frame) printData(c draw.Canvas) {
	p := f.plot
	if len(p.Bars) > 0 {
		f.printBars(c, p.Bars, p.X.Max)
		return
	}
	strip := c
	c.Min.Y += f.strip()
	strip.Max.Y = c.Min.Y
	if p.Sketch {
		p.square(float64(c.Size().X), float64(c.Size().Y))
	}
	place := func(u Point) vg.Point { return vg.Point{X: c.X(u.X), Y: c.Y(u.Y)} }
	if field := p.Field; field != nil {
		printField(&c, field, func(u Point) vg.Point { return place(p.unit(Point{X: field.X.At(u.X), Y: field.Y.At(u.Y)})) })
	}
	var drawn [][]vg.Point   // lines and markers, which labels avoid
	var taken []vg.Rectangle // labels and the marks of the present parameters, which they avoid more
	for _, s := range p.Series {
		var line []vg.Point
		for _, u := range strokes(s.Points, p.unit) {
			if !math.IsNaN(u.X) {
				line = append(line, place(u))
				continue
			}
			f.printLine(&c, s, line)
			if s.Line != NoLine {
				drawn = append(drawn, line)
			}
			line = nil
		}
		for _, at := range s.Points {
			if u := p.unit(at); s.Marker != 0 && u.inside() {
				f.printMarker(&c, s, place(u))
				drawn = append(drawn, []vg.Point{place(u), place(u)})
				if s.Current {
					reach := vg.Point{X: markerRadius, Y: markerRadius}.Scale(f.marks)
					taken = append(taken, vg.Rectangle{Min: place(u).Sub(reach), Max: place(u).Add(reach)})
				}
			}
		}
	}
	for _, b := range p.Bands {
		f.printBand(&strip, p.X, b)
	}
	if p.Field != nil { // its labels have room, and should hold still in a film
		drawn = nil
	}
	for _, l := range p.Labels {
		u := p.unit(l.At)
		style := lettering(textSize, l.Ink)
		if !u.inside() {
			continue
		}
		half := vg.Point{X: style.Width(l.Text)/2 + labelMargin, Y: textSize / 2}
		if len(l.Chevrons) > 0 {
			half.X += (chevronWidth*f.marks + 2*labelMargin) / 2
			half.Y = chevronPitch * f.marks * vg.Length(len(l.Chevrons)) / 2
		}
		obstacles := drawn
		if !l.Beside { // it stands on its line or in its region
			obstacles = nil
		}
		box := f.labelBox(c.Rectangle, place(u), half, l, obstacles, taken)
		taken = append(taken, box)
		if p.Field == nil { // clear the lines behind it
			c.FillPolygon(color.White, rectangle(box.Min, box.Max))
		}
		c.FillText(style, vg.Point{X: box.Min.X + labelMargin, Y: (box.Min.Y + box.Max.Y) / 2}, l.Text)
		f.printChevrons(&c, box, l.Chevrons)
	}
}

const (
	markerRadius = 6
	labelMargin  = 2
	chevronWidth = 52
	chevronPitch = 20
)

// printChevrons fills the right end of a label's box.
func (l *layout) printChevrons(c *draw.Canvas, box vg.Rectangle, chevrons []Chevron) {
	width, pitch := chevronWidth*l.marks, chevronPitch*l.marks
	left := box.Max.X - width
	for i, chevron := range chevrons {
		y := box.Max.Y - pitch*(vg.Length(i)+0.5)
		for _, x := range []vg.Length{left, box.Max.X} {
			l.printLine(c, Series{Ink: Muted, Line: Solid}, []vg.Point{{X: x, Y: y - pitch/2}, {X: x, Y: y + pitch/2}})
		}
		tip := 0.3 * pitch // to either side of its row's middle
		if chevron.Down {
			tip = -tip
		}
		arms := []vg.Point{{X: left, Y: y - tip}, {X: left + width/2, Y: y + tip}, {X: box.Max.X, Y: y - tip}}
		l.printLine(c, Series{Ink: chevron.Ink, Line: Solid}, arms)
	}
}

// labelBox returns where a label of a half-size goes: in the first of its places that hides the fewest
// taken boxes, and then the fewest lines.
func (f frame) labelBox(
	area vg.Rectangle, at, half vg.Point, l Label, lines [][]vg.Point, taken []vg.Rectangle,
) (best vg.Rectangle) {
	clearance := 1.5 * markerRadius * f.marks
	var sides []vg.Point
	switch {
	case l.Level:
		sides = []vg.Point{{}, {X: -3}, {X: -5}, {X: -7}, {X: -9}, {X: -11}}
	case l.Beside:
		sides = []vg.Point{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: -1}}
		for _, side := range sides { // and a step further out
			sides = append(sides, vg.Point{X: side.X, Y: 2 * side.Y})
		}
	default:
		sides = []vg.Point{{}, {Y: 1}, {Y: -1}, {X: -1}, {X: 1}}
		clearance = half.Y + labelMargin // enough to pass another label
	}
	fewest := math.MaxInt
	for _, side := range sides {
		centre := at.Add(vg.Point{X: side.X * (half.X + clearance), Y: side.Y * (half.Y + clearance)})
		centre.X = min(max(centre.X, area.Min.X+half.X+labelMargin), area.Max.X-half.X)
		centre.Y = min(max(centre.Y, area.Min.Y+half.Y), area.Max.Y-half.Y)
		box := vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
		hidden := crossings(box, lines)
		for _, other := range taken {
			if overlap(box, other) {
				hidden += len(lines) + 1
			}
		}
		if hidden < fewest {
			best = box
			fewest = hidden
		}
		if fewest == 0 {
			break
		}
	}
	return best
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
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

func (l *layout) printBand(strip *draw.Canvas, axis Axis, b Band) {
	from, to := max(axis.Fraction(max(b.From, axis.Min)), 0), min(axis.Fraction(b.To), 1)
	if !(from < to) {
		return
	}
	left, right := strip.X(from), strip.X(to)
	strip.FillPolygon(printedTint(b.Ink), rectangle(vg.Point{X: left, Y: strip.Min.Y}, vg.Point{X: right, Y: strip.Max.Y}))
	for _, size := range []vg.Length{textSize, l.small} {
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

// pen returns a width of line on this page. It shrinks half as much as marks do, so that a hairline still prints.
func (l *layout) pen(onSlide vg.Length) vg.Length { return onSlide * (1 + l.marks) / 2 }

func (l *layout) printLine(c *draw.Canvas, s Series, points []vg.Point) {
	style := draw.LineStyle{Color: printed(s.Ink), Width: l.pen(2.4)}
	if s.Ink == Faint || s.Ink == Muted || s.Guide {
		style.Width = l.pen(1.4)
	}
	switch s.Line {
	case NoLine:
		return
	case Dashed:
		style.Dashes = []vg.Length{l.pen(7), l.pen(4)}
	case Dotted:
		style.Dashes = []vg.Length{l.pen(1.8), l.pen(3)}
	case Arrow, Heads:
		tip := points[len(points)-1]
		run := tip.Sub(points[len(points)-2])
		angle := math.Atan2(float64(run.Y), float64(run.X))
		barb := func(turn float64) vg.Point {
			return tip.Sub(vg.Point{X: vg.Length(math.Cos(angle + turn)), Y: vg.Length(math.Sin(angle + turn))}.Scale(15 * l.marks))
		}
		c.FillPolygon(style.Color, []vg.Point{tip, barb(0.4), barb(-0.4)})
		if s.Line == Heads {
			return
		}
	case Solid:
	}
	c.StrokeLines(style, points)
}

func (l *layout) printMarker(c *draw.Canvas, s Series, at vg.Point) {
	r := markerRadius * l.marks
	if s.Sparse {
		r = 3.8 * l.marks
	}
	polygon := func(corners int, radius vg.Length, turn float64) (points []vg.Point) {
		for k := range corners + 1 {
			sin, cos := math.Sincos(2 * math.Pi * (float64(k)/float64(corners) + turn))
			points = append(points, at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)}))
		}
		return points
	}
	outline := draw.LineStyle{Color: printed(s.Ink), Width: l.pen(1.4)}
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
