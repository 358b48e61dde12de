package formula

import (
	"math"
	"slices"
)

// rewriter gives expressions the form that is quickest to evaluate: sums of powers of y by Horner's
// rule, and other small powers by multiplication. It never multiplies a product of sums out, since
// that would lose the digits of a law such as (y − 1000)·(y − 1001)·(y − 1002).
type rewriter struct {
	*graph
	done map[ref]ref
	sums map[ref][]ref
}

func (g *graph) rewriter() rewriter { return rewriter{g, map[ref]ref{}, map[ref][]ref{}} }

func (w rewriter) quick(r ref) ref {
	n := w.nodes[r]
	if n.traits&varies == 0 || n.op == opY || n.op == opDelta {
		return r
	}
	if known, isKnown := w.done[r]; isKnown {
		return known
	}
	var q ref
	exponent, isNumber := w.literal(n.b)
	switch c := w.coefficients(r); {
	case n.op == opAdd && len(c) > 2 && terms(c[1:]) > 1:
		q = w.horner(c)
	case n.op == opPow && isNumber && math.Abs(exponent) <= maxDegree && math.Mod(exponent, 0.5) == 0:
		q = w.power(w.quick(n.a), exponent)
	default:
		q = w.operation(n.op, w.quick(n.a), w.quick(n.b), w.quick(n.c))
	}
	w.done[r] = q
	return q
}

// terms counts the coefficients that are not zero.
func terms(coefficients []ref) (count int) {
	for _, c := range coefficients {
		if c != zero {
			count++
		}
	}
	return count
}

// coefficients returns those of y⁰, y¹, … if r is written as a sum of such powers, and else nil.
func (w rewriter) coefficients(r ref) []ref {
	if !w.has(r, usesY) {
		return []ref{r}
	}
	c, known := w.sums[r]
	if known {
		return c
	}
	n := w.nodes[r]
	switch power, isWhole := w.wholePower(n); {
	case n.op == opY:
		c = monomial(one, 1)
	case isWhole && n.a == varY:
		c = monomial(one, power)
	case n.op == opMul:
		a, b := w.coefficients(n.a), w.coefficients(n.b)
		if degree := len(a) + len(b) - 2; terms(a) == 1 && terms(b) == 1 && degree <= maxDegree {
			c = monomial(w.mul(slices.Max(a), slices.Max(b)), degree)
		}
	case n.op == opAdd:
		if a, b := w.coefficients(n.a), w.coefficients(n.b); a != nil && b != nil {
			c = make([]ref, max(len(a), len(b)))
			copy(c, a)
			for k := range b {
				c[k] = w.add(c[k], b[k])
			}
		}
	}
	for len(c) > 1 && c[len(c)-1] == zero {
		c = c[:len(c)-1]
	}
	w.sums[r] = c
	return c
}

func monomial(coefficient ref, degree int) []ref { return append(make([]ref, degree), coefficient) }

func (w rewriter) horner(c []ref) ref {
	sum := zero
	last := len(c) - 1
	for k := last; k >= 0; k-- {
		if c[k] != zero || k == 0 {
			sum = w.add(w.product(sum, w.power(varY, float64(last-k))), w.quick(c[k]))
			last = k
		}
	}
	return sum
}

// power raises r to a multiple of one half.
func (w rewriter) power(r ref, exponent float64) ref {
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
