package setup

import (
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// FormulaKind says what a law's formula gives. It is the formula's key in a file.
type FormulaKind string

// The kinds of formula.
const (
	ForceFormula  FormulaKind = "force"
	EnergyFormula FormulaKind = "energy"
)

// formulaSource is the [lawSource] of a formula.
type formulaSource struct {
	kind    FormulaKind
	text    string
	formula *forcelaw.Formula
}

// newFormulaSource compiles a formula for a law, whose keys must hold all the names in it.
func newFormulaSource(kind FormulaKind, text string, l Law) (formulaSource, error) {
	parse := forcelaw.ParseForce
	if kind == EnergyFormula {
		parse = forcelaw.ParseEnergy
	}
	source := formulaSource{kind: kind, text: safetext.Text(text)}
	var err error
	source.formula, err = parse(source.text)
	if err == nil {
		_, err = source.law(l, l.Values)
	}
	return source, err
}

func (f formulaSource) law(l Law, values []float64) (truss.ForceLaw, error) {
	named := make(map[string]float64, len(values))
	for column, key := range l.Keys {
		named[key] = values[column]
	}
	for _, name := range f.formula.Parameters() {
		if column := l.column(name); column >= 0 {
			named[name] = values[column]
		}
	}
	return f.formula.Law(named, l.Start)
}

// bind gives nil for a value that is not finite, which [truss.Rig.Validate] refuses.
func (f formulaSource) bind(l Law, values []float64) truss.ForceLaw {
	law, _ := f.law(l, values)
	return law
}

func (f formulaSource) write(w *writer) { w.text(string(f.kind), f.text) }

func (f formulaSource) identity() string { return string(f.kind) + " " + f.text }

// uses reports whether the formula has the key in a column of its law.
func (f formulaSource) uses(l Law, column int) bool {
	return slices.ContainsFunc(f.formula.Parameters(), func(name string) bool { return l.column(name) == column })
}

// Formula returns the law's formula, unless the law is measured.
func (l Law) Formula() (kind FormulaKind, text string, ok bool) {
	f, ok := l.source.(formulaSource)
	return f.kind, f.text, ok
}

// WithFormula returns s with another formula of the same kind for the law with a name. The parameters stay.
// If the formula is wrong, or leaves a unit without a well, it returns s as it was, with the reason.
func (s Setup) WithFormula(name, text string) (Setup, error) {
	laws := s.Laws()
	i := findLaw(laws, name)
	if i == noLaw {
		return s, fmt.Errorf("there is no law %q", safetext.Excerpt(name))
	}
	kind, _, typed := laws[i].Formula()
	if !typed {
		return s, fmt.Errorf("the law %s is measured, and has no formula", name)
	}
	source, err := newFormulaSource(kind, text, laws[i])
	if err != nil {
		return s, err
	}
	laws[i].source = source
	next := s
	next.rebuild(s.specs(), laws, s.linkLawName())
	for unit := range next.Units() {
		if next.lawIndex(unit) != i || unit > 0 && next.sameLaw(unit-1, unit) {
			continue
		}
		if _, err := next.element(unit, truss.Exact).Shape(s.Delta0); err != nil {
			return s, fmt.Errorf("unit %d: %w", unit+1, withoutAdvice(err))
		}
	}
	return next, nil
}

// withoutAdvice drops advice on a law's range or middle, which someone who types a formula cannot follow.
func withoutAdvice(err error) error {
	var advised interface{ Cause() error }
	if errors.As(err, &advised) {
		return advised.Cause()
	}
	return err
}
