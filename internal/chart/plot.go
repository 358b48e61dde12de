// Package chart draws descriptions of plots: as braille or ASCII on a [Grid] of
// terminal cells, and as SVG, PNG, PDF, GIF or CSV. It knows nothing of the truss.
//
// Text in a plot may mark subscripts and superscripts as _{…} and ^{…}. A
// terminal shows them inline.
package chart

import (
	"math"
	"slices"

	"snapscope/internal/numeric/float"
)

// Figure is one or more plots with a caption. Its own texts are never read as markup.
type Figure struct {
	Title   string
	Caption string
	Columns [][]Plot // side by side, each from the top down
	Page    Page     // of an image
}

// Plot is one pair of axes. Later series are drawn over earlier ones.
type Plot struct {
	Title  string
	X, Y   Axis
	Series []Series
	Labels []Label
	Bands  []Band   // a strip along X
	Bars   []Bar    // in place of axes and series; X.Max fills a row, or if it is 0, the longest
	Field  *Field   // behind everything
	Notes  []string // lines of text below the axes
	// Failures are the causes for which some points have no answer. A note tells the viewer.
	Failures []string
	Focus    Point  // on which zooming closes in
	Depth    *Depth // makes it three-dimensional
	Sketch   bool   // no axes, and one scale in both directions
	Bare     bool   // no axes
	// Width is the share of a figure that its column takes, against the others'. 0 stands for 1.
	Width float64

	shared bool // the plot below gives its X axis and legend
}

// Axis is a range. Nothing is drawn for values that a Log axis cannot show.
type Axis struct {
	Name     string
	Min, Max float64
	Log      bool
	Whole    bool // it counts things, so its ticks are whole numbers
	// Knots, if there are two or more, rise and stand evenly apart, whatever their values. The ticks are theirs.
	Knots []float64
	// Unit is the SI unit in which the ticks are written, if any. A coordinate of 1 is Scale of them.
	Unit  string
	Scale float64
	// Typical is the size in that unit that chooses its prefix. If it is 0, the ends of a linear axis do.
	Typical float64
}

// Point is a position in a plot's own coordinates. Z counts only with a [Depth].
type Point struct{ X, Y, Z float64 }

// Gap breaks a line.
var Gap = Point{X: math.NaN(), Y: math.NaN()}

// Line is how a series joins its points.
type Line uint8

// The lines.
const (
	NoLine Line = iota
	Solid
	Dashed
	Dotted
	Arrow // solid, with a head before each gap and at the end
	Heads // only the heads of an Arrow, to show which way another line runs
)

// Marker is the symbol at each point of a series, as a terminal shows it.
type Marker rune

// The markers.
const (
	Circle   Marker = '●'
	Square   Marker = '■'
	Ring     Marker = '○'
	Box      Marker = '□'
	Diamond  Marker = '◆'
	Cross    Marker = '×'
	Triangle Marker = '▲'
	Wedge    Marker = '▼'
	Lozenge  Marker = '◇'
	Peak     Marker = '△'
)

// Series is a line, a set of markers, or both.
type Series struct {
	Name   string // in the CSV
	Legend string // empty to leave it out of the legend
	Ink    Ink
	Line   Line
	Marker Marker
	Points []Point
	Stale  bool // it belongs to earlier parameters, and is dimmed
	Guide  bool // it is a cursor or a decoration, and stays out of the CSV
	// Current says that it marks the present parameters, so that it is never dimmed.
	Current bool
	// Sparse lets a terminal skip markers that would crowd each other.
	Sparse bool

	swatch *Class // which a legend shows in place of a line
}

// Label is text centred on a point.
type Label struct {
	At     Point
	Beside bool // the point itself is marked, so the text goes next to it
	Level  bool // it names a level line, and so makes way only to the left
	Text   string
	Ink    Ink
	Stale  bool
	// Chevrons stand after the text, one below the other.
	Chevrons []Chevron
}

// Chevron is a small ∧ or ∨ between two posts.
type Chevron struct {
	Ink  Ink
	Down bool
}

// Band names an interval of X.
type Band struct {
	From, To float64
	Text     string
	Ink      Ink
	Stale    bool
}

// Fraction returns how far along the axis a value lies; it is not finite if the
// axis cannot show the value.
func (a Axis) Fraction(value float64) float64 {
	switch {
	case a.Log:
		return math.Log(value/a.Min) / math.Log(a.Max/a.Min)
	case len(a.Knots) > 1:
		first := a.knotsBefore(a.Min)
		return (a.knotsBefore(value) - first) / (a.knotsBefore(a.Max) - first)
	}
	return (value - a.Min) / (a.Max - a.Min)
}

// At returns the value at a fraction of the axis.
func (a Axis) At(fraction float64) float64 {
	switch {
	case a.Log:
		return a.Min * math.Pow(a.Max/a.Min, fraction)
	case len(a.Knots) > 1:
		first := a.knotsBefore(a.Min)
		count := first + fraction*(a.knotsBefore(a.Max)-first)
		i := min(max(int(count), 0), len(a.Knots)-2)
		return a.Knots[i] + (count-float64(i))*(a.Knots[i+1]-a.Knots[i])
	}
	return a.Min + fraction*(a.Max-a.Min)
}

// knotsBefore is i at knot i, and straight between and beyond the knots.
func (a Axis) knotsBefore(value float64) float64 {
	next, _ := slices.BinarySearch(a.Knots, value)
	i := min(max(next-1, 0), len(a.Knots)-2)
	return float64(i) + (value-a.Knots[i])/(a.Knots[i+1]-a.Knots[i])
}

func (a Axis) zoomed(factor, focus float64) Axis {
	half := 0.5 / factor
	centre := a.Fraction(focus)
	if factor > 1 && float.IsFinite(centre) {
		centre = min(max(centre, half), 1-half)
	} else {
		centre = 0.5
	}
	a.Min, a.Max = a.At(centre-half), a.At(centre+half)
	return a
}

// Zoomed returns the plot magnified about its focus. A factor below 1 widens it.
func (p Plot) Zoomed(factor float64) Plot {
	if factor == 1 {
		return p
	}
	p.X, p.Y = p.X.zoomed(factor, p.Focus.X), p.Y.zoomed(factor, p.Focus.Y)
	if p.Depth != nil {
		p.Depth = &Depth{Z: p.Depth.Z.zoomed(factor, p.Focus.Z), Azimuth: p.Depth.Azimuth}
	}
	return p
}

// DimSince marks as stale all that a plot has gained since it was an earlier one.
func (p *Plot) DimSince(earlier Plot) {
	for i := len(earlier.Series); i < len(p.Series); i++ {
		p.Series[i].Stale = !p.Series[i].Current
	}
	for i := len(earlier.Labels); i < len(p.Labels); i++ {
		p.Labels[i].Stale = true
	}
	for i := len(earlier.Bands); i < len(p.Bands); i++ {
		p.Bands[i].Stale = true
	}
	for i := len(earlier.Bars); i < len(p.Bars); i++ {
		p.Bars[i].Stale = true
	}
	if p.Field != earlier.Field {
		p.Field.Stale = true
	}
}

// square widens one axis so that a unit is equally long in both, on an area of the given shape.
func (p *Plot) square(width, height float64) {
	factor := (p.X.Max - p.X.Min) / width / ((p.Y.Max - p.Y.Min) / height)
	if factor < 1 {
		p.X = p.X.zoomed(factor, 0)
	} else {
		p.Y = p.Y.zoomed(1/factor, 0)
	}
}

// legend returns the series that the legend lists: those that have points, topmost first, each text once.
func (p *Plot) legend() (entries []Series) {
	for _, s := range slices.Backward(p.Series) {
		listed := slices.ContainsFunc(entries, func(e Series) bool { return e.Legend == s.Legend })
		if s.Legend != "" && len(s.Points) > 0 && !listed {
			entries = append(entries, s)
		}
	}
	if p.Field != nil {
		for _, c := range p.Field.Key {
			entries = append(entries, Series{Legend: c.Name, Ink: c.Ink, swatch: &c})
		}
	}
	return entries
}

// unit returns a point as fractions of the axes.
func (p *Plot) unit(at Point) Point { return Point{X: p.X.Fraction(at.X), Y: p.Y.Fraction(at.Y)} }

func (p Point) inside() bool {
	const slack = 1e-9
	return min(p.X, p.Y, p.Z) >= -slack && max(p.X, p.Y, p.Z) <= 1+slack
}

func (p Point) towards(q Point, s float64) Point {
	return Point{p.X + s*(q.X-p.X), p.Y + s*(q.Y-p.Y), p.Z + s*(q.Z-p.Z)}
}

// clip cuts a segment to the unit cube (Liang–Barsky). It comes before any
// rasterising, so that no coordinate is ever huge or not finite.
func clip(a, b Point) (from, to Point, visible bool) {
	if a.inside() && b.inside() {
		return a, b, true
	}
	enter, leave := 0.0, 1.0
	for _, ends := range [3][2]float64{{a.X, b.X}, {a.Y, b.Y}, {a.Z, b.Z}} {
		start := ends[0]
		run := ends[1] - ends[0]
		if !float.IsFinite(run) || run == 0 && (start < 0 || start > 1) {
			return a, b, false
		}
		if run != 0 {
			enter, leave = max(enter, min(-start/run, (1-start)/run)), min(leave, max(-start/run, (1-start)/run))
		}
	}
	from, to = a.towards(b, enter), a.towards(b, leave)
	return from, to, enter <= leave && from.inside() && to.inside()
}

// strokes returns the visible polylines through points of the unit cube, with a Gap after each.
func strokes(points []Point, toUnit func(Point) Point) []Point {
	out := make([]Point, 0, len(points)+2)
	previous := Gap
	open := false
	for _, at := range points {
		at = toUnit(at)
		from, to, visible := clip(previous, at)
		if open && (!visible || from != previous) {
			out = append(out, Gap)
			open = false
		}
		if visible {
			if !open {
				out = append(out, from)
				open = true
			}
			out = append(out, to)
		}
		previous = at
	}
	if open {
		out = append(out, Gap)
	}
	return out
}
