package formula

import (
	"math"
	"slices"

	"snapscope/internal/numeric/float"
)

// DomainError names the part of a formula that has no finite value, or no finite slope, at a point.
type DomainError struct {
	Part  string // as it was typed
	Cause string // a predicate of which the part is the subject
}

func (e *DomainError) Error() string { return e.Part + " " + e.Cause }

// Fault returns a [*DomainError] if the force or its slope is not finite at a point, and otherwise nil.
// It reads the formula again, so it is for explaining a failure and not for finding one.
func (p *Program) Fault(values []float64, y, delta float64) error {
	g := newGraph()
	typed, err := parse(g, p.text)
	if err != nil {
		return err
	}
	stable, byY, reduce := g.stabiliser(), g.deriver(usesY), g.reducer()
	derivative := func(r ref, order int) float64 {
		r = stable.of(r)
		for range order {
			r = byY.of(r)
		}
		code := g.routine(reduce.of(r))
		return code.bind(constants(g.nodes, values)).at(y, delta)
	}
	slopeOrder := 1
	if p.kind == Energy {
		slopeOrder = 2
	}
	for order := range slopeOrder + 1 {
		if float.IsFinite(derivative(typed.root, order)) {
			continue
		}
		fault := &DomainError{Part: p.text}
		var origin node
		for r := typed.root; r != zero; r = culprit(origin, order, derivative) {
			origin = g.nodes[r]
			if part, named := typed.parts[r]; named {
				fault.Part = part
			}
		}
		fault.Part = excerpt(fault.Part)
		fault.Cause = "is infinitely steep"
		if order == 0 {
			fault.Cause = origin.op.complaint(derivative(origin.a, 0), derivative(origin.b, 0))
		}
		return fault
	}
	return nil
}

// Fault is [Program.Fault] with the law's values.
func (l *Law) Fault(y, delta float64) error { return l.program.Fault(l.values, y, delta) }

// culprit returns the operand from which a node has a derivative that is not finite, or zero if the
// node itself is the cause. NaN goes before ∞, which many operations turn into a number again.
func culprit(n node, order int, derivative func(r ref, order int) float64) ref {
	if n.op == opChoose {
		switch test := derivative(n.a, 0); {
		case test < 0:
			return n.b
		case test >= 0:
			return n.c
		}
		return n.a
	}
	suspects := []ref{n.a, n.b}
	for _, guilty := range []func(float64) bool{math.IsNaN, func(x float64) bool { return math.IsInf(x, 0) }} {
		if i := slices.IndexFunc(suspects, func(r ref) bool { return guilty(derivative(r, order)) }); i >= 0 {
			return suspects[i]
		}
	}
	return zero
}

// complaint says why the operation gives no finite number for finite operands.
func (o op) complaint(a, b float64) string {
	switch {
	case o == opSqrt:
		return "takes the root of a negative number"
	case o == opLog:
		return "takes the logarithm of a number that is not positive"
	case o == opAsin, o == opAcos:
		return "has an argument beyond ±1"
	case o == opPow && a < 0 && b != math.Trunc(b):
		return "raises a negative number to a power that is not whole; for an odd root, write x^p as x*abs(x)^(p - 1)"
	case o == opPow && a == 0, (o == opDiv || o == opAtan) && b == 0:
		return "divides by zero"
	}
	return "overflows"
}

// WholeExponents returns the parameters that must keep their values because they raise a negative
// number to a whole power, somewhere from y = low to high at one of the given values of delta.
func (p *Program) WholeExponents(values []float64, low, high float64, deltas ...float64) (names []string) {
	const (
		samples = 64
		nudge   = 1 + 1e-6 // leaves a whole number, and moves the edge of no other domain past a sample
	)
	var exponents []ref
	for _, n := range p.nodes {
		if n.op == opPow {
			exponents = append(exponents, n.b)
		}
	}
	for r, inExponent := range (&graph{nodes: p.nodes}).needed(exponents...) {
		n := p.nodes[r]
		if !inExponent || n.op != opParameter {
			continue
		}
		nudged := slices.Clone(values)
		nudged[n.bits] *= nudge
		before, after := p.value.bind(p.constants(values)), p.value.bind(p.constants(nudged))
		for i := range samples + 1 {
			y := low + (high-low)*float64(i)/samples
			lost := func(delta float64) bool { return !math.IsNaN(before.at(y, delta)) && math.IsNaN(after.at(y, delta)) }
			if slices.ContainsFunc(deltas, lost) {
				names = append(names, p.parameters[n.bits].text)
				break
			}
		}
	}
	return names
}
