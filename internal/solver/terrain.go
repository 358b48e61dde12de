package solver

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/truss"
)

const (
	contourGrid = 64
	// BasinGrid is the number of cells along each side of the basins.
	BasinGrid = 48
)

// contourShares are the fractions of the area below each contour. Equal steps of
// energy would put every contour on the walls and none in the shallow wells.
var contourShares = [...]float64{0.3, 0.55, 0.78}

// Segment is a piece of a contour, as two points (Y1, Y2).
type Segment [2][2]float64

// Terrain is the energy landscape at one separation, ready to draw.
type Terrain struct {
	*bifurcation.Landscape
	Heights  [2]float64    // it spans plus and minus these in Y1 and Y2
	Contours []Segment     // at levels spread over the area
	Rims     []Segment     // at the level at which each well spills over
	Basins   []truss.State // by columns; nil unless requested

	key staticsKey
}

func newTerrain(statics *Statics, w Window, delta float64, basins bool) *Terrain {
	t := &Terrain{Landscape: statics.Diagram.Landscape(delta), Heights: [2]float64(w.Heights), key: statics.key()}
	for _, well := range t.Wells {
		for unit, y := range well.Y {
			for math.Abs(y) > t.Heights[unit] {
				t.Heights[unit] *= 1.5
			}
		}
	}
	whole := t.sample()
	sorted := slices.Sorted(slices.Values(whole.energy))
	for _, share := range contourShares {
		t.Contours = whole.contour(sorted[int(share*float64(len(sorted)))], t.Contours)
	}
	for _, well := range t.Wells {
		if math.IsInf(well.Barrier, 0) { // a lone well has no brim, so show its floor
			well.Barrier = sorted[len(sorted)/25] - well.Energy
		}
		if well.Barrier > 0 {
			t.Rims = t.rim(statics.Diagram.Model(), well, t.Rims)
		}
	}
	for i := 0; basins && len(t.Wells) > 0 && i < BasinGrid*BasinGrid; i++ {
		centre := func(unit, k int) float64 { return t.Heights[unit] * (2*(float64(k)+0.5)/BasinGrid - 1) }
		t.Basins = append(t.Basins, truss.StateOf(t.Wells[t.Basin([2]float64{centre(0, i/BasinGrid), centre(1, i%BasinGrid)})].Y))
	}
	return t
}

// rim traces a well's shore just below its lowest saddle, along rays that are
// spaced to suit the well's proportions.
func (t *Terrain) rim(m truss.Model, well bifurcation.Well, segments []Segment) []Segment {
	const rays, marches, fill = 64, 200, 0.9
	h, rise := m.At(well.Y, t.Delta).Hessian, fill*well.Barrier
	// A twentieth of the well's half-widths, were it a parabola.
	step := [2]float64{math.Sqrt(2*rise/h.H11) / 20, math.Sqrt(2*rise/h.H22) / 20}
	var previous [2]float64
	for k := range rays + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / rays)
		at := func(n float64) [2]float64 { return [2]float64{well.Y[0] + n*step[0]*cos, well.Y[1] + n*step[1]*sin} }
		n, below := 0.0, 0.0
		for ; n < marches; n++ {
			above := t.Energy(at(n+1)) - well.Energy
			if above > rise {
				n += (rise - below) / (above - below)
				break
			}
			below = above
		}
		if k > 0 {
			segments = append(segments, Segment{previous, at(n)})
		}
		previous = at(n)
	}
	return segments
}

// grid holds energies by columns, over ±heights.
type grid struct {
	heights [2]float64
	energy  []float64
}

func (t *Terrain) sample() grid {
	g := grid{heights: t.Heights, energy: make([]float64, contourGrid*contourGrid)}
	for i := range g.energy {
		g.energy[i] = t.Energy(g.point(float64(i/contourGrid), float64(i%contourGrid)))
	}
	return g
}

func (g grid) point(x, y float64) [2]float64 {
	const step = 2.0 / (contourGrid - 1)
	return [2]float64{(x*step - 1) * g.heights[0], (y*step - 1) * g.heights[1]}
}

// contour appends the level's segments by marching squares.
func (g grid) contour(level float64, segments []Segment) []Segment {
	corners := [5][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for x := range contourGrid - 1 {
		for y := range contourGrid - 1 {
			var segment Segment
			ends := 0
			for k, a := range corners[:4] {
				b := corners[k+1]
				ea, eb := g.energy[(x+a[0])*contourGrid+y+a[1]]-level, g.energy[(x+b[0])*contourGrid+y+b[1]]-level
				if (ea < 0) == (eb < 0) {
					continue
				}
				s := ea / (ea - eb)
				segment[ends%2] = g.point(float64(x+a[0])+s*float64(b[0]-a[0]), float64(y+a[1])+s*float64(b[1]-a[1]))
				if ends++; ends%2 == 0 {
					segments = append(segments, segment)
				}
			}
		}
	}
	return segments
}
