package bifurcation

import (
	"context"
	"math"

	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

// MaxCoupling is the largest K12 that [FoldCurves] and [Regimes] reach.
const MaxCoupling = 1.0

// Fold curves are continued in (Y1, Y2, Δ, κ), where K12 = weakCoupling·sinh(κ/kappaScale)
// makes κ logarithmic in K12 and yet lets it reach 0.
const (
	// weakCoupling is a thousandth of the weakest coupling that is plotted. Below it the folds
	// of nearly identical units merge within rounding, so a curve may end anywhere there.
	weakCoupling = 1e-7
	// kappaScale makes the seven decades of K12 about as long as the range of Y.
	kappaScale = 0.1
	// curveStep gives a dozen points to a decade, between which [Regimes] looks for crossings.
	curveStep = 0.02
)

var maxKappa = kappa(MaxCoupling)

// CurvePoint is a fold at one coupling.
type CurvePoint struct {
	K12   float64
	Y     [2]float64
	Delta float64
	Cusp  bool // two folds merge here, and the curve turns back in K12
}

// FoldCurve is a fold that ends or begins a stable state, followed as K12 varies.
type FoldCurve []CurvePoint

func (x vec) k12() float64 {
	if x.kappa == maxKappa {
		return MaxCoupling
	}
	return weakCoupling * math.Sinh(x.kappa/kappaScale)
}

func kappa(k12 float64) float64 { return kappaScale * math.Asinh(k12/weakCoupling) }

func (f *Fold) vec(k12 float64) vec { return vec{f.Y[0], f.Y[1], f.Delta, kappa(k12)} }

// FoldCurves continues every fold of a stable state in K12, from 0 to [MaxCoupling], by
// pseudo-arclength continuation. The K12 of s is ignored. It returns [ErrUnresolved]
// rather than a curve that stops short, except below K12 = 1e-7.
func FoldCurves(ctx context.Context, s truss.Structure, p truss.Potential) ([]FoldCurve, error) {
	t := newCurveTracer(s, p)
	var missing error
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
				t.seed(leg.End.vec(k12))
			}
		}
	}
	if t.err != nil {
		return nil, t.err
	}
	if len(t.curves) == 0 {
		return nil, missing
	}
	curves := make([]FoldCurve, len(t.curves))
	for i, curve := range t.curves {
		for _, at := range curve {
			curves[i] = append(curves[i], CurvePoint{K12: at.x.k12(), Y: at.x.y(), Delta: at.x.delta, Cusp: at.turn})
		}
	}
	return curves, nil
}

func newCurveTracer(s truss.Structure, p truss.Potential) *tracer {
	model := s.Model(p)
	return &tracer{locus: locus{model: &model, folds: true}, delta0: s.Delta0, step: curveStep}
}

// local returns the energy's derivatives at a point of a fold curve.
func (l locus) local(x vec) truss.Local {
	m := *l.model
	m.K12 = x.k12()
	return m.At(x.y(), x.delta)
}

// endsStableState reports whether the other eigenvalue of 𝒦 is positive at the fold x.
// It can change sign only at K12 = 0, so anywhere else a step has left its curve.
func (l locus) endsStableState(x vec) bool {
	h := l.local(x).Hessian
	return h.H11+h.H22 > 0 || x.kappa <= 0
}

// curvature is the third derivative of the energy along the null vector, which
// changes sign at a cusp. For K12 > 0 that vector has no negative component, so it never flips.
func (l locus) curvature(x vec) float64 {
	local := l.local(x)
	psi := local.Hessian.Modes()[0]
	return psi[0]*psi[0]*psi[0]*local.Units[0].YYY + psi[1]*psi[1]*psi[1]*local.Units[1].YYY
}

// cusp returns the cusp on the arc from a to b, if there is one.
func (l locus) cusp(a, b vec) (vec, bool) {
	fa, fb := l.curvature(a), l.curvature(b)
	if b.kappa <= 0 || !(fa*fb < 0) {
		return vec{}, false
	}
	return l.bracket(a, b, fa, fb, func(n node) float64 { return l.curvature(n.x) }).x, true
}
