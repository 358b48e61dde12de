package solver

import (
	"context"
	"slices"

	"snapscope/bifurcation"
	"snapscope/truss"
)

const thresholdDensity = 10 // couplings per half decade

// Thresholds holds the folds that end A, B and C at one coupling, zero where there is none.
type Thresholds struct {
	K12   float64
	Folds [3]bifurcation.Fold
	Err   error // why the folds are not known
}

// ThresholdStates names the entries of [Thresholds].
var ThresholdStates = [3]truss.State{truss.A, truss.B, truss.C}

// Coupling describes the statics of one geometry over all K12.
type Coupling struct {
	Span       Span
	Curves     []bifurcation.FoldCurve
	Regimes    []bifurcation.Regime
	Thresholds []Thresholds

	key staticsKey
}

// couplingSpan returns the range of K12 over which the softer unit goes from free to locked.
func couplingSpan(s truss.Structure) Span {
	if s.K2s < 0.3 {
		return Span{-10, -2}
	}
	return Span{-8, 0}
}

func (j *job) fillCoupling(ctx context.Context) (failure error) {
	key := j.Statics.key().uncoupled()
	compute := func(ctx context.Context, _ int) (*Coupling, error) { return newCoupling(ctx, key) }
	show := func(cells []Cell[*Coupling]) {
		failure = cells[0].Err
		if failure == nil {
			j.Coupling = cells[0].Value
		}
	}
	err := series(j.engine.couplings, key, 1, 1).fill(ctx, &j.engine.pool, 1, compute, show)
	if err != nil {
		return err
	}
	return failure
}

func newCoupling(ctx context.Context, key staticsKey) (c *Coupling, err error) {
	s := key.structure
	c = &Coupling{Span: couplingSpan(s), key: key}
	c.Curves, err = bifurcation.FoldCurves(ctx, s, key.potential)
	if err != nil {
		return nil, err
	}
	c.Regimes, err = bifurcation.Regimes(ctx, s, key.potential, c.Curves)
	if err != nil {
		return nil, err
	}
	couplings := c.Span.spread(thresholdDensity)
	for _, r := range c.Regimes[1:] {
		couplings = append(couplings, r.From*0.999, r.From*1.001)
	}
	slices.Sort(couplings)
	for _, s.K12 = range couplings {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d, err := bifurcation.Analyse(s, key.potential)
		row := Thresholds{K12: s.K12, Err: err}
		if err == nil {
			for i, state := range ThresholdStates {
				row.Folds[i], _ = d.Threshold(state)
			}
		}
		c.Thresholds = append(c.Thresholds, row)
	}
	return c, nil
}
