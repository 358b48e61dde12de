package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/numeric/formula"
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
	compiled *forcelaw.Formula // with the definitions written out
	program  *formula.Program  // the same, for what the library does not tell
	used     map[string]bool   // the keys and definitions on which it depends
}

// formulaText is all that a formula is compiled from.
type formulaText struct {
	kind        FormulaKind
	text        string
	names       frozen.List[string]
	definitions frozen.List[formula.Definition]
}

var formulas frozen.Pool[formulaText, Formula]

// NewFormula compiles a formula. Each name in it is one of its parameters, or is defined by a formula of
// the others. If a definition is to blame, the error is a [*DefinitionError].
func NewFormula(kind FormulaKind, text string, parameters []string, defined ...formula.Definition) (f *Formula, err error) {
	typed := formulaText{kind, safetext.Text(text), frozen.Of(parameters...), frozen.Of(defined...)}
	f = formulas.Get(typed, func() *Formula {
		f, err = typed.compile()
		return f
	})
	return f, err
}

// DefinitionError reports a parameter whose formula is wrong.
type DefinitionError struct {
	Name string
	Err  error
}

func (e *DefinitionError) Error() string { return e.Err.Error() }

func (t formulaText) compile() (*Formula, error) {
	f := &Formula{formulaText: t, used: map[string]bool{}}
	for _, name := range t.names.All() {
		f.keys = append(f.keys, Key{Parameter: Parameter{Name: name, Min: -MaxScale, Max: MaxScale}})
	}
	kind, parse := formula.Force, forcelaw.ParseForce
	if t.kind == EnergyFormula {
		kind, parse = formula.Energy, forcelaw.ParseEnergy
	}
	// Each text is checked alone first, so that an error has a column in what was typed.
	for _, d := range t.definitions.All() {
		if err := f.check(d.Text, formula.Force); err != nil {
			return nil, &DefinitionError{d.Name, fmt.Errorf("it is neither a number nor a formula: %w", err)}
		}
	}
	for _, d := range t.definitions.All() {
		if _, err := formula.Expand(d.Name, f.definitionOf); err != nil {
			return nil, &DefinitionError{d.Name, err}
		}
	}
	if err := f.check(t.text, kind); err != nil {
		return nil, err
	}
	expanded, err := formula.Expand(t.text, func(name string) (formula.Definition, bool) {
		f.used[f.meant(name)] = true
		return f.definitionOf(name)
	})
	if err != nil {
		return nil, err
	}
	if f.program, err = formula.Compile(expanded, kind); err != nil {
		return nil, err
	}
	for _, name := range f.program.Parameters() {
		f.used[f.meant(name)] = true
	}
	if f.compiled, err = parse(expanded); err != nil {
		return nil, err
	}
	return f, nil
}

// declared returns the names of the keys and the definitions.
func (f *Formula) declared() []string {
	names := f.names.Slice()
	for _, d := range f.definitions.All() {
		names = append(names, d.Name)
	}
	return names
}

// meant returns the declared name that one in a formula stands for, or nothing. Case counts only where it must.
func (f *Formula) meant(name string) string {
	declared := f.declared()
	if slices.Contains(declared, name) {
		return name
	}
	if i := slices.IndexFunc(declared, func(own string) bool { return strings.EqualFold(own, name) }); i >= 0 {
		return declared[i]
	}
	return ""
}

func (f *Formula) definitionOf(name string) (formula.Definition, bool) {
	name = f.meant(name)
	if i := f.definitions.IndexFunc(func(d formula.Definition) bool { return d.Name == name }); i >= 0 {
		return f.definitions.At(i), true
	}
	return formula.Definition{}, false
}

// check returns why a text is no formula in the declared names.
func (f *Formula) check(text string, kind formula.Kind) error {
	program, err := formula.Compile(text, kind)
	if err != nil {
		return err
	}
	known := f.valuesFor(program, func(string) float64 { return 1 })
	for _, name := range f.declared() { // so that the error can suggest any of them
		known[name] = 1
	}
	_, err = program.Values(known)
	return err
}

// valuesFor returns the value of each declared name that a program has, as it spells them.
func (f *Formula) valuesFor(program *formula.Program, value Valuer) map[string]float64 {
	values := map[string]float64{}
	for _, name := range program.Parameters() {
		if key := f.meant(name); key != "" {
			values[name] = value(key)
		}
	}
	return values
}

// Kind implements [Source].
func (f *Formula) Kind() *Kind { return formulaKinds[f.kind] }

func (f *Formula) String() string { return f.text }

// Keys implements [Source].
func (f *Formula) Keys() []Key { return f.keys }

// Bind gives no law for a value that is not finite, which [truss.Rig.Validate] refuses.
func (f *Formula) Bind(l Law, value Valuer, _ truss.Potential) truss.RigUnit {
	law, _ := f.compiled.Law(f.valuesFor(f.program, value), l.Start)
	return truss.RigUnit{Law: law}
}

// Uses reports whether the formula depends on one of its keys or definitions.
func (f *Formula) Uses(name string) bool { return f.used[name] }

// Definitions returns the law's parameters that are formulas of the others. They are not among its keys.
func (l Law) Definitions() []formula.Definition {
	if f, typed := l.Source.(*Formula); typed {
		return f.definitions.Slice()
	}
	return nil
}

// Derived returns an error if a name is one of the law's [Law.Definitions], and so takes no value.
func (l Law) Derived(name string) error {
	if f, typed := l.Source.(*Formula); typed {
		if d, defined := f.definitionOf(name); defined {
			return fmt.Errorf("%s follows from %s, so set what is in that", d.Name, safetext.Excerpt(d.Text))
		}
	}
	return nil
}

// wholeExponents returns the keys that raise a negative number to a whole power somewhere in a span of y.
// With any other value the force has none there.
func (l Law) wholeExponents(own Values, span [2]float64, deltas ...float64) (keys []string) {
	f, typed := l.Source.(*Formula)
	if !typed {
		return nil
	}
	values, err := f.program.Values(f.valuesFor(f.program, l.valuer(own)))
	if err != nil {
		return nil // the solvers refuse such a law
	}
	for _, name := range f.program.WholeExponents(values, span[0], span[1], deltas...) {
		keys = append(keys, f.meant(name))
	}
	return keys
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
		return s, fmt.Errorf("the law %s has no formula", name)
	}
	source, err := NewFormula(old.kind, text, old.names.Slice(), law.Definitions()...)
	if err != nil {
		return s, err
	}
	law.Source = source
	next := s
	next.replaceLaw(law)
	for i, u := range next.units.All() {
		if u.Law != name || i > 0 && u.alike(next.units.At(i-1)) {
			continue
		}
		if _, err := law.unit(u.Own, truss.Exact).Shape(s.Delta0); err != nil {
			return s, fmt.Errorf("unit %d: %w", i+1, withoutAdvice(err))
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
