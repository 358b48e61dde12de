package formula

import "math"

// reducer does strength reduction: it replaces small powers by products, and the logistic function
// by its definition, for which [machine] has vector kernels. It comes after differentiation.
type reducer struct {
	*graph
	done map[ref]ref
}

func (g *graph) reducer() reducer { return reducer{g, map[ref]ref{}} }

// of returns the reduced form of r.
func (w reducer) of(r ref) ref {
	n := w.nodes[r]
	if n.traits&varies == 0 || n.op == opY || n.op == opDelta {
		return r
	}
	if known, isKnown := w.done[r]; isKnown {
		return known
	}
	var reduced ref
	switch exponent, isNumber := w.literal(n.b); {
	case n.op == opPow && isNumber && math.Abs(exponent) <= maxDegree && math.Mod(exponent, 0.5) == 0:
		reduced = w.power(w.of(n.a), exponent)
	case n.op == opLogistic:
		reduced = w.div(one, w.add(one, w.call(opExp, w.neg(w.of(n.a)))))
	default:
		reduced = w.operation(n.op, w.of(n.a), w.of(n.b), w.of(n.c))
	}
	w.done[r] = reduced
	return reduced
}

// power raises r to a multiple of one half, by repeated squaring.
func (w reducer) power(r ref, exponent float64) ref {
	switch {
	case exponent == 0:
		return one
	case exponent < 0:
		return w.operation(opDiv, one, w.power(r, -exponent), zero)
	case exponent != math.Trunc(exponent):
		return w.product(w.power(r, exponent-0.5), w.call(opSqrt, r))
	case math.Mod(exponent, 2) == 1:
		return w.product(w.power(r, exponent-1), r)
	}
	half := w.power(r, exponent/2)
	return w.product(half, half)
}
