package figure

import (
	"math"

	"snapscope/internal/chart"
	"snapscope/internal/mechanics/shallow"
	"snapscope/truss"
)

// archDrawing shows an arch as it is bent, between its clamps or its pins.
var archDrawing = drawing{outline: bent, supports: archEnds, radius: domeLike, proportions: archProportions}

// archPieces draw the shortest wave of an arch's shape as a curve.
const archPieces = 48

func archProportions(law truss.ForceLaw) proportions {
	arch, _ := shallow.Of(law)
	size := proportions{span: arch.Span, aside: 2*arch.At - 1, parting: arch.Walls}
	for k := range archPieces/4 + 1 {
		size.height = max(size.height, math.Abs(arch.Height(4*float64(k)/archPieces, nil)))
	}
	return size
}

func bent(at pose) []chart.Point {
	arch, _ := shallow.Of(at.law)
	points := make([]chart.Point, archPieces+1)
	for k := range points {
		share := float64(k) / archPieces
		points[k] = xy(at.centre+at.radius*(2*share-1), at.level+at.scale*arch.Height(share, at.coordinates))
	}
	return points
}

// archEnds draws a pin as a triangle, and a clamp as a block that is turned by its tilt.
func archEnds(at pose) (points []chart.Point) {
	const length, halfWidth, strokes = 0.13, 0.045, 8 // of a block, in radii; so many strokes fill it
	arch, _ := shallow.Of(at.law)
	stretch := at.scale * arch.Span / (2 * at.radius)
	for side, tilt := range [2]float64{arch.TiltLeft, arch.TiltRight} {
		outward := float64(2*side - 1)
		end := xy(at.centre+outward*at.radius, at.level)
		sin, cos := math.Sincos(math.Atan(stretch * tilt))
		place := func(out, up float64) chart.Point {
			return xy(end.X+outward*at.radius*(out*cos-up*sin), end.Y+at.radius*(out*sin+up*cos))
		}
		if arch.Ends == shallow.Pinned {
			points = append(points, end, place(-length/2, -length), place(length/2, -length), end, chart.Gap)
			continue
		}
		for k := range strokes + 1 {
			up := halfWidth * (2*float64(k)/strokes - 1)
			points = append(points, place(0, up), place(length, up), chart.Gap)
		}
	}
	return points
}

// pushing returns a law's derivatives as y is moved from one call to the next, at a fixed Δ. An arch then
// stays in its well for as long as that lasts, where its law would take the lowest.
func pushing(law truss.ForceLaw, delta float64) func(y float64) truss.Derivatives {
	arch, isArch := shallow.Of(law)
	if !isArch {
		return func(y float64) truss.Derivatives { return law.Derivatives(y, delta) }
	}
	held, side := arch.Hold(), 0.0
	return func(y float64) truss.Derivatives {
		held.Place(y, delta, side)
		side = held.Side()
		return held.Derivatives()
	}
}
