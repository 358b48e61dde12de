package bifurcation

import (
	"cmp"
	"context"

	"snapscope/internal/mechanics/pair"
	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

// MaxCoupling is the largest K12 that [FoldCurves] and [Regimes] reach.
const MaxCoupling = pair.MaxCoupling

// CurvePoint is a fold at one coupling.
type CurvePoint struct {
	K12   float64
	Y     [2]float64
	Delta float64
	Cusp  bool // two folds merge here, and the curve turns back in K12
}

// FoldCurve is a fold that ends or begins a stable state, followed as K12 varies.
type FoldCurve []CurvePoint

// FoldCurves continues every fold of a stable state in K12, from 0 to [MaxCoupling], by
// pseudo-arclength continuation. The K12 of s is ignored. It returns [ErrUnresolved]
// rather than a curve that stops short, except below K12 = 1e-7.
func FoldCurves(ctx context.Context, s truss.Structure, p truss.Potential) ([]FoldCurve, error) {
	t := pair.NewFoldTracer(s, p)
	missing, err := seedFolds(ctx, t, s, p)
	if err != nil {
		return nil, err
	}
	traced, err := t.Curves()
	if len(traced) == 0 {
		return nil, cmp.Or(err, missing)
	}
	curves := make([]FoldCurve, len(traced))
	for i, curve := range traced {
		for _, at := range curve {
			curves[i] = append(curves[i], CurvePoint(at))
		}
	}
	return curves, nil
}

// seedFolds gives a tracer the folds of the diagrams at several couplings. If some have no state A, missing says why.
func seedFolds(ctx context.Context, t *pair.FoldTracer, s truss.Structure, p truss.Potential) (missing, err error) {
	// One seed to a decade; the last is inside the range, so that a walk can start both ways.
	for _, k12 := range []float64{1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.9} {
		if err := effort.Spend(ctx, diagramWork); err != nil {
			return nil, err
		}
		s.K12 = k12
		d, err := Analyse(s, p)
		if lacksStateA(err) {
			missing = err
			continue
		}
		if err != nil {
			return nil, err
		}
		for _, leg := range d.legs {
			if leg.End != nil {
				t.Seed(pair.Fold(*leg.End), k12)
			}
		}
	}
	return missing, nil
}
