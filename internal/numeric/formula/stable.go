package formula

import "math"

// stabiliser gives a formula an equal form that has a value and a slope wherever the mathematics has.
//
// A steep switch such as 1/(1 + exp(400·x)) or ln(1 + exp(400·x)) is of modest size although its
// exponential overflows, and by the plain rules its slope is then ∞/∞. Under a quotient, a root, a
// logarithm or an arctangent, exponentials are therefore carried as m·eˣ and never evaluated. Their
// sums use the log-sum-exp identity, with the logistic function σ:
//
//	m·eᵃ + n·eᵇ = (m·σ(a − b) + n·σ(b − a))·exp(b + softplus(a − b))
//
// The root of a square, whose slope is 0/0 at its kink, becomes an absolute value.
type stabiliser struct {
	*graph
	growths []growth // of each node that the graph had at first
	done    map[ref]ref
	split   map[ref]scaled
	roots   map[ref]ref
}

// growth tells what exponentials do in an expression.
type growth uint8

const (
	modest      growth = iota // it has none, or only within other functions
	exponential               // it may overflow, and is then truly that large
	tamed                     // a quotient or a power may bring back what overflows
)

// scaled is mantissa·exp(exponent).
type scaled struct{ mantissa, exponent ref }

func (g *graph) stabiliser() stabiliser {
	s := stabiliser{g, make([]growth, len(g.nodes)), map[ref]ref{}, map[ref]scaled{}, map[ref]ref{}}
	for r, n := range g.nodes {
		if n.traits&varies != 0 {
			s.growths[r] = s.growth(n)
		}
	}
	return s
}

func (s stabiliser) growth(n node) growth {
	a, b := s.growths[n.a], s.growths[n.b]
	base, isNumber := s.literal(n.a)
	_, isWhole := s.wholePower(n)
	switch {
	case n.op == opExp, n.op == opSinh, n.op == opCosh, n.op == opPow && isNumber && base > 0:
		return exponential
	case n.op == opAdd:
		return min(max(a, b), exponential) // its terms are stabilised one by one
	case n.op == opDiv && b != modest, (n.op == opSqrt || n.op == opPow) && !isWhole && a != modest:
		return tamed
	case n.op == opMul, n.op == opDiv, isWhole:
		return max(a, b)
	}
	return modest
}

// of returns the stable form of r.
func (s stabiliser) of(r ref) ref {
	n := s.nodes[r]
	if n.traits&varies == 0 || n.op == opY || n.op == opDelta {
		return r
	}
	stable, known := s.done[r]
	if !known {
		stable = s.rule(r)
		s.done[r] = stable
	}
	return stable
}

func (s stabiliser) rule(r ref) ref {
	n := s.nodes[r]
	switch {
	case s.growths[r] == tamed:
		x := s.scaled(r)
		return s.mul(x.mantissa, s.exp(x.exponent))
	case n.op == opLog && s.growths[n.a] != modest:
		x := s.scaled(n.a)
		return s.add(s.call(opLog, x.mantissa), x.exponent)
	case n.op == opAtan && max(s.growths[n.a], s.growths[n.b]) != modest:
		a, b := s.scaled(n.a), s.scaled(n.b)
		over, under := s.shares(a.exponent, b.exponent)
		return s.operation(opAtan, s.mul(a.mantissa, over), s.mul(b.mantissa, under), zero)
	case n.op == opSqrt, n.op == opPow && n.b == s.number(0.5):
		constant, rest := s.factor(n.a)
		if root := s.squareRoot(rest); root != zero {
			return s.mul(s.call(opSqrt, constant), s.abs(root))
		}
		if s.sumOfSquares(n.a) {
			return s.call(opSqrt, s.add(s.number(lift), s.of(n.a)))
		}
	}
	return s.operation(n.op, s.of(n.a), s.of(n.b), s.of(n.c))
}

// lift keeps a sum of squares above 0, so that the plain rules give its root finite derivatives. They are a
// fifth faster than those that guard against 0·∞. It is far below the square of any length, and its power of −5/2 is finite.
const lift = 1e-100

// sumOfSquares reports whether r is written as one, like the square of a distance.
func (s stabiliser) sumOfSquares(r ref) bool {
	if n := s.nodes[r]; n.op == opAdd {
		return s.sumOfSquares(n.a) && s.sumOfSquares(n.b)
	}
	x, isNumber := s.literal(r)
	return isNumber && x > 0 || s.squareRoot(r) != zero
}

// squareRoot returns u if r is written as u², and otherwise zero.
func (s stabiliser) squareRoot(r ref) ref {
	root, known := s.roots[r]
	if known {
		return root
	}
	n := s.nodes[r]
	switch power, isWhole := s.wholePower(n); {
	case isWhole && power%2 == 0:
		root = s.pow(s.of(n.a), s.number(float64(power/2)))
	case n.op == opMul && n.a == n.b:
		root = s.of(n.a)
	case n.op == opMul:
		root = s.mul(s.squareRoot(n.a), s.squareRoot(n.b))
	}
	s.roots[r] = root
	return root
}

// scaled takes the exponentials out of r.
func (s stabiliser) scaled(r ref) scaled {
	if s.growths[r] == modest {
		return scaled{s.of(r), zero}
	}
	x, known := s.split[r]
	if !known {
		x = s.extract(s.nodes[r])
		s.split[r] = x
	}
	return x
}

func (s stabiliser) extract(n node) scaled {
	half := s.number(0.5)
	switch base, isNumber := s.literal(n.a); {
	case n.op == opExp:
		return scaled{one, s.of(n.a)}
	case n.op == opPow && isNumber:
		return scaled{one, s.mul(s.number(math.Log(base)), s.of(n.b))}
	case n.op == opCosh, n.op == opSinh:
		x := s.of(n.a)
		cosh := scaled{half, s.sub(s.call(opSoftplus, s.add(x, x)), x)}
		if n.op == opCosh {
			return cosh
		}
		return scaled{s.mul(half, s.call(opTanh, x)), cosh.exponent}
	}
	a := s.scaled(n.a)
	switch n.op {
	case opSqrt:
		return scaled{s.call(opSqrt, a.mantissa), s.mul(half, a.exponent)}
	case opPow:
		power := s.of(n.b)
		if a.mantissa == one {
			return scaled{one, s.mul(power, a.exponent)}
		}
		return scaled{s.pow(a.mantissa, power), s.mul(power, a.exponent)}
	}
	b := s.scaled(n.b)
	switch n.op {
	case opMul:
		return scaled{s.mul(a.mantissa, b.mantissa), s.add(a.exponent, b.exponent)}
	case opDiv:
		return scaled{s.div(a.mantissa, b.mantissa), s.difference(a.exponent, b.exponent)}
	}
	return s.sum(a, b)
}

func (s stabiliser) sum(a, b scaled) scaled {
	switch a.exponent {
	case b.exponent:
		return scaled{s.add(a.mantissa, b.mantissa), a.exponent}
	case zero:
		a, b = b, a // so that the exponent is a plain softplus
	}
	exponent := s.add(b.exponent, s.call(opSoftplus, s.difference(a.exponent, b.exponent)))
	if a.mantissa == b.mantissa {
		return scaled{a.mantissa, exponent}
	}
	ofA, ofB := s.shares(a.exponent, b.exponent)
	return scaled{s.add(s.mul(a.mantissa, ofA), s.mul(b.mantissa, ofB)), exponent}
}

// shares returns eᵃ and eᵇ, each over their sum.
func (s stabiliser) shares(a, b ref) (ofA, ofB ref) {
	d := s.difference(a, b)
	return s.call(opLogistic, d), s.call(opLogistic, s.neg(d))
}

// difference is a − b without the cancellation in a − softplus(a), which is −softplus(−a).
func (s stabiliser) difference(a, b ref) ref {
	switch n := s.nodes[b]; {
	case a == b:
		return zero
	case n.op == opSoftplus && n.a == a:
		return s.neg(s.call(opSoftplus, s.neg(a)))
	}
	return s.sub(a, b)
}

// exp is eˣ, and gives exp(−softplus(a)) its quicker form σ(−a).
func (s stabiliser) exp(x ref) ref {
	if constant, rest := s.factor(x); constant == s.number(-1) && s.nodes[rest].op == opSoftplus {
		return s.call(opLogistic, s.neg(s.nodes[rest].a))
	}
	return s.call(opExp, x)
}
