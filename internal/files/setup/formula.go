package setup

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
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

var formulaKinds = map[FormulaKind]*Kind{
	ForceFormula:  {Key: string(ForceFormula), Version: 3},
	EnergyFormula: {Key: string(EnergyFormula), Version: 3},
}

// Formula is the [Source] of a law that is typed. Equal ones have one address.
type Formula struct {
	formulaText
	keys     []Key
	compiled *forcelaw.Formula
}

// formulaText is all that a formula is compiled from.
type formulaText struct {
	kind  FormulaKind
	text  string
	names frozen.List[string]
}

var formulas frozen.Pool[formulaText, Formula]

// NewFormula compiles a formula in some parameters, which must include all that it names.
func NewFormula(kind FormulaKind, text string, parameters []string) (f *Formula, err error) {
	typed := formulaText{kind, safetext.Text(text), frozen.Of(parameters...)}
	f = formulas.Get(typed, func() *Formula {
		f, err = typed.compile()
		return f
	})
	return f, err
}

func (t formulaText) compile() (f *Formula, err error) {
	f = &Formula{formulaText: t}
	for _, name := range t.names.All() {
		f.keys = append(f.keys, Key{Parameter: Parameter{Name: name, Min: -MaxScale, Max: MaxScale}})
	}
	parse := forcelaw.ParseForce
	if t.kind == EnergyFormula {
		parse = forcelaw.ParseEnergy
	}
	if f.compiled, err = parse(t.text); err != nil {
		return nil, err
	}
	if _, err := f.law(0, func(string) float64 { return 1 }); err != nil {
		return nil, err
	}
	return f, nil
}

// keyFor returns the key that a name in the formula stands for, or nil.
func (f *Formula) keyFor(name string) *Key { return Law{Source: f}.Key(name) }

func (f *Formula) law(start float64, value func(string) float64) (truss.ForceLaw, error) {
	named := make(map[string]float64, len(f.keys))
	for _, name := range f.names.All() { // so that an error can suggest any of them
		named[name] = value(name)
	}
	for _, name := range f.compiled.Parameters() {
		if key := f.keyFor(name); key != nil {
			named[name] = named[key.Name]
		}
	}
	return f.compiled.Law(named, start)
}

// Kind implements [Source].
func (f *Formula) Kind() *Kind { return formulaKinds[f.kind] }

func (f *Formula) String() string { return f.text }

// Keys implements [Source].
func (f *Formula) Keys() []Key { return f.keys }

// Bind gives no law for a value that is not finite, which [truss.Rig.Validate] refuses.
func (f *Formula) Bind(l Law, value func(string) float64, _ truss.Potential) truss.RigUnit {
	law, _ := f.law(l.Start, value)
	return truss.RigUnit{Law: law}
}

// Uses reports whether the formula depends on one of its keys.
func (f *Formula) Uses(key string) bool {
	return slices.ContainsFunc(f.compiled.Parameters(), func(name string) bool {
		return strings.EqualFold(name, key) && f.keyFor(name).Name == key
	})
}

// Formula returns the law's formula, if it has one.
func (l Law) Formula() (kind FormulaKind, text string, ok bool) {
	if f, ok := l.Source.(*Formula); ok {
		return f.kind, f.text, true
	}
	return "", "", false
}

// WithFormula returns s with another formula of the same kind for the law with a name. The parameters stay.
// If the formula is wrong, or leaves a unit without a well, it returns s as it was, with the reason.
func (s Setup) WithFormula(name, text string) (Setup, error) {
	law, found := FindLaw(s.Laws(), name)
	if !found {
		return s, fmt.Errorf("there is no law %q", safetext.Excerpt(name))
	}
	old, typed := law.Source.(*Formula)
	if !typed {
		return s, fmt.Errorf("the law %s is measured, and has no formula", name)
	}
	formula, err := NewFormula(old.kind, text, old.names.Slice())
	if err != nil {
		return s, err
	}
	law.Source = formula
	next := s
	next.replaceLaw(law)
	for i, u := range next.units.All() {
		if u.Law != name || i > 0 && u.alike(next.units.At(i-1)) {
			continue
		}
		if _, err := law.unit(u.Own, truss.Exact).Shape(s.Delta0); err != nil {
			return s, fmt.Errorf("unit %d: %w", i+1, err)
		}
	}
	return next, nil
}
