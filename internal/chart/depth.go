package chart

import (
	"math"
	"slices"
)

// Depth is a vertical third axis, and the direction from which the box is seen.
type Depth struct {
	Z       Axis
	Azimuth float64 // in degrees; at 0, X runs to the right
}

// tilt is the share of the picture's height that one side of the floor takes.
const tilt = 0.3

// flat returns the plot as seen from its azimuth, inside a wire box.
func (p Plot) flat() Plot {
	if p.Depth == nil {
		return p
	}
	z := p.Depth.Z
	sin, cos := math.Sincos(p.Depth.Azimuth * math.Pi / 180)
	project := func(u Point) Point {
		x, y := u.X-0.5, u.Y-0.5
		return Point{X: x*cos - y*sin, Y: u.Z*(1-tilt) + (x*sin+y*cos)*tilt}
	}
	toUnit := func(at Point) Point { return Point{p.X.Fraction(at.X), p.Y.Fraction(at.Y), z.Fraction(at.Z)} }

	out := Plot{Title: p.Title, Notes: p.Notes, X: Axis{Min: -0.92, Max: 0.8}, Y: Axis{Min: -0.3, Max: 0.92}, Bare: true}
	out.Series, out.Labels = box(p, project)
	for _, s := range p.Series {
		points := s.Points
		s.Points = nil
		if s.Line != NoLine {
			s.Points = strokes(points, toUnit)
		} else {
			for _, at := range points {
				if u := toUnit(at); u.inside() {
					s.Points = append(s.Points, u)
				}
			}
		}
		for i, u := range s.Points {
			s.Points[i] = project(u)
		}
		out.Series = append(out.Series, s)
	}
	for _, l := range p.Labels {
		if u := toUnit(l.At); u.inside() {
			l.At = project(u)
			out.Labels = append(out.Labels, l)
		}
	}
	return out
}

// box draws the floor, scales its two nearer sides, and raises Z from its leftmost corner.
func box(p Plot, project func(Point) Point) ([]Series, []Label) {
	frame := Series{Ink: Faint, Line: Solid}
	left := Point{}
	for _, corner := range []Point{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}, {}} {
		frame.Points = append(frame.Points, project(corner))
		if project(corner).X < project(left).X {
			left = corner
		}
	}
	up := func(z float64) Point { return project(Point{left.X, left.Y, z}) }
	frame.Points = append(frame.Points, Gap, up(0), up(1))

	labels := []Label{{At: up(1.13), Text: p.Depth.Z.Name, Ink: Muted}}
	for k, axis := range []Axis{p.X, p.Y} {
		// beside returns the point that lies some way out from the nearer of the axis's two sides.
		beside := func(along, out float64) Point {
			a, b := Point{X: along, Y: -out}, Point{X: along, Y: 1 + out}
			if k == 1 {
				a.X, a.Y, b.X, b.Y = a.Y, a.X, b.Y, b.X
			}
			a, b = project(a), project(b)
			if b.Y < a.Y {
				return b
			}
			return a
		}
		labels = append(labels, Label{At: beside(0.5, 0.24), Text: axis.Name, Ink: Plain})
		for _, t := range outerTicks(axis) {
			frame.Points = append(frame.Points, Gap, beside(t.at, 0), beside(t.at, 0.05))
			labels = append(labels, Label{At: beside(t.at, 0.17), Text: t.text, Ink: Muted})
		}
	}
	for _, t := range p.Depth.Z.ticks(4, false) {
		at := up(t.at)
		frame.Points = append(frame.Points, Gap, at, Point{X: at.X - 0.02, Y: at.Y})
		at.X -= 0.12
		labels = append(labels, Label{At: at, Text: t.text, Ink: Muted})
	}
	return []Series{frame}, labels
}

// outerTicks returns a tick near each end of a side of the floor, clear of the corners. Its name stands between them.
func outerTicks(a Axis) []tick {
	for n := 3; n < 12; n++ {
		ticks := slices.DeleteFunc(a.ticks(n, false), func(t tick) bool { return math.Abs(t.at-0.5) > 0.41 })
		if len(ticks) > 1 && ticks[len(ticks)-1].at-ticks[0].at > 0.45 {
			return []tick{ticks[0], ticks[len(ticks)-1]}
		}
	}
	return nil
}
