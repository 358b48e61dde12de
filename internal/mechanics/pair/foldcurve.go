package pair

import (
	"math"

	"snapscope/truss"
)

// MaxCoupling is the K12 up to which folds are followed.
const MaxCoupling = 1.0

// Fold curves are continued in (Y1, Y2, Δ, κ), where K12 = weakCoupling·sinh(κ/kappaScale)
// makes κ logarithmic in K12 and yet lets it reach 0.
const (
	// weakCoupling is a thousandth of the weakest coupling that is plotted. Below it the folds
	// of nearly identical units merge within rounding, so a curve may end anywhere there.
	weakCoupling = 1e-7
	// kappaScale makes the seven decades of K12 about as long as the range of Y.
	kappaScale = 0.1
	// curveStep gives a dozen points to a decade, between which crossings are looked for.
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

func (x vec) k12() float64 {
	if x.kappa == maxKappa {
		return MaxCoupling
	}
	return weakCoupling * math.Sinh(x.kappa/kappaScale)
}

func kappa(k12 float64) float64 { return kappaScale * math.Asinh(k12/weakCoupling) }

func (f *Fold) vec(k12 float64) vec { return vec{f.Y[0], f.Y[1], f.Delta, kappa(k12)} }

// FoldTracer collects the curves on which folds move as K12 varies.
type FoldTracer struct{ tracer tracer }

// NewFoldTracer returns a tracer that has no curves yet. The K12 of s is ignored.
func NewFoldTracer(s truss.Structure, p truss.Potential) *FoldTracer {
	model := s.Model(p)
	return &FoldTracer{tracer{locus: locus{model: &model, folds: true}, delta0: s.Delta0, step: curveStep}}
}

// Seed traces the curve through a fold of a stable state at some coupling, unless it is known.
func (t *FoldTracer) Seed(f Fold, k12 float64) { t.tracer.seed(f.vec(k12)) }

// Curves returns those traced so far, or [ErrUnresolved] if one has stopped short.
func (t *FoldTracer) Curves() ([][]CurvePoint, error) {
	if t.tracer.err != nil {
		return nil, t.tracer.err
	}
	curves := make([][]CurvePoint, len(t.tracer.curves))
	for i, curve := range t.tracer.curves {
		for _, at := range curve {
			curves[i] = append(curves[i], CurvePoint{K12: at.x.k12(), Y: at.x.y(), Delta: at.x.delta, Cusp: at.turn})
		}
	}
	return curves, nil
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
