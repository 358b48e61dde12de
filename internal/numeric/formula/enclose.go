package formula

import (
	"math"
	"slices"

	"snapscope/internal/numeric/survey"
)

// Sums and products of y and delta have no narrow features. A formula gets one only where the argument
// of a function sweeps over that function's own scale, or where a test changes its sign. So a few samples
// resolve the force over a region if there
//
//   - the argument of exp, tanh or sin changes by little, as does the logarithm of a divisor, and
//   - only one seam between pieces is crossed, once, so that the samples lie on both sides of it.
//
// Interval arithmetic tells whether that holds. Where it does not, the node's whole variation counts as
// hidden, and that is carried to the force as an error would be: the far tail of a bump hides nothing.
// The mean value form keeps the intervals tight (Moore, Kearfott and Cloud, Introduction to Interval
// Analysis, chapter 6).

// Bounds returns those of the force, or nil if it is made of sums and products alone.
func (l *Law) Bounds() survey.Bounds { return l.bounds }

func (p *Program) bounds(constants []float64) survey.Bounds {
	nonlinear := func(in instruction) bool { return in.op != opAdd && in.op != opMul && in.op != opMulAdd }
	if !slices.ContainsFunc(p.force.code, nonlinear) {
		return nil
	}
	return &bounds{p.force.bind(constants), p.usesDelta}
}

type bounds struct {
	force     bound
	usesDelta bool
}

func (b *bounds) UsesDelta() bool { return b.usesDelta }

func (b *bounds) Hidden(r survey.Region, sight survey.Sight) float64 {
	var room [stackRegisters / 2]enclosure
	all := room[:]
	if b.force.registers > len(all) {
		all = make([]enclosure, b.force.registers)
	}
	all[yRegister] = linear(r.Centre.Y, r.Sides[0].Y, r.Sides[1].Y)
	all[deltaRegister] = linear(r.Centre.Delta, r.Sides[0].Delta, r.Sides[1].Delta)
	for i, value := range b.force.values {
		all[int(firstConstant)+i] = constant(value)
	}
	v := viewer{reach: sight.Reach, margin: sight.Margin, seam: math.NaN()}
	for _, in := range b.force.code {
		all[in.to] = v.enclose(in, &all[in.a], &all[in.b], &all[in.c])
	}
	return all[b.force.outputs[0]].hidden
}

// enclosure is what is known of a node over a region.
type enclosure struct {
	centre float64     // its value there
	value  interval    // all its values
	slope  [2]interval // its derivatives by s and by r
	hidden float64     // the most by which it may depart from what the samples show
	pieced bool        // it may jump, so that its slopes do not bound it
}

func constant(x float64) enclosure { return enclosure{centre: x, value: exactly(x)} }

func linear(centre, byS, byR float64) enclosure {
	radius := math.Abs(byS) + math.Abs(byR)
	return enclosure{centre: centre, value: interval{centre - radius, centre + radius}, slope: [2]interval{exactly(byS), exactly(byR)}}
}

// tightened applies the mean value form, and hides no more than the node varies.
func (e enclosure) tightened() enclosure {
	if radius := e.slope[0].magnitude() + e.slope[1].magnitude(); !e.pieced {
		low, high := max(e.value.low, e.centre-radius), min(e.value.high, e.centre+radius)
		if low <= high {
			e.value = interval{low, high}
		}
	}
	if !(e.hidden <= e.value.width()) {
		e.hidden = e.value.width()
	}
	return e
}

// monotone tells whether the node keeps its direction along each side of the region.
func (e *enclosure) monotone() bool {
	keeps := func(slope interval) bool { return slope.low >= 0 || slope.high <= 0 }
	return keeps(e.slope[0]) && keeps(e.slope[1])
}

// chain returns f(e) by the chain rule, given f at the centre and the values of f and of f′.
func (e *enclosure) chain(centre float64, value, derivative interval, resolved bool) enclosure {
	f := enclosure{centre: centre, value: value, hidden: math.Inf(1), pieced: e.pieced}
	for k, slope := range e.slope {
		f.slope[k] = slope.times(derivative)
	}
	if resolved {
		f.hidden = product(e.hidden, derivative.magnitude())
	}
	return f.tightened()
}

func (e *enclosure) plus(b *enclosure) enclosure {
	return enclosure{
		centre: e.centre + b.centre, value: e.value.plus(b.value),
		slope:  [2]interval{e.slope[0].plus(b.slope[0]), e.slope[1].plus(b.slope[1])},
		hidden: e.hidden + b.hidden, pieced: e.pieced || b.pieced,
	}.tightened()
}

func (e *enclosure) times(b *enclosure) enclosure {
	if e == b {
		return e.chain(e.centre*e.centre, e.value.squared(), e.value.scaled(2), true)
	}
	f := enclosure{
		centre: e.centre * b.centre, value: e.value.times(b.value), pieced: e.pieced || b.pieced,
		hidden: product(e.hidden, b.value.magnitude()) + product(b.hidden, e.value.magnitude()),
	}
	for k := range f.slope {
		f.slope[k] = e.slope[k].times(b.value).plus(b.slope[k].times(e.value))
	}
	return f.tightened()
}

// viewer encloses the nodes of one formula over one region.
type viewer struct {
	reach, margin float64 // as in [survey.Sight]
	seam          float64 // where the first seam lies, as a share of the region, or NaN
}

func (v *viewer) enclose(in instruction, a, b, c *enclosure) enclosure {
	switch in.op {
	case opAdd:
		return a.plus(b)
	case opMul, opScale:
		return a.times(b)
	case opMulAdd:
		term := a.times(b)
		return term.plus(c)
	case opCopy:
		return *a
	case opDiv:
		return v.quotient(a, b)
	case opChoose:
		return v.choice(a, b, c)
	case opSqrt:
		return v.power(a, 0.5)
	case opAtan:
		return v.angle(a, b)
	case opExp:
		return v.exp(a)
	case opTanh:
		value := a.value.image(math.Tanh)
		return a.chain(math.Tanh(a.centre), value, exactly(1).minus(value.squared()), a.value.width() <= v.reach)
	case opLog:
		return v.log(a)
	case opSin:
		return v.sine(a, 0)
	case opCos:
		return v.sine(a, math.Pi/2)
	case opTan:
		sin, cos := v.sine(a, 0), v.sine(a, math.Pi/2)
		return v.quotient(&sin, &cos)
	case opAsin, opAcos:
		return v.arc(in.op, a)
	case opSinh:
		return a.chain(math.Sinh(a.centre), a.value.image(math.Sinh), a.value.abs().image(math.Cosh), a.value.width() <= v.reach)
	case opCosh:
		return a.chain(math.Cosh(a.centre), a.value.abs().image(math.Cosh), a.value.image(math.Sinh), a.value.width() <= v.reach)
	case opSoftplus:
		return v.softplus(a)
	case opPow:
		if b.value.width() == 0 {
			return v.power(a, b.centre)
		}
		log := v.log(a)
		exponent := log.times(b)
		return v.exp(&exponent)
	}
	// Of any other function nothing is known but that its scale is 1.
	return a.chain(in.op.apply(a.centre, b.centre, c.centre), wholeLine, wholeLine, a.value.width() <= v.reach)
}

func (v *viewer) quotient(a, b *enclosure) enclosure {
	value := b.value.reciprocal()
	inverse := b.chain(1/b.centre, value, value.squared().scaled(-1), b.value.foldings() <= v.reach)
	return a.times(&inverse)
}

func (v *viewer) exp(a *enclosure) enclosure {
	value := a.value.image(math.Exp)
	return a.chain(math.Exp(a.centre), value, value, a.value.width() <= v.reach)
}

// log, as a root too, never levels off. So a monotone argument leaves it no place to hide a feature.
func (v *viewer) log(a *enclosure) enclosure {
	argument := a.value.notNegative()
	resolved := a.monotone() || argument.foldings() <= v.reach
	return a.chain(math.Log(a.centre), argument.image(math.Log), argument.reciprocal(), resolved)
}

func (v *viewer) sine(a *enclosure, phase float64) enclosure {
	return a.chain(math.Sin(a.centre+phase), a.value.sine(phase), a.value.sine(phase+math.Pi/2), a.value.width() <= v.reach)
}

func (v *viewer) power(a *enclosure, n float64) enclosure {
	base, whole := a.value, n == math.Trunc(n)
	if !whole {
		base = base.notNegative()
	}
	low := n >= 0 && n <= maxDegree
	resolved := low && (whole || a.monotone()) || max(1, math.Abs(n))*base.foldings() <= v.reach
	return a.chain(math.Pow(a.centre, n), base.power(n), base.power(n-1).scaled(n), resolved)
}

// arc returns arcsin(a) or arccos(a), which at ±1 are as a root is at 0.
func (v *viewer) arc(o op, a *enclosure) enclosure {
	f := func(x float64) float64 { return o.apply(min(max(x, -1), 1), 0, 0) }
	gap := exactly(1).minus(a.value.squared()).notNegative()
	derivative := gap.power(-0.5)
	if o == opAcos {
		derivative = derivative.scaled(-1)
	}
	return a.chain(o.apply(a.centre, 0, 0), a.value.image(f), derivative, a.monotone() || gap.foldings() <= v.reach)
}

// softplus returns ln(1 + eᵃ). On one side of 0 it is straight, but for a part that dies away.
func (v *viewer) softplus(a *enclosure) enclosure {
	f := func(x float64) float64 { return opSoftplus.apply(x, 0, 0) }
	derivative := a.value.image(func(x float64) float64 { return opLogistic.apply(x, 0, 0) })
	short := a.value.width() <= v.reach
	e := a.chain(f(a.centre), a.value.image(f), derivative, short || !a.value.holdsZero())
	if !short {
		e.hidden += f(-a.value.abs().low)
	}
	return e.tightened()
}

// angle returns arctan(a/b), whose derivative is (b·a′ − a·b′)/(a² + b²). It jumps where b is 0.
func (v *viewer) angle(a, b *enclosure) enclosure {
	norm := a.value.squared().plus(b.value.squared())
	jumps := b.value.holdsZero() && b.value.width() > 0
	f := enclosure{
		centre: math.Atan(a.centre / b.centre), value: a.value.times(b.value.reciprocal()).image(math.Atan),
		hidden: math.Inf(1), pieced: a.pieced || b.pieced || jumps,
	}
	byA, byB := b.value.times(norm.reciprocal()), a.value.times(norm.reciprocal())
	for k := range f.slope {
		f.slope[k] = a.slope[k].times(byA).minus(b.slope[k].times(byB))
	}
	if !jumps && norm.foldings() <= v.reach {
		f.hidden = product(a.hidden, byA.magnitude()) + product(b.hidden, byB.magnitude())
	}
	return f.tightened()
}

// choice returns the piece that the test selects, or what holds for both.
func (v *viewer) choice(test, below, otherwise *enclosure) enclosure {
	var f enclosure
	switch {
	case test.value == exactly(0):
		return *otherwise
	case test.value.high < 0:
		f = *below
	case test.value.low > 0:
		f = *otherwise
	default:
		f = enclosure{
			centre: opChoose.apply(test.centre, below.centre, otherwise.centre), value: below.value.hull(otherwise.value),
			slope:  [2]interval{below.slope[0].hull(otherwise.slope[0]), below.slope[1].hull(otherwise.slope[1])},
			hidden: max(below.hidden, otherwise.hidden), pieced: true,
		}
	}
	if test.value.abs().low <= product(v.margin, test.value.width()) && !v.onlySeam(test) {
		minusOne := constant(-1)
		opposite := minusOne.times(otherwise)
		f.hidden += below.plus(&opposite).value.magnitude()
	}
	return f.tightened()
}

// sameSeam is the share of a region within which two seams are one, as those of max(0, y) and min(0, y).
const sameSeam = 1e-10

// onlySeam tells whether a test changes its sign just once, and where all tests before it did.
func (v *viewer) onlySeam(test *enclosure) bool {
	if !test.monotone() {
		return false
	}
	share := -test.value.low / test.value.width()
	if test.slope[0].low < 0 || test.slope[0] == exactly(0) && test.slope[1].low < 0 {
		share = 1 - share
	}
	if math.IsNaN(v.seam) {
		v.seam = share
	}
	return math.Abs(share-v.seam) <= sameSeam
}
