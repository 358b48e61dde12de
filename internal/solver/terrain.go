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
	BasinGrid     = 48
	barrierPoints = 60
)

// contourShares are the fractions of the area below each contour. Equal steps of
// energy would put every contour on the walls and none in the shallow wells.
var contourShares = [...]float64{0.012, 0.07, 0.2, 0.42, 0.66, 0.85}

// Segment is a piece of a contour, as two points (Y1, Y2).
type Segment [2][2]float64

// Terrain is the energy landscape at one separation, ready to draw.
type Terrain struct {
	*bifurcation.Landscape
	Height   float64       // it spans ±Height in Y1 and Y2
	Contours []Segment     // at levels spread over the area
	Rims     []Segment     // at the level at which each well spills over
	Basins   []truss.State // by columns; nil unless requested

	key staticsKey
}

func newTerrain(statics *Statics, w Window, delta float64, basins bool) *Terrain {
	t := &Terrain{Landscape: statics.Diagram.Landscape(delta), Height: w.Height, key: statics.key()}
	for _, well := range t.Wells {
		for 1.1*max(math.Abs(well.Y[0]), math.Abs(well.Y[1])) > t.Height {
			t.Height *= 1.5
		}
	}
	whole := t.sample()
	sorted := slices.Sorted(slices.Values(whole.energy))
	for _, share := range contourShares {
		t.Contours = whole.contour(sorted[int(share*float64(len(sorted)))], t.Contours)
	}
	for _, well := range t.Wells {
		if !math.IsInf(well.Barrier, 0) {
			t.Rims = t.rim(well, t.Rims)
		}
	}
	for i := 0; basins && len(t.Wells) > 0 && i < BasinGrid*BasinGrid; i++ {
		centre := func(k int) float64 { return t.Height * (2*(float64(k)+0.5)/BasinGrid - 1) }
		t.Basins = append(t.Basins, truss.StateOf(t.Wells[t.Basin([2]float64{centre(i / BasinGrid), centre(i % BasinGrid)})].Y))
	}
	return t
}

// rim traces a well's shore just below its lowest saddle, by marching outwards along rays.
func (t *Terrain) rim(well bifurcation.Well, segments []Segment) []Segment {
	const rays, marches = 48, 300
	level, step := well.Energy+0.9*well.Barrier, t.Height/marches*2
	var previous [2]float64
	for k := range rays + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / rays)
		y, energy := well.Y, well.Energy
		for range marches {
			next := [2]float64{y[0] + step*cos, y[1] + step*sin}
			e := t.Energy(next)
			if e > level || e < energy {
				break
			}
			y, energy = next, e
		}
		if k > 0 {
			segments = append(segments, Segment{previous, y})
		}
		previous = y
	}
	return segments
}

// grid holds energies by columns, over ±height.
type grid struct {
	height float64
	energy []float64
}

func (t *Terrain) sample() grid {
	g := grid{height: t.Height, energy: make([]float64, contourGrid*contourGrid)}
	for i := range g.energy {
		g.energy[i] = t.Energy(g.point(float64(i/contourGrid), float64(i%contourGrid)))
	}
	return g
}

func (g grid) point(x, y float64) [2]float64 {
	step := 2 * g.height / (contourGrid - 1)
	return [2]float64{x*step - g.height, y*step - g.height}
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

// Barriers holds the barrier of each state against Δ, as pairs (Δ, barrier). It is
// 0 where the state does not exist, and +Inf where it is the only one.
type Barriers struct {
	From, To float64
	Of       map[truss.State][][2]float64

	key staticsKey
}

func newBarriers(statics *Statics, w Window) *Barriers {
	d := statics.Diagram
	b := &Barriers{From: max(d.Structure.Delta0, w.DeltaFrom-1.5*min(w.Gap, 0.04)), Of: map[truss.State][][2]float64{}, key: statics.key()}
	b.To = b.From + w.Gap
	var deltas []float64
	for _, state := range ThresholdStates {
		if fold, ok := d.Threshold(state); ok {
			b.To = max(b.To, fold.Delta+w.Gap/3)
			// A barrier plunges just before its fold.
			deltas = append(deltas, fold.Delta-w.Gap/30, fold.Delta-w.Gap/100, fold.Delta-w.Gap/1000)
		}
	}
	for i := range barrierPoints {
		deltas = append(deltas, b.From+(b.To-b.From)*float64(i)/(barrierPoints-1))
	}
	slices.Sort(deltas)
	for _, delta := range deltas {
		barriers := map[truss.State]float64{}
		for _, well := range d.Landscape(delta).Wells {
			barriers[truss.StateOf(well.Y)] = well.Barrier
		}
		for _, state := range []truss.State{truss.A, truss.B, truss.C, truss.D} {
			b.Of[state] = append(b.Of[state], [2]float64{delta, barriers[state]})
		}
	}
	return b
}
