package setup

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// dottedName matches a key and the number of a unit, as in mass.2.
var dottedName = safetext.Pattern(`^(.+)\.([1-9]\d*)$`)

// Lookup returns the built-in parameter with a name or alias, in any case. It may belong to any unit that an
// assembly can have: see [Structure.Has]. [Structure.Lookup] also knows the parameters of laws.
func Lookup(name string) (*Parameter, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	named := func(p *Parameter) bool { return name == p.Name && !p.isReference() || name == p.Alias && name != "" }
	table := wholeTable
	if !slices.ContainsFunc(Flags, named) && strings.ContainsAny(name, "123456789") {
		if m := trussName().FindStringSubmatch(name); m != nil && UnitNumber(m[1]+m[2]) > 0 {
			table = trussParameters.of(UnitNumber(m[1]+m[2]) - 1)
		} else if _, number := splitName(name); number > 0 {
			table = MountOf(number - 1)
		}
	}
	for _, among := range [][]*Parameter{Flags, table} {
		if i := slices.IndexFunc(among, named); i >= 0 {
			return among[i], true
		}
	}
	return nil, false
}

// UnitNumber reads the number of a unit. It returns 0 for one that no unit can have.
func UnitNumber(digits string) int {
	if number, err := strconv.Atoi(digits); err == nil && number <= truss.MaxUnits {
		return number
	}
	return 0
}

// splitName returns the key and the unit's number, or else the name and 0.
func splitName(name string) (key string, number int) {
	if m := dottedName().FindStringSubmatch(name); m != nil && UnitNumber(m[2]) > 0 {
		return m[1], UnitNumber(m[2])
	}
	return name, 0
}

// Lookup returns the parameter with a name, in any case: a built-in one, a law's own such as strength or
// dome.strength, or a unit's such as strength.2. A built-in one may be missing here: see [Structure.Has].
func (s Structure) Lookup(name string) (*Parameter, bool) {
	if p, ok := Lookup(name); ok {
		return p, true
	}
	key, number := splitName(strings.TrimSpace(name))
	switch {
	case number == 0:
		owners := s.lawsOwn(key)
		if len(owners) == 1 {
			return owners[0], true
		}
	case number > s.Units():
	default:
		if p := s.lawOf(number-1).parameterOf(number-1, key); p != nil && !p.isReference() {
			return p, true
		}
	}
	return nil, false
}

// parameterOf returns the parameter for one key of the unit with an index from 0, or nil.
func (l Law) parameterOf(unit int, name string) *Parameter {
	return l.among(l.parametersOf(unit), name)
}

// among returns the one of the law's parameters that is for the key with a name, or nil.
func (l Law) among(parameters []*Parameter, name string) *Parameter {
	key := l.Key(name)
	if key == nil {
		return nil
	}
	return parameters[slices.IndexFunc(parameters, func(p *Parameter) bool { return p.key == key.Name })]
}

// lawsOwn returns the parameters that KEY or LAW.KEY may mean.
func (s Structure) lawsOwn(name string) (found []*Parameter) {
	lawName, key, qualified := strings.Cut(name, ".")
	if !qualified {
		key = name
	}
	for _, law := range s.usedLaws() {
		if p := law.among(law.parameters, key); p != nil && (!qualified || strings.EqualFold(lawName, law.Name)) {
			found = append(found, p)
		}
	}
	exact := slices.DeleteFunc(slices.Clone(found), func(p *Parameter) bool { return p.key != key })
	if len(exact) > 0 {
		return exact
	}
	return found
}

// Choose is [Structure.Lookup] with an error that says what would do.
func (s Structure) Choose(name string) (*Parameter, error) {
	if p, ok := s.Lookup(name); ok {
		return p, nil
	}
	name = strings.TrimSpace(name)
	if err := s.NearMiss(name); err != nil {
		return nil, err
	}
	names := NamesOf(Flags)
	more := "k3s, k3t, alpha3, mass.2"
	if s.lawUnits && s.units.At(0).Law != "" {
		names = NamesOf(slices.Concat([]*Parameter{K12}, s.LawParameters(), wholeTable[1:]))
		more = strings.Join(NamesOf(s.ParametersOf(0)), ", ")
	}
	return nil, fmt.Errorf("%q is not a known parameter; choose from %s, or %s and so on",
		safetext.Excerpt(name), strings.Join(names, ", "), more)
}

// NearMiss returns why a name that looks like a parameter's is none.
func (s Structure) NearMiss(name string) error {
	key, number := splitName(name)
	owners := s.lawsOwn(key)
	if err := s.derived(key); err != nil && len(owners) == 0 {
		return err
	}
	isMountKey := slices.ContainsFunc(MountKeys[:], func(p MountKey) bool { return strings.EqualFold(p.Name, name) })
	switch {
	case strings.EqualFold(name, "k1s"):
		return errors.New("k1s is always 1, since stiffnesses are relative to it")
	case isMountKey:
		return fmt.Errorf("%s belongs to a unit; write %s.1 for unit 1", name, name)
	case len(owners) == 0:
		return nil
	case number == 0:
		return fmt.Errorf("several laws have %s; write %s, or %s.1 for unit 1 alone",
			key, safetext.Excerpt(strings.Join(NamesOf(owners), " or ")), key)
	}
	return s.Has(lawParameter("", owners[0].key, number))
}

// derived returns an error if KEY or LAW.KEY is a formula of a law's other parameters.
func (s Structure) derived(name string) error {
	for _, law := range s.laws.All() {
		if err := law.Derived(strings.TrimPrefix(name, law.Name+".")); err != nil {
			return err
		}
	}
	return nil
}

// NamesOf returns the names of some parameters.
func NamesOf(parameters []*Parameter) (names []string) {
	for _, p := range parameters {
		names = append(names, p.Name)
	}
	return names
}

// Has returns an error if p belongs to a unit or a law that the structure lacks.
func (s Structure) Has(p *Parameter) error {
	switch {
	case p.Of > s.Units():
		return fmt.Errorf("%s belongs to unit %d, and the assembly has %s", p.Name, p.Of, s.Size())
	case p.place != ofLaw:
		return nil
	}
	switch _, found := s.lawWith(p); {
	case found:
		return nil
	case p.builtIn:
		return fmt.Errorf("%s belongs to a truss, and unit %d has the law %s", p.Name, p.Of, s.lawOf(p.Of-1).Name)
	case p.Of > 0:
		return fmt.Errorf("unit %d has no parameter %s", p.Of, p.key)
	}
	return fmt.Errorf("no law has the parameter %s", p.Name)
}
