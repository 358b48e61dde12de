package solver

import (
	"context"
	"sync"

	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// The resolution of a map, and of the critical rate along it.
const (
	MapColumns      = 96
	MapRows         = 48
	criticalDensity = 5 // per half decade
)

// Slice is a line through parameter space along K12 or Υ.
type Slice struct {
	Parameter *setup.Parameter
	Span      Span
	base      truss.Release // with that parameter and the rate at 0
}

func newSlice(r Request) Slice {
	s := Slice{Parameter: setup.K12, Span: couplingSpan(r.Setup.Structure), base: r.Setup.Release}
	if r.OverDamping {
		s.Parameter, s.Span = setup.Damping, Span{-4, 4}
	}
	s.Parameter.Set(&s.base, 0)
	s.base.Rate = 0
	return s
}

func (s Slice) at(value float64) truss.Release {
	s.Parameter.Set(&s.base, value)
	return s.base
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

// At returns the pathway of a cell, or until that is done, of the coarser cell around it.
func (m *Map) At(column, row int) truss.Pathway {
	for stride := 1; stride <= coarsest; stride *= 2 {
		if cell := m.cells[column/stride*stride*MapRows+row/stride*stride]; cell.Done {
			return cell.Value
		}
	}
	return ""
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
	column := func(x int) truss.Release { return key.at(key.Span.At((float64(x) + 0.5) / MapColumns)) }
	shared := j.Statics.Sim
	var solvers [MapColumns]func() (*sim.Solver, error)
	for x := range solvers {
		solvers[x] = sync.OnceValues(func() (*sim.Solver, error) {
			if r.OverDamping {
				return shared, nil
			}
			return sim.New(column(x).Structure)
		})
	}
	release := func(ctx context.Context, i int) truss.Pathway {
		solver, err := solvers[i/MapRows]()
		if err != nil {
			return ""
		}
		result, _ := solver.Release(ctx, column(i/MapRows).Damping, key.Rates.At((float64(i%MapRows)+0.5)/MapRows))
		return result.Pathway
	}
	return series(j.engine.maps, key, MapColumns, MapRows).fill(ctx, &j.engine.pool, j.engine.workers, release, func(cells []Cell[truss.Pathway]) {
		j.Map = &Map{mapKey: key, cells: cells, Complete: allDone(cells)}
		j.show()
	})
}

func allDone[T any](cells []Cell[T]) bool {
	for _, cell := range cells {
		if !cell.Done {
			return false
		}
	}
	return true
}

type criticalKey struct {
	Slice
	potential truss.Potential
	criterion truss.Criterion
}

func newCriticalKey(r Request) criticalKey {
	return criticalKey{newSlice(r), r.Setup.Potential, r.Setup.Criterion}
}

// CriticalCurve is the critical rate along a slice.
type CriticalCurve struct {
	Slice    Slice
	Values   []float64 // of the slice's parameter
	Rates    []Cell[Critical]
	Complete bool

	key criticalKey
}

func (j *job) fillCritical(ctx context.Context) error {
	key := newCriticalKey(j.request)
	values := key.Span.spread(criticalDensity)
	statics := j.Statics
	compute := func(ctx context.Context, i int) Critical {
		at, statics := key.at(values[i]), statics
		if key.Parameter == setup.K12 {
			var err error
			if statics, err = NewStatics(at.Structure, key.potential); err != nil {
				return Critical{}
			}
		}
		rates, _ := statics.Critical(ctx, at.Damping, key.criterion)
		return rates
	}
	return series(j.engine.criticals, key, len(values), 1).fill(ctx, &j.engine.pool, j.engine.workers, compute, func(cells []Cell[Critical]) {
		j.Critical = &CriticalCurve{Slice: key.Slice, Values: values, Rates: cells, Complete: allDone(cells), key: key}
		j.show()
	})
}
