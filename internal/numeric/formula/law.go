package formula

import (
	"math"
	"slices"

	"snapscope/internal/numeric/quadrature"
	"snapscope/internal/numeric/rootfind"
	"snapscope/internal/numeric/survey"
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
	bounds                      survey.Bounds // nil for a polynomial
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
		bounds:      p.bounds(constants),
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
	return integral{Law: l, of: l.value, delta: delta}.upTo(y)
}

// Reaction returns ∂E/∂delta.
func (l *Law) Reaction(y, delta float64) float64 {
	switch {
	case !l.program.usesDelta:
		return 0
	case l.program.kind == Energy:
		return l.byDelta.at(y, delta)
	}
	return integral{Law: l, of: l.byDelta, delta: delta, withJumps: true}.upTo(y)
}

// integral integrates a force, or its derivative by delta, over y.
type integral struct {
	*Law
	of        bound
	delta     float64
	withJumps bool // adds what a jump in the force gives as delta moves it
}

// upTo integrates from the law's start.
func (in integral) upTo(y float64) float64 {
	if in.program.degree <= maxDegree || in.bounds == nil {
		return in.between(in.start, y, 0)
	}
	const (
		negligible = 1e-12 // of the force
		mostCuts   = 2000  // bound the work on a law that is all features, such as sin(1/y)
	)
	size, cuts := max(math.Abs(in.value.at(in.start, in.delta)), math.Abs(in.value.at(y, in.delta))), mostCuts
	return in.inParts(in.start, y, negligible*size, &cuts)
}

// inParts halves the way until no bump can lie between the nodes of the adaptive rule.
func (in integral) inParts(a, b, negligible float64, cuts *int) float64 {
	middle := (a + b) / 2
	way := survey.Region{Centre: survey.Place{Y: middle, Delta: in.delta}, Sides: [2]survey.Place{{Y: b - middle}}}
	if *cuts > 0 && math.Abs(b-a) > 100*seamMargin*math.Abs(middle) && in.bounds.Hidden(way, survey.Quadrature) > negligible {
		*cuts--
		return in.inParts(a, middle, negligible, cuts) + in.inParts(middle, b, negligible, cuts)
	}
	return in.between(a, b, 0)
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
