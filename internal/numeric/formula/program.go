package formula

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/numeric/float"
)

// Kind tells what a formula gives.
type Kind uint8

// The kinds of formula.
const (
	Force  Kind = iota // ∂E/∂y
	Energy             // E
)

// Program is a compiled formula. It never changes, so goroutines can share it.
type Program struct {
	text       string
	kind       Kind
	parameters []token
	nodes      []node

	value, byDelta   routine // the formula itself, and its derivative by delta
	derivatives      routine // of E: by y; y, y; y, y, y; y, delta; y, y, delta
	force, stiffness routine
	usesDelta        bool

	// For the integral of a force:
	degree int       // in y
	seams  []routine // each is zero where two pieces meet; inner ones come first
	shifts []routine // the derivatives of each seam by y and by delta
}

// Compile reads a formula. Its error is an [*Error].
func Compile(text string, kind Kind) (*Program, error) {
	g := newGraph()
	typed, err := parse(g, text)
	if err != nil {
		return nil, err
	}
	root := g.stabiliser().of(typed.root)
	reduce := g.reducer().of
	compile := func(outputs ...ref) routine {
		for i, r := range outputs {
			outputs[i] = reduce(r)
		}
		return g.routine(outputs...)
	}
	byY, byDelta := g.deriver(usesY).of, g.deriver(usesDelta).of
	p := &Program{text: text, kind: kind, parameters: typed.parameters, usesDelta: g.has(root, usesDelta)}
	force := root
	if kind == Energy {
		force = byY(root)
	} else {
		p.degree = g.degrees()[root]
		for _, seam := range g.seams(root) {
			p.seams = append(p.seams, compile(seam))
			p.shifts = append(p.shifts, compile(byY(seam), byDelta(seam)))
		}
	}
	stiffness := byY(force)
	p.value = compile(root)
	p.byDelta = compile(byDelta(root))
	p.force = compile(force)
	p.stiffness = compile(stiffness)
	p.derivatives = compile(force, stiffness, byY(stiffness), byDelta(force), byDelta(stiffness))
	p.nodes = g.nodes
	return p, nil
}

// seams returns the functions of y whose signs choose among the pieces of root.
func (g *graph) seams(root ref) (seams []ref) {
	for r, isNeeded := range g.needed(root) {
		if n := g.nodes[r]; isNeeded && n.op == opChoose && g.has(n.a, usesY) {
			seams = append(seams, n.a)
		}
	}
	slices.Sort(seams)
	return slices.Compact(seams)
}

// Parameters returns the names of the formula's parameters, in the order in which they appear.
func (p *Program) Parameters() []string {
	names := make([]string, len(p.parameters))
	for i, t := range p.parameters {
		names[i] = t.text
	}
	return names
}

// UsesDelta tells whether the formula depends on the control.
func (p *Program) UsesDelta() bool { return p.usesDelta }

// Smooth tells whether the formula is of one piece, and so has no kinks.
func (p *Program) Smooth() bool {
	return !slices.ContainsFunc(p.nodes, func(n node) bool { return n.op == opChoose })
}

// Cost tells how much work the derivatives and the energy are at one point, in multiplications.
func (p *Program) Cost() int {
	const integrals = 10 // evaluations: a third of the adaptive rule's least, as energies are seldom needed
	if p.degree > maxDegree {
		return p.derivatives.cost() + integrals*p.value.cost()
	}
	return p.derivatives.cost()
}

func (r *routine) cost() (cost int) {
	for _, in := range r.code {
		switch {
		case in.op == opPow:
			cost += 30
		case in.op >= opAtan:
			cost += 10
		case in.op >= opDiv:
			cost += 3
		default:
			cost++
		}
	}
	return cost
}

// Values puts named values in the order of [Program.Parameters], and ignores those that the formula
// does not mention. Its error is an [*Error] at the first parameter that has no finite value.
func (p *Program) Values(named map[string]float64) ([]float64, error) {
	values := make([]float64, len(p.parameters))
	for i, t := range p.parameters {
		x, given := named[t.text]
		var cause string
		switch {
		case !given:
			cause = fmt.Sprintf("%s is unknown; %s", short(t.text), advice(t.text, named))
		case !float.IsFinite(x):
			cause = fmt.Sprintf("%s is %g, and must be a finite number", short(t.text), x)
		default:
			values[i] = x
			continue
		}
		return nil, &Error{Text: p.text, Column: t.at + 1, Cause: cause}
	}
	return values, nil
}

// advice guesses what was meant by an unknown name.
func advice(name string, named map[string]float64) string {
	known := []string{"y", "delta", "pi"}
	for other := range named {
		known = append(known, other)
	}
	slices.Sort(known[3:])
	for _, other := range known {
		if strings.EqualFold(name, other) {
			return "did you mean " + short(other) + "?"
		}
		if rest, begins := strings.CutPrefix(name, other); begins && slices.Contains(known, rest) {
			return "is a * missing, as in " + short(other+"*"+rest) + "?"
		}
	}
	switch name {
	case "e":
		return "write exp(x) for e^x"
	case "x", "u":
		return "the deformation is called y"
	}
	return "a formula knows y, delta, and the parameters that are given a value"
}

func (p *Program) constants(values []float64) []float64 { return constants(p.nodes, values) }

// constants returns the value of every node that does not vary, given those of the parameters.
func constants(nodes []node, values []float64) []float64 {
	v := make([]float64, len(nodes))
	for r, n := range nodes {
		switch {
		case n.op == opNumber:
			v[r] = n.number()
		case n.op == opParameter:
			v[r] = values[n.bits]
		case n.traits&varies == 0:
			v[r] = n.op.apply(v[n.a], v[n.b], v[n.c])
		}
	}
	return v
}
