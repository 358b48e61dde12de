// Package forcelaw makes the [truss.ForceLaw] of a unit or a link from a formula, a Go function or
// a measurement. Any Go type with that interface's three methods is a law too.
package forcelaw

import (
	"snapscope/internal/numeric/formula"
	"snapscope/truss"
)

// The limits of a formula.
const (
	MaxLength = formula.MaxLength // in characters
	MaxDepth  = formula.MaxDepth  // of brackets, calls, signs and powers within each other
)

// FormulaError is a fault in a formula. Its fields are the Text of the formula, the Column of the
// fault, counted in characters from 1, and its Cause.
type FormulaError = formula.Error

// Formula is a force or an energy as arithmetic in y, delta and any parameters. It is compiled
// once, with its exact derivatives, and gives a law for each set of values. Goroutines can share it.
//
// It may use + - * / ^, pi, sqrt, exp, ln, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, abs,
// min, max and if(a < b, x, z). A power binds tighter than a sign, so -y^2 is −(y²). Pasted forms such
// as **, −, ·, y³ and log are understood.
type Formula struct{ program *formula.Program }

// ParseForce reads a formula for the force ∂E/∂y. Its error is a [*FormulaError].
func ParseForce(text string) (*Formula, error) { return parse(text, formula.Force) }

// ParseEnergy reads a formula for the energy E. Its error is a [*FormulaError].
func ParseEnergy(text string) (*Formula, error) { return parse(text, formula.Energy) }

func parse(text string, kind formula.Kind) (*Formula, error) {
	program, err := formula.Compile(text, kind)
	if err != nil {
		return nil, err
	}
	return &Formula{program}, nil
}

// Parameters returns the names that need a value, in the order in which they first appear.
func (f *Formula) Parameters() []string { return f.program.Parameters() }

// Law returns the law with these values of the parameters, and ignores any other names. If one is
// missing or not finite, the error is a [*FormulaError] at its first mention.
//
// The energy of a force formula is its integral from y = start, which is exact for polynomials and
// for polynomial pieces between given values of y. An energy formula ignores start.
func (f *Formula) Law(values map[string]float64, start float64) (truss.ForceLaw, error) {
	ordered, err := f.program.Values(values)
	if err != nil {
		return nil, err
	}
	return formulaLaw{f.program.Bind(ordered, start)}, nil
}

type formulaLaw struct{ *formula.Law }

func (l formulaLaw) Derivatives(y, delta float64) truss.Derivatives {
	d := l.Law.Derivatives(y, delta)
	return truss.Derivatives{Y: d[0], YY: d[1], YYY: d[2], YD: d[3], YYD: d[4]}
}
