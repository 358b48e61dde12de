package background

import (
	"context"
	"sync"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// MapPart is the [Map].
var MapPart = define(result[Map]{
	in:         func(s *Snapshot) *Map { return s.Map },
	answers:    func(m *Map, r Request) bool { return m.Slice == newSlice(r) && m.criterion == orderCriterion(r.Setup) },
	unfinished: always[Map],
	steps:      steps{stageMaps: (*job).fillMap},
})

var mapCache = &store[mapKey, *progress[Outcome]]{4 * cache.Megabyte}

// Slice is a line through parameter space along K12 or Υ.
type Slice struct {
	Parameter *setup.Parameter
	Span      Span
	base      setup.Release // with that parameter and the rate at 0
}

// newSlice runs along Υ if that is asked for, or if K12 has nothing to act on.
func newSlice(r Request) Slice {
	structure := r.Setup.Structure
	s := Slice{Parameter: setup.K12, Span: couplingSpan(structure), base: r.Setup.Release}
	if r.OverDamping || structure.Idle(setup.K12) {
		s.Parameter = setup.Damping
		s.Span = Span{-4, 4}.fitted(structure, ofDamping)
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
	Rates     Span
	criterion truss.Criterion
}

// orderCriterion returns the criterion, unless there are two trusses: their pathway does not depend on it.
func orderCriterion(s setup.Setup) truss.Criterion {
	if s.Shows(setup.PairDiagram) {
		return ""
	}
	return s.Criterion
}

// Outcome names a release: by its pathway for two units, by the way in which it gives for a lone arch, and
// otherwise by its order. It is empty unless all units snapped.
type Outcome string

// OutcomeOf returns the name of a release.
func OutcomeOf(o sim.Observation, c truss.Criterion) Outcome {
	if way := study.WayOf(o, 0); len(o.Units) == 1 && way != "" {
		return Outcome(way)
	}
	if len(o.Units) == 2 {
		return Outcome(o.Pathway)
	}
	return Outcome(o.Order(c).String())
}

// Map is the outcome of a release over a slice and the rate.
type Map struct {
	mapKey
	Raster[Outcome]
}

func (j *job) fillMap(ctx context.Context) error {
	r := j.request
	key := mapKey{newSlice(r), j.Window.Rates, orderCriterion(r.Setup)}
	overDamping := key.Parameter == setup.Damping
	if overDamping {
		key.Rates = Span{-12, -2}.fitted(r.Setup.Structure, ofRate).holding(r.Setup.Rate)
	}
	if j.Map != nil && j.Map.mapKey == key && j.Map.Complete {
		return nil
	}
	var columns [MapColumns]setup.Release
	var solvers [MapColumns]func() (*sim.AssemblySolver, error)
	shared := j.Statics.Solver
	for x := range solvers {
		columns[x] = key.at(key.Span.At(columnCentre(x)))
		solvers[x] = sync.OnceValues(func() (*sim.AssemblySolver, error) {
			if overDamping {
				return shared, nil
			}
			// Workers wait for each other here, so none may be put aside or cancelled meanwhile.
			return statics.Cache{}.Solver(context.Background(), columns[x].Structure)
		})
	}
	place := func(x, y int) setup.Release {
		at := columns[x]
		at.Rate = key.Rates.At(rowCentre(y))
		return at
	}
	release := func(ctx context.Context, at setup.Release, x int) (Outcome, error) {
		solver, err := solvers[x]()
		if err != nil {
			return "", err
		}
		outcome, err := solver.By(r.Setup.Criterion).Observe(ctx, at.Damping, at.Rate, sim.Options{Unchecked: true})
		return OutcomeOf(outcome, key.criterion), err
	}
	return fillRaster(ctx, j, mapCache.of(j.engine), key, place, release, func(r Raster[Outcome]) { j.Map = &Map{key, r} })
}
