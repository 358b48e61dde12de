package background

import (
	"context"

	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
)

// The resolution of a map.
const (
	MapColumns = 96
	MapRows    = 48
)

// unrefined marks a cell that takes its value from a coarser grid.
const unrefined = "?"

// Raster is the cells of a map, which fill in from coarse to fine.
type Raster[T ~string] struct {
	Complete bool
	cells    []Cell[T]
}

func columnCentre(x int) float64 { return (float64(x) + 0.5) / MapColumns }

func rowCentre(y int) float64 { return (float64(y) + 0.5) / MapRows }

// affordable reports whether a map computes the cell for a release. It spaces out those that cost
// many ordinary ones, which a large assembly does, and a very long ringing.
func affordable(r setup.Release, x, y int) bool {
	scales := r.Scales()
	n := resolution(r.Units(), r.Damping/scales.Damping, r.Rate/scales.Rate)
	return x%n == 0 && y%n == 0
}

// resolution returns that spacing, in cells. Each doubling makes up for four times the cost.
func resolution(units int, damping, rate float64) int {
	switch ringing := min(20/damping, 1/rate); {
	case ringing > 2e5 || units > 32:
		return coarsest
	case ringing > 1e4 || units > 10:
		return coarsest / 2
	case units > 4:
		return coarsest / 4
	}
	return 1
}

// Percent returns how much of the map is done.
func (r *Raster[T]) Percent() int { return 100 * countDone(r.cells) / len(r.cells) }

// Spacing returns how many cells apart the releases are, where they are closest.
func (r *Raster[T]) Spacing() int {
	spacing := coarsest
	for i, cell := range r.cells {
		for cell.Done && cell.Value != unrefined && (i/MapRows%spacing != 0 || i%MapRows%spacing != 0) {
			spacing /= 2
		}
	}
	return spacing
}

// At returns the value of a cell, or until that is done, of the nearest on a coarser grid.
// The error says why that cell has no value.
func (r *Raster[T]) At(column, row int) (T, error) {
	for stride := 1; stride <= coarsest; stride *= 2 {
		nearest := func(i, n int) int { return min(i+(stride-1)/2, n-1) / stride * stride }
		cell := r.cells[nearest(column, MapColumns)*MapRows+nearest(row, MapRows)]
		if cell.Done && cell.Value != unrefined {
			return cell.Value, cell.Err
		}
	}
	return "", nil
}

// fillRaster completes the shared map under key, and has set store each picture of it before that is shown.
func fillRaster[K comparable, T ~string](
	ctx context.Context, j *job, c *cache.Cache[K, *progress[T]], key K,
	compute func(ctx context.Context, x, y int) (T, error), set func(Raster[T]),
) error {
	const nameBytes = 16 // the longer names of more units are as much fewer
	cell := func(ctx context.Context, i int) (T, error) { return compute(ctx, i/MapRows, i%MapRows) }
	show := func(cells []Cell[T]) {
		set(Raster[T]{Complete: allDone(cells), cells: cells})
		j.show()
	}
	return series(c, key, MapColumns, MapRows, nameBytes).fillFor(ctx, j, cell, show)
}
