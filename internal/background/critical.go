package background

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// CriticalPart is the [CriticalCurve].
var CriticalPart = define(result[CriticalCurve]{
	in:         func(s *Snapshot) *CriticalCurve { return s.Critical },
	answers:    func(c *CriticalCurve, r Request) bool { return c.key == newCriticalKey(r) },
	exists:     showing(setup.Plane),
	unfinished: func(c *CriticalCurve) bool { return !c.Complete },
	steps:      steps{stageSearches: (*job).fillCritical},
})

var criticalCache = &store[criticalKey, *progress[statics.Critical]]{cache.Megabyte / 4}

const criticalDensity = 5 // values per half decade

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
	Rates    []Cell[statics.Critical]
	Complete bool

	key criticalKey
}

func (j *job) fillCritical(ctx context.Context) error {
	key := newCriticalKey(j.request)
	values := key.Span.spread(criticalDensity)
	solved := j.Statics
	compute := func(ctx context.Context, i int) (statics.Critical, error) {
		at := key.at(values[i])
		if key.Parameter != setup.K12 {
			return solved.Critical(ctx, at.Damping, key.criterion)
		}
		own := statics.Key{Structure: at.Structure, Potential: key.potential}
		coupled, err := statics.Cache{}.Statics(ctx, own, nil)
		if err != nil {
			return statics.Critical{}, err
		}
		return coupled.Critical(ctx, at.Damping, key.criterion)
	}
	show := func(cells []Cell[statics.Critical]) {
		j.Critical = &CriticalCurve{Slice: key.Slice, Values: values, Rates: cells, Complete: allDone(cells), key: key}
		j.show()
	}
	return series(criticalCache.of(j.engine), key, len(values), 1, 0).fillFor(ctx, j, compute, show)
}
