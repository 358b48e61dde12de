package formula

import "math"

// op is what a node or an instruction computes from its operands a, b and c.
type op uint8

const (
	opNumber op = iota
	opParameter
	opDelta
	opY

	opAdd
	opMul
	opMulAdd // a·b + c; only instructions have it
	opCopy   // a; likewise
	opDiv
	opScale  // a·b, but 0 where a is 0 even if b is not finite
	opChoose // b where a < 0, c where a ≥ 0, and NaN where a is NaN
	opSqrt
	opAtan // arctan(a/b)
	opExp
	opTanh
	opLog
	opSin
	opCos
	opTan
	opAsin
	opAcos
	opSinh
	opCosh
	opLogistic // 1/(1 + e⁻ᵃ)
	opSoftplus // ln(1 + eᵃ)
	opPow
)

// apply is the definition of every operation.
func (o op) apply(a, b, c float64) float64 {
	switch o {
	case opAdd:
		return a + b
	case opMul:
		return a * b
	case opMulAdd:
		return a*b + c
	case opCopy:
		return a
	case opDiv:
		return a / b
	case opScale:
		if a == 0 {
			return 0
		}
		return a * b
	case opChoose:
		switch {
		case a < 0:
			return b
		case a >= 0:
			return c
		}
	case opSqrt:
		return math.Sqrt(a)
	case opAtan:
		return math.Atan(a / b)
	case opExp:
		return math.Exp(a)
	case opTanh:
		return math.Tanh(a)
	case opLog:
		return math.Log(a)
	case opSin:
		return math.Sin(a)
	case opCos:
		return math.Cos(a)
	case opTan:
		return math.Tan(a)
	case opAsin:
		return math.Asin(a)
	case opAcos:
		return math.Acos(a)
	case opSinh:
		return math.Sinh(a)
	case opCosh:
		return math.Cosh(a)
	case opLogistic:
		return 1 / (1 + math.Exp(-a))
	case opSoftplus:
		return max(a, 0) + math.Log1p(math.Exp(-math.Abs(a)))
	case opPow:
		return math.Pow(a, b)
	}
	return math.NaN()
}

// ref is a node's index in its graph. Operands come before the nodes that use them.
type ref int32

// The nodes that every graph begins with. An operand that a node does not use is zero.
const (
	zero ref = iota
	one
	varY
	varDelta
)

// traits are what a node inherits from its operands.
type traits uint8

const (
	usesParameter traits = 1 << iota
	usesDelta
	usesY
	piecewise
	hasRoot // of something that varies and may be 0

	varies = usesDelta | usesY
)

type node struct {
	op      op
	traits  traits
	a, b, c ref
	bits    uint64 // of a number's value, or a parameter's index
}

func (n node) operands() [3]ref { return [3]ref{n.a, n.b, n.c} }
func (n node) number() float64  { return math.Float64frombits(n.bits) }

// graph holds expressions, and each distinct one once. Its methods simplify as they build.
type graph struct {
	nodes []node
	index map[node]ref
}

func newGraph() *graph {
	g := &graph{index: map[node]ref{}}
	g.number(0)
	g.number(1)
	g.intern(node{op: opY, traits: usesY})
	g.intern(node{op: opDelta, traits: usesDelta})
	return g
}

func (g *graph) intern(n node) ref {
	r, known := g.index[n]
	if !known {
		r = ref(len(g.nodes))
		g.nodes = append(g.nodes, n)
		g.index[n] = r
	}
	return r
}

func (g *graph) has(r ref, t traits) bool { return g.nodes[r].traits&t != 0 }

// literal returns the value of a node that is a plain number.
func (g *graph) literal(r ref) (float64, bool) {
	return g.nodes[r].number(), g.nodes[r].op == opNumber
}

func (g *graph) number(x float64) ref {
	if x == 0 {
		x = 0 // not −0
	}
	return g.intern(node{op: opNumber, bits: math.Float64bits(x)})
}

func (g *graph) parameter(index int) ref {
	return g.intern(node{op: opParameter, traits: usesParameter, bits: uint64(index)})
}

// operation returns the node as it is given, or its value if all operands are numbers.
func (g *graph) operation(o op, a, b, c ref) ref {
	x, y, z := g.nodes[a], g.nodes[b], g.nodes[c]
	t := x.traits | y.traits | z.traits
	switch {
	case t == 0:
		return g.number(o.apply(x.number(), y.number(), z.number()))
	case o == opChoose && x.traits&varies != 0:
		t |= piecewise
	case o == opSqrt && x.op == opAdd && g.nodes[x.a].op == opNumber && g.nodes[x.a].number() == lift:
	case x.traits&varies != 0 && (o == opSqrt || o == opPow && (y.op != opNumber || math.Mod(y.number(), 1) != 0)):
		t |= hasRoot
	case (o == opAdd || o == opMul) && g.before(b, a):
		a, b = b, a
	}
	return g.intern(node{op: o, traits: t, a: a, b: b, c: c})
}

// before orders the operands of a sum or a product: a constant comes first.
func (g *graph) before(a, b ref) bool {
	if g.has(a, varies) != g.has(b, varies) {
		return g.has(b, varies)
	}
	return a < b
}

func (g *graph) call(o op, a ref) ref { return g.operation(o, a, zero, zero) }
func (g *graph) neg(a ref) ref        { return g.mul(g.number(-1), a) }
func (g *graph) sub(a, b ref) ref     { return g.add(a, g.neg(b)) }

func (g *graph) add(a, b ref) ref {
	switch {
	case a == zero:
		return b
	case b == zero:
		return a
	case a == b:
		return g.mul(g.number(2), a)
	}
	return g.operation(opAdd, a, b, zero)
}

// factor splits a node into a constant and the rest.
func (g *graph) factor(r ref) (constant, rest ref) {
	switch n := g.nodes[r]; {
	case !g.has(r, varies):
		return r, one
	case n.op == opMul && !g.has(n.a, varies):
		return n.a, n.b
	}
	return one, r
}

// mul gathers the constants of a product, so that they are multiplied only once.
func (g *graph) mul(a, b ref) ref {
	aConstant, aRest := g.factor(a)
	bConstant, bRest := g.factor(b)
	return g.product(g.product(aConstant, bConstant), g.product(aRest, bRest))
}

func (g *graph) product(a, b ref) ref {
	switch {
	case a == zero || b == zero:
		return zero
	case a == one:
		return b
	case b == one:
		return a
	}
	return g.operation(opMul, a, b, zero)
}

func (g *graph) div(a, b ref) ref {
	switch {
	case b == one:
		return a
	case b == zero || !g.has(a, varies) && !g.has(b, varies):
		return g.operation(opDiv, a, b, zero)
	case !g.has(b, varies):
		return g.mul(g.div(one, b), a)
	case a == zero:
		return zero
	}
	constant, rest := g.factor(a)
	if rest == one {
		return g.operation(opDiv, a, b, zero)
	}
	return g.mul(constant, g.operation(opDiv, rest, b, zero))
}

// scale is a product in which a zero a wins over any b.
func (g *graph) scale(a, b ref) ref {
	if g.nodes[a].op == opNumber || g.nodes[b].op == opNumber {
		return g.mul(a, b)
	}
	return g.operation(opScale, a, b, zero)
}

func (g *graph) pow(a, b ref) ref {
	switch b {
	case zero:
		return one
	case one:
		return a
	}
	return g.operation(opPow, a, b, zero)
}

func (g *graph) abs(r ref) ref { return g.choose(r, g.neg(r), r) }

// atan keeps a quotient apart, since arctan(a/b) has derivatives where b is 0.
func (g *graph) atan(r ref) ref {
	if n := g.nodes[r]; n.op == opDiv {
		return g.operation(opAtan, n.a, n.b, zero)
	}
	return g.operation(opAtan, r, one, zero)
}

// choose is below where test < 0, and otherwise elsewhere.
func (g *graph) choose(test, below, otherwise ref) ref {
	switch x, isNumber := g.literal(test); {
	case isNumber && x < 0:
		return below
	case isNumber && x >= 0, below == zero && otherwise == zero:
		return otherwise
	}
	return g.operation(opChoose, test, below, otherwise)
}

// needed marks the nodes that the outputs are computed from, the outputs too.
func (g *graph) needed(outputs ...ref) []bool {
	marks := make([]bool, len(g.nodes))
	for _, r := range outputs {
		marks[r] = true
	}
	for r := len(marks) - 1; r > 0; r-- {
		if marks[r] {
			for _, operand := range g.nodes[r].operands() {
				marks[operand] = true
			}
		}
	}
	return marks
}
