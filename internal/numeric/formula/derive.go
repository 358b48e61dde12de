package formula

import "math"

// deriver differentiates the nodes of a graph by one variable.
type deriver struct {
	*graph
	by   traits // usesY or usesDelta
	done map[ref]ref
}

func (g *graph) deriver(by traits) deriver { return deriver{g, by, map[ref]ref{}} }

// of returns the derivative of r. At a kink it is that of the piece which gives the value there.
func (d deriver) of(r ref) ref {
	if !d.has(r, d.by) {
		return zero
	}
	slope, known := d.done[r]
	if !known {
		slope = d.rule(r)
		d.done[r] = slope
	}
	return slope
}

func (d deriver) rule(r ref) ref {
	n := d.nodes[r]
	a, b := n.a, n.b
	// A flat piece stays flat under a root, as in max(0, y)^1.5, and y·√|y| and y·√(1 − cos y) have
	// the slope 0 at 0. All are 0·∞ by the plain rules.
	times := d.mul
	if d.has(r, piecewise|hasRoot) {
		times = d.scale
	}
	switch n.op {
	case opY, opDelta:
		return one
	case opAdd:
		return d.add(d.of(a), d.of(b))
	case opMul:
		if !d.has(a, varies) {
			return d.mul(a, d.of(b))
		}
		return d.add(times(b, d.of(a)), times(a, d.of(b)))
	case opScale:
		return d.add(d.scale(d.of(a), b), d.scale(a, d.of(b)))
	case opDiv:
		return d.div(d.sub(d.of(a), d.mul(r, d.of(b))), b)
	case opChoose:
		return d.choose(a, d.of(b), d.of(n.c))
	case opSqrt:
		if d.has(r, piecewise|hasRoot) {
			return d.scale(d.of(a), d.div(d.number(0.5), r))
		}
		return d.div(d.mul(d.number(0.5), d.of(a)), r)
	case opAtan:
		turn := d.sub(d.mul(b, d.of(a)), d.mul(a, d.of(b)))
		return d.div(turn, d.add(d.square(a), d.square(b)))
	case opExp:
		return d.mul(d.of(a), r)
	case opTanh:
		return d.mul(d.of(a), d.sub(one, d.square(r)))
	case opLog:
		return d.div(d.of(a), a)
	case opSin:
		return d.mul(d.of(a), d.call(opCos, a))
	case opCos:
		return d.neg(d.mul(d.of(a), d.call(opSin, a)))
	case opTan:
		return d.mul(d.of(a), d.add(one, d.square(r)))
	case opAsin:
		return d.div(d.of(a), d.call(opSqrt, d.sub(one, d.square(a))))
	case opAcos:
		return d.neg(d.of(d.call(opAsin, a)))
	case opSinh:
		return d.mul(d.of(a), d.call(opCosh, a))
	case opCosh:
		return d.mul(d.of(a), d.call(opSinh, a))
	case opLogistic:
		return d.mul(d.of(a), d.mul(r, d.sub(one, r)))
	case opSoftplus:
		return d.mul(d.of(a), d.call(opLogistic, a))
	case opPow:
		// The exponent wins, so that y^n with n = 2 has the third derivative 0 at 0.
		byBase := d.scale(b, d.pow(a, d.sub(b, one)))
		byExponent := d.scale(r, d.call(opLog, a))
		return d.add(times(d.of(a), byBase), d.mul(d.of(b), byExponent))
	}
	return zero
}

func (g *graph) square(r ref) ref { return g.pow(r, g.number(2)) }

// maxDegree is the highest power of y that is treated as a polynomial.
const maxDegree = 19

// wholePower returns the exponent of a power, if it is a whole number from 0 to maxDegree.
func (g *graph) wholePower(n node) (int, bool) {
	x, isNumber := g.literal(n.b)
	if n.op != opPow || !isNumber || x != math.Trunc(x) || x < 0 || x > maxDegree {
		return 0, false
	}
	return int(x), true
}

// degrees returns each node's degree in y, piece by piece. Above maxDegree it is no polynomial.
func (g *graph) degrees() []int {
	degrees := make([]int, len(g.nodes))
	for r, n := range g.nodes {
		a, b := degrees[n.a], degrees[n.b]
		degree := maxDegree + 1
		switch power, isWhole := g.wholePower(n); {
		case n.traits&usesY == 0:
			degree = 0
		case n.op == opY:
			degree = 1
		case n.op == opAdd:
			degree = max(a, b)
		case n.op == opMul, n.op == opScale:
			degree = a + b
		case n.op == opDiv && b == 0:
			degree = a
		case n.op == opChoose && a <= 1: // the ends of other pieces have to be searched for
			degree = max(b, degrees[n.c])
		case isWhole:
			degree = a * power
		}
		degrees[r] = min(degree, maxDegree+1)
	}
	return degrees
}
