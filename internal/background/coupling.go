package background

import (
	"context"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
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
func couplingSpan(s setup.Structure) Span {
	if pair, ok := s.Pair(); ok && pair.K2s < 0.3 {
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
	const couplingBytes = 160 * kilobyte
	err := series(j.engine.couplings, key, 1, 1, couplingBytes).fill(ctx, &j.engine.pool, 1, compute, show)
	if err != nil {
		return err
	}
	return failure
}

// Analyse returns the whole diagram of two units.
func Analyse(s setup.Structure, p truss.Potential) (*bifurcation.Diagram, error) {
	pair, err := pairOf(s)
	if err != nil {
		return nil, err
	}
	return bifurcation.Analyse(pair, p)
}

// Regimes returns the fold curves and the regimes of two units over the K12 of s, which the weight of
// their spring multiplies. They end where K12 or that product reaches [bifurcation.MaxCoupling].
func Regimes(
	ctx context.Context, s setup.Structure, p truss.Potential,
) ([]bifurcation.FoldCurve, []bifurcation.Regime, error) {
	pair, err := pairOf(s)
	if err != nil {
		return nil, nil, err
	}
	curves, err := bifurcation.FoldCurves(ctx, pair, p)
	if err != nil {
		return nil, nil, err
	}
	regimes, err := bifurcation.Regimes(ctx, pair, p, curves)
	if err != nil {
		return nil, nil, err
	}
	weight := s.PairWeight()
	if weight == 0 {
		return nil, []bifurcation.Regime{{To: bifurcation.MaxCoupling, Pathway: regimes[0].Pathway}}, nil
	}
	for _, curve := range curves {
		for i := range curve {
			curve[i].K12 /= weight
		}
	}
	for i := range regimes {
		r := &regimes[i]
		r.From, r.To = r.From/weight, r.To/weight
		if r.To > bifurcation.MaxCoupling {
			r.To, r.EndsAt = bifurcation.MaxCoupling, ""
			return curves, regimes[:i+1], nil
		}
	}
	return curves, regimes, nil
}

func newCoupling(ctx context.Context, key staticsKey) (c *Coupling, err error) {
	s := key.structure
	c = &Coupling{Span: couplingSpan(s), key: key}
	c.Curves, c.Regimes, err = Regimes(ctx, s, key.potential)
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
		d, err := Analyse(s, key.potential)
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
