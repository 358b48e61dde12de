package formula

import (
	"math"
	"slices"

	"snapscope/internal/numeric/quadrature"
	"snapscope/internal/numeric/rootfind"
)

// Compiled is a law that a [Program] computes, with the values of its parameters.
type Compiled interface {
	Compiled() (*Program, []float64)
}

// Law is a [Program] with values for its parameters. Goroutines can share it.
type Law struct {
	program                     *Program
	values                      []float64
	start                       float64
	value, byDelta, derivatives bound
	seams, shifts               []bound
}

// Bind gives values to the parameters, in the order of [Program.Parameters]. The energy of a
// [Force] formula is its integral from y = start.
func (p *Program) Bind(values []float64, start float64) *Law {
	constants := p.constants(values)
	l := &Law{
		program:     p,
		values:      slices.Clone(values),
		start:       start,
		value:       p.value.bind(constants),
		byDelta:     p.byDelta.bind(constants),
		derivatives: p.derivatives.bind(constants),
	}
	for i := range p.seams {
		l.seams = append(l.seams, p.seams[i].bind(constants))
		l.shifts = append(l.shifts, p.shifts[i].bind(constants))
	}
	return l
}

// Compiled returns what the law was bound from. The values must not be changed.
func (l *Law) Compiled() (*Program, []float64) { return l.program, l.values }

// Derivatives returns those of the energy by y; y, y; y, y, y; y, delta; and y, y, delta.
func (l *Law) Derivatives(y, delta float64) (d [5]float64) {
	l.derivatives.evaluate(y, delta, d[:])
	return d
}

// Energy returns E.
func (l *Law) Energy(y, delta float64) float64 {
	if l.program.kind == Energy {
		return l.value.at(y, delta)
	}
	return integral{Law: l, of: l.value, delta: delta}.between(l.start, y, 0)
}

// Reaction returns ∂E/∂delta.
func (l *Law) Reaction(y, delta float64) float64 {
	switch {
	case !l.program.usesDelta:
		return 0
	case l.program.kind == Energy:
		return l.byDelta.at(y, delta)
	}
	return integral{Law: l, of: l.byDelta, delta: delta, withJumps: true}.between(l.start, y, 0)
}

// integral integrates a force, or its derivative by delta, over y.
type integral struct {
	*Law
	of        bound
	delta     float64
	withJumps bool // adds what a jump in the force gives as delta moves it
}

// seamMargin, as a share of y, is the distance from a seam at which its sides are probed. That is a few
// hundred roundings, and a seam that it hides changes the integral by no more.
const seamMargin = 1e-13

// between integrates from a to b, within which the seams before the first keep their signs.
//
// It splits the interval where a seam has different signs at the ends. That finds every seam that
// is linear in y; one that crosses zero twice is left to the adaptive rule.
func (in integral) between(a, b float64, first int) float64 {
	margin := math.Copysign(seamMargin*max(math.Abs(a), math.Abs(b)), b-a)
	for k := first; k < len(in.seams) && math.Abs(b-a) > 4*math.Abs(margin); k++ {
		seam := func(y float64) float64 { return in.seams[k].at(y, in.delta) }
		atA, atB := seam(a+margin), seam(b-margin)
		if atA < 0 && atB > 0 || atA > 0 && atB < 0 {
			y := rootfind.Find(seam, a+margin, b-margin, atA, atB, math.Abs(margin)/100)
			return in.between(a, y, k+1) + in.jump(k, y, margin) + in.between(y, b, k+1)
		}
	}
	f := func(y float64) float64 { return in.of.at(y, in.delta) }
	if degree := in.program.degree; degree <= maxDegree {
		return quadrature.Polynomial(f, degree, a, b)
	}
	return quadrature.Adaptive(f, a, b)
}

// jump is Leibniz's term for a seam at y: the fall in the force across it, times dy/ddelta.
func (in integral) jump(seam int, y, margin float64) float64 {
	if !in.withJumps {
		return 0
	}
	var slopes [2]float64
	in.shifts[seam].evaluate(y, in.delta, slopes[:])
	if slopes[0] == 0 || slopes[1] == 0 {
		return 0
	}
	fall := in.value.at(y-margin, in.delta) - in.value.at(y+margin, in.delta)
	return -fall * slopes[1] / slopes[0]
}
