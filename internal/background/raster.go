package background

import (
	"context"
	"math/bits"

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

// archCost is about the number of plain units whose release costs as much as that of one arch.
const archCost = 5

// affordable reports whether a map computes the cell for a release. It spaces out those that cost
// many ordinary ones, which a large assembly does, and a very long ringing.
func affordable(r setup.Release, x, y int) bool {
	scales := r.Scales()
	units := r.Units()
	if r.Shows(setup.Shapes) {
		units *= archCost
	}
	n := resolution(units, r.Damping/scales.Damping, r.Rate/scales.Rate)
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
// place gives the damping and the rate of a cell.
func fillRaster[K comparable, T ~string](
	ctx context.Context, j *job, c *cache.Cache[K, *progress[T]], key K,
	place func(x, y int) setup.Release, compute func(ctx context.Context, at setup.Release, x int) (T, error),
	set func(Raster[T]),
) error {
	const nameBytes = 16 // the longer names of more units are as much fewer
	cells := series(c, key, MapColumns, MapRows, nameBytes)
	cell := func(ctx context.Context, i int) (T, error) {
		x, y := i/MapRows, i%MapRows
		at := place(x, y)
		if !affordable(at, x, y) {
			return unrefined, nil
		}
		if at.Shows(setup.Shapes) {
			if value, agreed := enclosed(cells, x, y); agreed {
				return value, nil
			}
		}
		return compute(ctx, at, x)
	}
	show := func(cells []Cell[T]) {
		set(Raster[T]{Complete: allDone(cells), cells: cells})
		j.show()
	}
	return cells.fillFor(ctx, j, cell, show)
}

// enclosed returns the value on which the corners of the coarser square around a cell are known to agree. A map
// of dear releases takes that, and so refines only the borders of its regions.
func enclosed[T ~string](p *progress[T], x, y int) (value T, agreed bool) {
	side := 2 << bits.TrailingZeros(uint(x|y|coarsest))
	left, bottom := x/side*side, y/side*side
	if side > coarsest || left+side >= MapColumns || bottom+side >= MapRows {
		return "", false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	value = p.cells[left*MapRows+bottom].Value
	for column := left; column <= left+side; column += side {
		for row := bottom; row <= bottom+side; row += side {
			if corner := p.cells[column*MapRows+row]; !corner.Done || corner.Err != nil || corner.Value != value {
				return "", false
			}
		}
	}
	return value, value != unrefined
}
