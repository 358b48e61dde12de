package pair

import (
	"fmt"
	"math"
	"slices"

	"snapscope/truss"
)

// maxNodes ends a walk that circles without closing. It is some 70 times the longest
// curve met over the whole range of parameters.
const maxNodes = 20000

// mark is what is kept of a node.
type mark struct {
	x      vec
	stable bool
	turn   bool // a fold of a branch, or a cusp of a fold curve
}

func (n *node) mark() mark { return mark{x: n.x, stable: n.index == 0} }

// tracer collects the curves of a locus, each once, with Δ from delta0 to
// [truss.DeltaEnd] and K12 up to [MaxCoupling]. After an error it does nothing more.
type tracer struct {
	locus
	delta0 float64
	step   float64 // the longest
	curves [][]mark
	err    error
}

// seed traces the curve through x, unless it is known.
func (t *tracer) seed(x vec) {
	if t.err != nil || t.known(x) {
		return
	}
	start := t.nodeAt(x)
	rising := math.Copysign(1, start.tangent.delta)
	if t.folds {
		rising = math.Copysign(1, start.tangent.kappa)
	}
	forward, closed := t.walk(start, rising)
	if !closed && x.delta > t.delta0 {
		back, _ := t.walk(start, -rising)
		slices.Reverse(back)
		forward = append(back, forward[1:]...)
	}
	t.curves = append(t.curves, forward)
}

// known reports whether the point x of the locus lies on a curve already traced.
func (t *tracer) known(x vec) bool {
	for _, c := range t.curves {
		for i := 1; i < len(c); i++ {
			if math.Abs(c[i].x.delta-x.delta) < 2*t.step && t.between(c[i-1].x, c[i].x, x) {
				return true
			}
		}
	}
	return false
}

// walk follows a curve from start until it leaves the range or closes.
func (t *tracer) walk(start node, sign float64) (curve []mark, closed bool) {
	var err error
	// Where curves cross within rounding, getting through depends on where the steps
	// happen to fall, so a walk that fails is tried with others.
	for _, share := range []float64{1, 0.7, 0.4} {
		curve, closed, err = t.attempt(start, sign, share*t.step)
		if err == nil {
			return curve, closed
		}
	}
	t.err = err
	return curve, false
}

func (t *tracer) attempt(start node, sign, step float64) (curve []mark, closed bool, err error) {
	w := walker{locus: t.locus, at: start, sign: sign, step: step / 4, maxStep: step}
	curve = append(make([]mark, 0, 64), start.mark())
	for n := range maxNodes {
		from, heading := w.at, w.heading()
		crossed, ok := w.advance()
		if !ok {
			if !t.folds || from.x.k12() > weakCoupling {
				err = fmt.Errorf("%w: it cannot get past Δ = %.6g", ErrUnresolved, from.x.delta)
			}
			return curve, false, err
		}
		to := w.at
		closed = n > 2 && heading.dot(start.tangent)*sign > 0 && t.between(from.x, to.x, start.x)
		if closed {
			to = start
		}
		if x, ok := t.turn(&from, &to, crossed); ok {
			if x != t.clamp(x) {
				return t.finish(curve, x), false, nil
			}
			curve = append(curve, mark{x: x, turn: true})
		}
		if to.x != t.clamp(to.x) {
			return t.finish(curve, to.x), false, nil
		}
		curve = append(curve, to.mark())
		if closed {
			return curve, true, nil
		}
	}
	return curve, false, fmt.Errorf("%w: a curve has not ended after %d steps", ErrUnresolved, maxNodes)
}

// clamp returns the point of the range that is nearest to x.
func (t *tracer) clamp(x vec) vec {
	x.delta, x.kappa = min(max(x.delta, t.delta0), truss.DeltaEnd), min(max(x.kappa, 0), maxKappa)
	return x
}

// finish ends a curve at the edge of the range, which it passes on its way to beyond.
func (t *tracer) finish(curve []mark, beyond vec) []mark {
	last, end := curve[len(curve)-1].x, node{x: beyond}
	if edge := t.clamp(end.x).delta; edge != end.x.delta {
		end = t.crossing(last, end.x, vec{delta: 1}, edge)
		end.x.delta = edge
	}
	if edge := t.clamp(end.x).kappa; edge != end.x.kappa {
		end = t.crossing(last, end.x, vec{kappa: 1}, edge)
		end.x.kappa = edge
	}
	return append(curve, end.mark())
}
