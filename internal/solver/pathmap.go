package solver

import (
	"context"
	"sync"

	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// The resolution of a map.
const (
	MapColumns = 96
	MapRows    = 48
)

// Slice is a line through parameter space along K12 or Υ.
type Slice struct {
	Parameter *setup.Parameter
	Span      Span
	base      setup.Release // with that parameter and the rate at 0
}

func newSlice(r Request) Slice {
	s := Slice{Parameter: setup.K12, Span: couplingSpan(r.Setup.Structure), base: r.Setup.Release}
	if r.OverDamping {
		s.Parameter, s.Span = setup.Damping, Span{-4, 4}
	}
	s.base = s.at(0)
	s.base.Rate = 0
	return s
}

func (s Slice) at(value float64) setup.Release {
	at := setup.Setup{Release: s.base}
	s.Parameter.Set(&at, value)
	return at.Release
}

type mapKey struct {
	Slice
	Rates Span
}

// Map is the simulated pathway over a slice and the rate.
type Map struct {
	mapKey
	Complete bool
	cells    []Cell[truss.Pathway]
}

// unrefined marks a cell that takes its pathway from the coarser cell around it.
const unrefined truss.Pathway = "?"

// resolution returns the spacing, in cells, of the releases that a map can afford.
// One that rings for very long costs hundreds of ordinary ones.
func resolution(damping, rate float64) int {
	switch ringing := min(20/damping, 1/rate); {
	case ringing > 2e5:
		return coarsest
	case ringing > 1e4:
		return coarsest / 2
	}
	return 1
}

// Percent returns how much of the map is done.
func (m *Map) Percent() int { return 100 * countDone(m.cells) / len(m.cells) }

// At returns the pathway of a cell, or until that is done, of the coarser cell around it.
// The error says why that release has no result.
func (m *Map) At(column, row int) (truss.Pathway, error) {
	for stride := 1; stride <= coarsest; stride *= 2 {
		cell := m.cells[column/stride*stride*MapRows+row/stride*stride]
		if cell.Done && cell.Value != unrefined {
			return cell.Value, cell.Err
		}
	}
	return "", nil
}

func (j *job) fillMap(ctx context.Context) error {
	r := j.request
	key := mapKey{newSlice(r), j.Window.Rates}
	if r.OverDamping {
		key.Rates = Span{-12, -2}.holding(r.Setup.Rate)
	}
	if j.Map != nil && j.Map.mapKey == key && j.Map.Complete {
		return nil
	}
	column := func(x int) setup.Release { return key.at(key.Span.At((float64(x) + 0.5) / MapColumns)) }
	shared := j.Statics.Sim
	var solvers [MapColumns]func() (*sim.Solver, error)
	for x := range solvers {
		solvers[x] = sync.OnceValues(func() (*sim.Solver, error) {
			if r.OverDamping {
				return shared, nil
			}
			pair, err := pairOf(column(x).Structure)
			if err != nil {
				return nil, err
			}
			return sim.New(pair)
		})
	}
	release := func(ctx context.Context, i int) (truss.Pathway, error) {
		x, y := i/MapRows, i%MapRows
		damping, rate := column(x).Damping, key.Rates.At((float64(y)+0.5)/MapRows)
		if n := resolution(damping, rate); x%n != 0 || y%n != 0 {
			return unrefined, nil
		}
		solver, err := solvers[x]()
		if err != nil {
			return "", err
		}
		result, err := solver.Release(ctx, damping, rate)
		return result.Pathway, err
	}
	show := func(cells []Cell[truss.Pathway]) {
		j.Map = &Map{mapKey: key, cells: cells, Complete: allDone(cells)}
		j.show()
	}
	return series(j.engine.maps, key, MapColumns, MapRows).fill(ctx, &j.engine.pool, j.engine.workers, release, show)
}
