package figure

import (
	"math"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// drawing is how the units of some laws look. A row and a stack place them, and know nothing else of their shape.
type drawing struct {
	outline func(pose) []chart.Point
	// radius returns half of its width at a Δ, where a unit has a place that is 1 wide.
	radius func(delta float64) float64
	// flatInMiddle says that its wells lie alike on both sides of its supports, so that it has
	// an icon for each, and a line from the supports to the mass can stand for it.
	flatInMiddle bool
}

// pose is where a unit is drawn: its mass, and its supports to either side.
type pose struct {
	mass          chart.Point
	radius, level float64
}

var drawings = map[setup.Drawing]drawing{
	setup.Dome: {outline: parabola, radius: func(float64) float64 { return 0.36 }},
	setup.Arch: {outline: parabola, radius: func(float64) float64 { return 0.36 }},
	setup.Chevron: {
		outline: twoBars, flatInMiddle: true,
		// Its walls part with Δ, until those of two neighbours would meet.
		radius: func(delta float64) float64 { return 0.42 * min(math.Abs(delta), truss.DeltaEnd) },
	},
}

func (s *Scene) drawingOf(unit int) drawing { return drawings[s.Statics.Structure.Drawing(unit)] }

func twoBars(at pose) []chart.Point {
	return []chart.Point{xy(at.mass.X-at.radius, at.level), at.mass, xy(at.mass.X+at.radius, at.level)}
}

func parabola(at pose) (points []chart.Point) {
	const pieces = 24
	for k := range pieces + 1 {
		across := 2*float64(k)/pieces - 1
		points = append(points, xy(at.mass.X+at.radius*across, at.mass.Y+(at.level-at.mass.Y)*across*across))
	}
	return points
}

// unitSketch returns a unit's outline and its mass.
func (s *Scene) unitSketch(unit int, at pose) (outline, mass chart.Series) {
	outline = s.unitLine(unit, unitName(unit)+" springs", s.drawingOf(unit).outline(at))
	return outline, s.unitMarks(unit, unitName(unit)+" mass", at.mass)
}
