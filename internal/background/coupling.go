package background

import (
	"context"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
)

// CouplingPart is the [Coupling].
var CouplingPart = define(result[Coupling]{
	in:      func(s *Snapshot) *Coupling { return s.Coupling },
	answers: func(c *Coupling, r Request) bool { return c.key == statics.KeyOf(r.Setup).Uncoupled() },
	exists:  showing(setup.PairDiagram),
	steps:   steps{stageSweeps: (*job).fillCoupling},
})

var couplingCache = &store[statics.Key, *progress[*Coupling]]{cache.Megabyte}

const (
	thresholdDensity             = 10   // couplings per half decade
	diagramWork      effort.Work = 1000 // a diagram takes about half a millisecond
)

// Thresholds holds the folds of the [statics.ThresholdStates] at one coupling, zero where there is none.
type Thresholds struct {
	K12   float64
	Folds [3]bifurcation.Fold
	Err   error // why the folds are not known
}

// Coupling describes the statics of one geometry over all K12.
type Coupling struct {
	Span       Span
	Curves     []bifurcation.FoldCurve
	Regimes    []bifurcation.Regime
	Thresholds []Thresholds

	key statics.Key
}

// couplingSpan returns the range of K12 over which the softer unit goes from free to locked.
func couplingSpan(s setup.Structure) Span {
	if pair, ok := s.Pair(); ok && pair.K2s < 0.3 {
		return Span{-10, -2}
	}
	if !s.Shows(setup.Walls) { // a grip is often stiffer than its units
		return Span{-6, 2}.fitted(s, ofCoupling)
	}
	return Span{-8, 0}
}

func (j *job) fillCoupling(ctx context.Context) (failure error) {
	key := j.Statics.Uncoupled()
	compute := func(ctx context.Context, _ int) (*Coupling, error) { return newCoupling(ctx, key) }
	show := func(cells []Cell[*Coupling]) {
		failure = cells[0].Err
		if failure == nil {
			j.Coupling = cells[0].Value
		}
	}
	const couplingBytes = 160 * cache.Kilobyte
	err := series(couplingCache.of(j.engine), key, 1, 1, couplingBytes).fill(ctx, &j.engine.pool, 1, compute, show)
	if err != nil {
		return err
	}
	return failure
}

func newCoupling(ctx context.Context, key statics.Key) (c *Coupling, err error) {
	c = &Coupling{Span: couplingSpan(key.Structure), key: key}
	c.Curves, c.Regimes, err = statics.Regimes(ctx, key)
	if err != nil {
		return nil, err
	}
	couplings := c.Span.spread(thresholdDensity)
	for _, r := range c.Regimes[1:] {
		couplings = append(couplings, r.From*0.999, r.From*1.001)
	}
	slices.Sort(couplings)
	for _, key.Structure.K12 = range couplings {
		if err := effort.Spend(ctx, diagramWork); err != nil {
			return nil, err
		}
		d, err := statics.Cache{}.Diagram(key)
		row := Thresholds{K12: key.Structure.K12, Err: err}
		if err == nil {
			for i, state := range statics.ThresholdStates {
				row.Folds[i], _ = d.Threshold(state)
			}
		}
		c.Thresholds = append(c.Thresholds, row)
	}
	return c, nil
}
