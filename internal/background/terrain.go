package background

import (
	"cmp"
	"context"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// TerrainPart is the [Terrain] at the playhead, for which it needs the [PlayedPart].
var TerrainPart = define(result[Terrain]{
	in:         func(s *Snapshot) *Terrain { return s.Terrain },
	answers:    func(t *Terrain, r Request) bool { return t.key == statics.KeyOf(r.Setup) },
	exists:     showing(setup.PairDiagram),
	unfinished: always[Terrain],
	steps:      steps{stageQuick: (*job).findTerrain},
})

// The number of cells along each side of the relief, and of the basins.
const (
	ReliefGrid = 128
	BasinGrid  = 48
)

// Spot is a cell of the relief.
type Spot struct {
	Well int32   // the index of the one that it drains into
	Rise float32 // above that well's floor, in units of the well's barrier
}

// Terrain is the energy landscape at one separation, ready to draw.
type Terrain struct {
	*bifurcation.Landscape
	Heights [2]float64    // it spans plus and minus these in Y1 and Y2
	Relief  []Spot        // by columns; nil if there is no well
	Basins  []truss.State // by columns; nil unless requested

	key statics.Key
}

func (j *job) findTerrain(context.Context) error {
	r := j.request
	terrain := newTerrain(j.Diagram, j.Statics.Key, j.Window, cmp.Or(r.At, j.Played(r).At(r.Playhead).Delta), r.Basins)
	if terrain.Err == nil {
		j.Terrain = terrain
	}
	return terrain.Err
}

func newTerrain(d *bifurcation.Diagram, key statics.Key, w Window, delta float64, basins bool) *Terrain {
	t := &Terrain{Landscape: d.Landscape(delta), Heights: [2]float64{w.Frames[0].High, w.Frames[1].High}, key: key}
	if len(t.Wells) == 0 {
		return t
	}
	for _, well := range t.Wells {
		for unit, y := range well.Y {
			for math.Abs(y) > t.Heights[unit] {
				t.Heights[unit] *= 1.5
			}
		}
	}
	t.Relief = t.relief()
	for i := 0; basins && i < BasinGrid*BasinGrid; i++ {
		t.Basins = append(t.Basins, truss.StateOf(t.Wells[t.Basin(t.centre(i, BasinGrid))].Y))
	}
	return t
}

// centre returns the heights at the middle of a cell, in a grid of n by n.
func (t *Terrain) centre(cell, n int) [2]float64 {
	along := func(k int) float64 { return 2*(float64(k)+0.5)/float64(n) - 1 }
	return [2]float64{t.Heights[0] * along(cell/n), t.Heights[1] * along(cell%n)}
}

// relief measures each cell against its own well. On one scale of energy the stiffer unit would
// hide the other, and the wells would read as stripes.
func (t *Terrain) relief() []Spot {
	const n = ReliefGrid
	energy := make([]float64, n*n)
	for i := range energy {
		energy[i] = t.Energy(t.centre(i, n))
	}
	// A cell drains as its lowest neighbour does, which is far cheaper than a descent from each.
	wells := slices.Repeat([]int{-1}, n*n)
	var drain func(i int) int
	drain = func(i int) int {
		if wells[i] < 0 {
			if next := lowestAround(energy, i); next == i {
				wells[i] = t.Basin(t.centre(i, n))
			} else {
				wells[i] = drain(next)
			}
		}
		return wells[i]
	}
	barriers := make([]float64, len(t.Wells))
	for k, well := range t.Wells {
		barriers[k] = well.Barrier
		if math.IsInf(well.Barrier, 0) { // a lone well has no brim, so take the level that floods a twentieth
			barriers[k] = slices.Sorted(slices.Values(energy))[n*n/20] - well.Energy
		}
	}
	spots := make([]Spot, n*n)
	for i := range spots {
		k := drain(i)
		spots[i] = Spot{Well: int32(k), Rise: float32((energy[i] - t.Wells[k].Energy) / barriers[k])}
	}
	return spots
}

// lowestAround returns the lowest of a cell of the relief and its four neighbours.
func lowestAround(energy []float64, cell int) int {
	const n = ReliefGrid
	lowest := cell
	for _, next := range [4]int{cell - n, cell + n, cell - min(cell%n, 1), cell + min(n-1-cell%n, 1)} {
		if next >= 0 && next < n*n && energy[next] < energy[lowest] {
			lowest = next
		}
	}
	return lowest
}
