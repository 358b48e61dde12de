package setup

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// Kind is a family of laws: the paper's truss, formulas, measured curves, arches.
type Kind struct {
	Key     string // that gives a [law.NAME] table this kind
	Version int    // of the first file format that has it
	Drawing Drawing

	// Words, if not nil, turns a rig's words into those of a structure whose units are all of this kind.
	Words func(s Structure, usual Words) Words

	// Parse returns the source for the text of the kind's key. Only the [Kinds] have it.
	Parse func(text string) (Source, error)
	SI    bool // a file that has such a law is in SI units

	Walled bool // it stands between walls that Δ moves, so Δ is a length unless it is a load
	// Continuous units have inner coordinates and a mass of their own, to which a mount's is extra.
	Continuous bool
}

// Kinds lists those whose table is just KEY = "text" and a number for each of their keys. A kind that
// adds itself here can be read, written, swept, fitted and scattered with no further code.
var Kinds []*Kind

// Source is where a law's force comes from. It never changes, and == compares it.
type Source interface {
	Kind() *Kind
	// String returns the value of the kind's key.
	String() string
	// Keys returns the numbers that shape the force.
	Keys() []Key
	// Bind returns a unit of the law, given the value of each key. What the law states of its range,
	// middle and start is laid over the result.
	Bind(l Law, value Valuer, p truss.Potential) truss.RigUnit
}

// Valuer returns the value that a key has for one unit.
type Valuer = func(key string) float64

// Key is a number that a unit or its law has. Its parameters take their words and limits from it.
type Key struct {
	Parameter
	// Default returns the value for a unit that is given none, from its other values. If it is nil, one
	// must be given.
	Default func(value Valuer) float64
	Assumed string // what the default is and why, if it is a guess and so must be said
	// Track returns the slider for its value x. If it is nil, that runs from 0 to twice x, or around a 0 within the limits.
	Track func(x float64, value Valuer) Slider

	Exact bool   // a bare scatter leaves it alone
	Fixed bool   // this source accepts only the default
	Twin  string // a key that must equal it, and so moves with it
}

// Constant is the [Key.Default] that depends on nothing.
func Constant(x float64) func(Valuer) float64 {
	return func(Valuer) float64 { return x }
}

// Law is a [law.NAME] table, or the built-in [Truss].
type Law struct {
	Name   string
	Source Source
	Values Values // the law's own, which a unit may override

	Range     [2]float64 // zero if the source has its own, or a link's law has none
	Middle    float64
	HasMiddle bool // else it follows from the force
	Start     float64
}

// Keys returns the numbers that shape the law. They are shared, and must not be changed.
func (l Law) Keys() []Key { return l.Source.Keys() }

// Key returns the key with a name, or nil. Case counts only where it must.
func (l Law) Key(name string) *Key {
	keys := l.Keys()
	var like *Key
	for i := range keys {
		if keys[i].Name == name {
			return &keys[i]
		}
		if like == nil && strings.EqualFold(keys[i].Name, name) {
			like = &keys[i]
		}
	}
	return like
}

func (l Law) has(name string) bool {
	key := l.Key(name)
	return key != nil && key.Name == name
}

// Value returns what a key is for a unit with its own values: that unit's, the law's, or the default.
func (l Law) Value(own Values, name string) float64 {
	if value, given := own.Get(name); given {
		return value
	}
	if value, given := l.Values.Get(name); given {
		return value
	}
	return l.byDefault(own, name)
}

func (l Law) valuer(own Values) Valuer { return func(key string) float64 { return l.Value(own, key) } }

// gives reports whether a key has a value other than by default.
func (l Law) gives(own Values, name string) bool {
	_, byUnit := own.Get(name)
	_, byLaw := l.Values.Get(name)
	return byUnit || byLaw
}

// byDefault stands apart from [Law.Value] because its closure moves the law to the heap.
func (l Law) byDefault(own Values, name string) float64 {
	if key := l.Key(name); key != nil && key.Default != nil {
		return key.Default(l.valuer(own))
	}
	return 0
}

// unit returns a unit of the law, without its mount.
func (l Law) unit(own Values, p truss.Potential) truss.RigUnit {
	u := l.Source.Bind(l, l.valuer(own), p)
	u.Range = cmp.Or(l.Range, u.Range)
	u.Start = cmp.Or(l.Start, u.Start)
	if l.HasMiddle {
		u.Middle = new(l.Middle)
	}
	return u
}

// Force returns the law at its own values.
func (l Law) Force() truss.ForceLaw { return l.unit(Values{}, truss.Exact).Law }

// FindLaw returns the law with a name.
func FindLaw(laws []Law, name string) (Law, bool) {
	if i := slices.IndexFunc(laws, named(name)); i >= 0 {
		return laws[i], true
	}
	return Law{}, false
}

func named(name string) func(Law) bool { return func(l Law) bool { return l.Name == name } }

// ChooseLaw is [FindLaw] for a name as it was typed, with an error that says what would do.
func ChooseLaw(laws []Law, typed string) (Law, error) {
	if law, found := FindLaw(laws, strings.ToLower(strings.TrimSpace(typed))); found {
		return law, nil
	}
	typed = safetext.Excerpt(typed)
	if len(laws) == 0 {
		return Law{}, fmt.Errorf("there is no law %q; describe it in a table [law.%s]", typed, typed)
	}
	var names []string
	for _, l := range laws {
		names = append(names, l.Name)
	}
	return Law{}, fmt.Errorf("there is no law %q; the nearest is %s", typed, Nearest(typed, names))
}

// Laws returns those of the structure's [law.NAME] tables.
func (s Structure) Laws() []Law { return s.laws.Slice() }

// lawNamed returns the [Truss] for a name that no law has.
func (s Structure) lawNamed(name string) Law {
	if i := s.laws.IndexFunc(named(name)); i >= 0 {
		return s.laws.At(i)
	}
	return Truss
}

func (s Structure) lawOf(unit int) Law { return s.lawNamed(s.units.At(unit).Law) }

// LawOf returns the law of the unit with an index from 0, and whether it is one of the [Structure.Laws].
func (s Structure) LawOf(unit int) (Law, bool) {
	law := s.lawOf(unit)
	return law, !law.builtIn()
}

// LinkLaw returns the law of the springs and grips, unless they are plain springs.
func (s Structure) LinkLaw() (Law, bool) { return s.lawNamed(s.linkLaw), s.linkLaw != "" }

// Uses reports whether any unit or link has the law with a name.
func (s Structure) Uses(law string) bool {
	return law == s.linkLaw || s.units.IndexFunc(func(u UnitSpec) bool { return u.Law == law }) >= 0
}
