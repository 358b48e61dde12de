package bifurcation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"snapscope/internal/root"
	"snapscope/truss"
)

// MaxCoupling is the largest K12 that [FoldCurves] and [Regimes] reach.
const MaxCoupling = 1.0

// Fold curves are continued in (Y1, Y2, Δ, κ), where K12 = weakCoupling·sinh(κ/kappaScale)
// makes κ logarithmic in K12 and yet lets it reach 0.
const (
	weakCoupling   = 1e-7
	kappaScale     = 0.1
	curveStep      = 0.02
	minCurveStep   = 1e-8
	curveAlignment = 0.98
	maxCurvePoints = 4000
)

// CurvePoint is a fold at one coupling.
type CurvePoint struct {
	K12   float64
	Y     [2]float64
	Delta float64
	Cusp  bool // two folds merge here, and the curve turns back in K12
}

// FoldCurve is a fold that ends or begins a stable state, followed as K12 varies.
type FoldCurve []CurvePoint

type vec4 [4]float64

func (x vec4) k12() float64 { return weakCoupling * math.Sinh(x[3]/kappaScale) }

func (x vec4) point() CurvePoint {
	return CurvePoint{K12: x.k12(), Y: [2]float64{x[0], x[1]}, Delta: x[2]}
}

func (x vec4) plus(s float64, d vec4) vec4 {
	floats.AddScaled(x[:], s, d[:])
	return x
}

func (x vec4) length() float64 { return floats.Norm(x[:], 2) }

func (x vec4) dot(d vec4) float64 { return floats.Dot(x[:], d[:]) }

func (x vec4) unit() vec4 { return vec4{}.plus(1/x.length(), x) }

func kappa(k12 float64) float64 { return kappaScale * math.Asinh(k12/weakCoupling) }

func (p CurvePoint) vec4() vec4 { return vec4{p.Y[0], p.Y[1], p.Delta, kappa(p.K12)} }

// FoldCurves continues every fold of a stable state in K12, from 0 to
// [MaxCoupling], by a secant predictor and a Newton corrector. The K12 of s is ignored.
func FoldCurves(ctx context.Context, s truss.Structure, p truss.Potential) ([]FoldCurve, error) {
	t := newCurveTracer(s, p)
	var failure error
	for _, k12 := range []float64{1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.9} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.K12 = k12
		d, err := Analyse(s, p)
		if err != nil {
			failure = err
			continue
		}
		for _, leg := range d.legs {
			if leg.End != nil {
				t.seed(CurvePoint{K12: k12, Y: leg.End.Y, Delta: leg.End.Delta}.vec4())
			}
		}
	}
	if len(t.curves) == 0 {
		return nil, failure
	}
	return t.curves, nil
}

type curveTracer struct {
	model    truss.Model
	delta0   float64
	jacobian *mat.Dense
	lu       mat.LU
	curves   []FoldCurve
}

func newCurveTracer(s truss.Structure, p truss.Potential) *curveTracer {
	return &curveTracer{model: s.Model(p), delta0: s.Delta0, jacobian: mat.NewDense(4, 4, nil)}
}

// correct returns the fold on the hyperplane through x with the given normal, by
// Newton on G = 0, det 𝒦 = 0 bordered with that normal.
func (t *curveTracer) correct(x, normal vec4) (vec4, bool) {
	for range maxCorrection {
		t.model.K12 = x.k12()
		at := vec{x[0], x[1], x[2]}
		e := linearise(&t.model, at)
		// The derivatives by κ of G1, G2 and det 𝒦, which vanish for units that move as one.
		var pull, stiffen float64
		if !symmetric(&t.model, at) {
			chain := weakCoupling / kappaScale * math.Cosh(x[3]/kappaScale)
			pull, stiffen = chain*(x[0]-x[1]), chain*(e.a.y1+e.b.y2-2*t.model.K12)
		}
		t.jacobian.SetRow(0, []float64{e.a.y1, e.a.y2, e.a.delta, pull})
		t.jacobian.SetRow(1, []float64{e.b.y1, e.b.y2, e.b.delta, -pull})
		t.jacobian.SetRow(2, []float64{e.detGrad.y1, e.detGrad.y2, e.detGrad.delta, stiffen})
		t.jacobian.SetRow(3, normal[:])
		var step vec4
		t.lu.Factorize(t.jacobian)
		if t.lu.SolveVecTo(mat.NewVecDense(4, step[:]), false, mat.NewVecDense(4, []float64{e.g[0], e.g[1], e.det, 0})) != nil {
			break
		}
		x = x.plus(-1, step)
		if size := step.length(); size < 1e-10 {
			return x, true
		} else if !(size < 1) {
			break
		}
	}
	return x, false
}

func (t *curveTracer) known(x vec4) bool {
	for _, curve := range t.curves {
		for i := 1; i < len(curve); i++ {
			if t.between(curve[i-1].vec4(), curve[i].vec4(), x) {
				return true
			}
		}
	}
	return false
}

func (t *curveTracer) seed(x vec4) {
	if t.known(x) {
		return
	}
	stronger := vec4{3: 1}
	beside, ok := t.correct(x.plus(1e-6, stronger), stronger)
	if !ok {
		return
	}
	heading := beside.plus(-1, x).unit()
	curve, closed := t.walk(x, heading)
	if !closed {
		back, _ := t.walk(x, vec4{}.plus(-1, heading))
		slices.Reverse(back)
		curve = append(back, curve[1:]...)
	}
	t.curves = append(t.curves, curve)
}

// between reports whether the fold x lies on the arc of a curve from a to b.
func (t *curveTracer) between(a, b, x vec4) bool {
	chord, offset := b.plus(-1, a), x.plus(-1, a)
	if offset.length() > 1.1*chord.length() {
		return false
	}
	on, ok := t.correct(a.plus(offset.dot(chord)/chord.dot(chord), chord), chord.unit())
	return ok && on.plus(-1, x).length() < sameRoot
}

// walk follows a curve from start to an end of the range of K12 or Δ.
func (t *curveTracer) walk(start, secant vec4) (curve FoldCurve, closed bool) {
	curve = FoldCurve{start.point()}
	x, top := start, kappa(MaxCoupling)
	for step := curveStep / 8; step > minCurveStep && len(curve) < maxCurvePoints && !closed; {
		next, ok := t.correct(x.plus(step, secant), secant)
		chord := next.plus(-1, x).unit()
		// A secant lags the tangent by half its own turn, so a sharp bend that a long
		// step led into is accepted once the step is short.
		if !ok || chord.dot(secant) < curveAlignment && (step > 1e-5 || chord.dot(secant) < 0.5) {
			step /= 2
			continue
		}
		if edge := min(max(next[3], 0), top); edge != next[3] {
			if end, ok := t.correct(x.plus((edge-x[3])/chord[3], chord), vec4{3: 1}); ok {
				last := end.point()
				last.K12 = min(max(next.k12(), 0), MaxCoupling)
				curve = append(curve, last)
			}
			break
		}
		if next[2] < t.delta0 || !t.endsStableState(next) {
			break
		}
		if a, b := t.curvature(x), t.curvature(next); a*b < 0 {
			curve = append(curve, t.cusp(x, next, a, b))
		}
		closed = len(curve) > 3 && t.between(x, next, start)
		if chord.dot(secant) > (7+curveAlignment)/8 {
			step = min(1.5*step, curveStep)
		}
		curve, x, secant = append(curve, next.point()), next, chord
	}
	return curve, closed
}

func (t *curveTracer) local(x vec4) truss.Local {
	t.model.K12 = x.k12()
	return t.model.At([2]float64{x[0], x[1]}, x[2])
}

func (t *curveTracer) endsStableState(x vec4) bool {
	h := t.local(x).Hessian
	return h.H11+h.H22 > 0
}

// curvature is the third derivative of the energy along the null vector, which
// changes sign at a cusp. That vector has no negative component, so it never flips.
func (t *curveTracer) curvature(x vec4) float64 {
	l := t.local(x)
	psi := l.Hessian.Modes()[0]
	return psi[0]*psi[0]*psi[0]*l.Units[0].YYY + psi[1]*psi[1]*psi[1]*l.Units[1].YYY
}

func (t *curveTracer) cusp(a, b vec4, fa, fb float64) CurvePoint {
	chord := b.plus(-1, a)
	at := func(s float64) vec4 {
		guess := a.plus(s, chord)
		if x, ok := t.correct(guess, chord.unit()); ok && x.plus(-1, guess).length() < chord.length() {
			return x
		}
		return guess
	}
	p := at(root.Find(func(s float64) float64 { return t.curvature(at(s)) }, 0, 1, fa, fb, 1e-9)).point()
	p.Cusp = true
	return p
}
