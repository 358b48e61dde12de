package figure

import (
	"math"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// drawing is how the units of some laws look. A row and a stack place them, and know nothing else of their shape.
type drawing struct {
	outline, supports func(pose) []chart.Point
	// proportions is nil for a drawing that only stands for its law, and has no true size.
	proportions func(truss.ForceLaw) proportions
	// radius returns half of its width at a Δ, where a unit has a place that is 1 wide.
	radius func(delta float64) float64
	// flatInMiddle says that its wells lie alike on both sides of its supports, so that it has
	// an icon for each, and a line from the supports to the mass can stand for it.
	flatInMiddle bool
}

// pose is where a unit is drawn: its mass, and its supports to either side.
type pose struct {
	mass                  chart.Point
	centre, radius, level float64

	// A true shape also takes these.
	law         truss.ForceLaw
	coordinates []float64 // its y and its inner ones, or nil for its rest
	scale       float64   // of heights, in the picture
}

// proportions are the true sizes of a unit. Those of one that has none are 0, with its mass in the middle.
type proportions struct {
	span, height float64 // at rest
	parting      float64 // of its ends, for each unit of Δ
	aside        float64 // of its mass from its centre, in radii
}

var drawings = map[setup.Drawing]drawing{
	setup.Dome: {outline: parabola, supports: posts, radius: domeLike},
	setup.Arch: archDrawing,
	setup.Chevron: {
		outline: twoBars, supports: posts, flatInMiddle: true,
		// Its walls part with Δ, until those of two neighbours would meet.
		radius: func(delta float64) float64 { return 0.42 * min(math.Abs(delta), truss.DeltaEnd) },
	},
}

func (s *Scene) drawingOf(unit int) drawing { return drawings[s.Statics.Structure.Drawing(unit)] }

// proportions returns those of each unit, and the longest span, which is 0 if none has one.
func (s *Scene) proportions() (sizes []proportions, longest float64) {
	sizes = make([]proportions, s.units())
	for unit, u := range s.rig().Units {
		if measure := s.drawingOf(unit).proportions; measure != nil {
			sizes[unit] = measure(u.Law)
			longest = max(longest, sizes[unit].span)
		}
	}
	return sizes, longest
}

// posed returns a pose that is yet to be placed, with a unit's shape at a sample.
func (s *Scene) posed(unit int, now background.Sample, scale float64) pose {
	at := pose{law: s.rig().Units[unit].Law, scale: scale}
	if inner := s.rig().Inner(unit, now.Configuration()); inner != nil { // a stale run may be of other units
		at.coordinates = append([]float64{now.Y[unit]}, inner...)
	}
	return at
}

func domeLike(float64) float64 { return 0.36 }

// posts stand for the supports of a unit, where the picture has one scale.
func posts(at pose) (points []chart.Point) {
	const height = 0.15 // to either side, in radii
	for _, x := range []float64{at.centre - at.radius, at.centre + at.radius} {
		points = append(points, xy(x, at.level-height*at.radius), xy(x, at.level+height*at.radius), chart.Gap)
	}
	return points
}

func twoBars(at pose) []chart.Point {
	return []chart.Point{xy(at.centre-at.radius, at.level), at.mass, xy(at.centre+at.radius, at.level)}
}

func parabola(at pose) (points []chart.Point) {
	const pieces = 24
	for k := range pieces + 1 {
		across := 2*float64(k)/pieces - 1
		points = append(points, xy(at.centre+at.radius*across, at.mass.Y+(at.level-at.mass.Y)*across*across))
	}
	return points
}

// unitSketch returns a unit's outline and its mass.
func (s *Scene) unitSketch(unit int, at pose) (outline, mass chart.Series) {
	outline = s.unitLine(unit, unitName(unit)+" springs", s.drawingOf(unit).outline(at))
	return outline, s.unitMarks(unit, unitName(unit)+" mass", at.mass)
}
