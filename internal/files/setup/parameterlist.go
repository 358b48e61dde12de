package setup

import (
	"slices"
	"strconv"
	"sync/atomic"

	"snapscope/internal/cache/frozen"
	"snapscope/truss"
)

// perUnit holds parameters that each unit has, from when they are first needed.
type perUnit struct {
	build func(number int) []*Parameter
	made  [truss.MaxUnits]atomic.Pointer[[]*Parameter]
}

func (t *perUnit) of(unit int) []*Parameter {
	slot := &t.made[unit]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, new(slices.Clip(t.build(unit+1))))
	}
	return *slot.Load()
}

var lawParameters frozen.Pool[string, Parameter]

// lawParameter returns a parameter of a law, for the unit with a number or, with 0, the law's own. Laws
// of any kind share it by name, so its limits and its dimension come only with [Parameter.In].
func lawParameter(law, key string, number int) *Parameter {
	name := key
	help := "parameter of the law"
	switch {
	case number > 0:
		name += "." + strconv.Itoa(number)
		help += " of unit " + strconv.Itoa(number)
	case law != "":
		name = law + "." + key
		help += " " + law
	}
	return lawParameters.Get(name, func() *Parameter {
		return &Parameter{
			Name: name, Symbol: name, Help: help, Min: -MaxScale, Max: MaxScale, Slider: linearAround(0), Of: number,
			Version: 3, place: ofLaw, rank: lawRank, law: law, key: key,
		}
	})
}

// parametersOf returns one for each key of the law, for the unit with an index from 0.
func (l Law) parametersOf(unit int) (parameters []*Parameter) {
	if l.builtIn() {
		return slices.Clone(trussParameters.of(unit))
	}
	for _, key := range l.Keys() {
		parameters = append(parameters, lawParameter("", key.Name, unit+1))
	}
	return parameters
}

// ShapeOf returns the parameters of the force of the unit with an index from 0, for that unit alone.
func (s Structure) ShapeOf(unit int) []*Parameter {
	return slices.DeleteFunc(s.lawOf(unit).parametersOf(unit), (*Parameter).isReference)
}

// ParametersOf returns a unit's [Structure.ShapeOf], then its [MountOf].
func (s Structure) ParametersOf(unit int) []*Parameter {
	return append(s.ShapeOf(unit), MountOf(unit)...)
}

// usedLaw is a law that some unit or link has, with its own parameter for each key.
type usedLaw struct {
	Law
	parameters []*Parameter
}

// usedLaws gives a parameter its law's name too, as in dome.strength, if two of them share the key.
func (s Structure) usedLaws() (used []usedLaw) {
	owners := map[string]int{}
	for _, law := range s.laws.All() {
		if s.Uses(law.Name) {
			used = append(used, usedLaw{Law: law})
			for _, key := range law.Keys() {
				owners[key.Name]++
			}
		}
	}
	for i, law := range used {
		for _, key := range law.Keys() {
			qualifier := ""
			if owners[key.Name] > 1 {
				qualifier = law.Name
			}
			used[i].parameters = append(used[i].parameters, lawParameter(qualifier, key.Name, 0))
		}
	}
	return used
}

// LawParameters returns the own parameters of the laws that are in use.
func (s Structure) LawParameters() (parameters []*Parameter) {
	for _, law := range s.usedLaws() {
		parameters = append(parameters, law.parameters...)
	}
	return parameters
}

// OfEachUnit returns, for one of the [Structure.LawParameters], that of each unit that has the law. For any other
// parameter it returns nil.
func (s Structure) OfEachUnit(p *Parameter) (owns []*Parameter) {
	if p.place != ofLaw || p.Of != 0 {
		return nil
	}
	for unit := range s.Units() {
		law := s.lawOf(unit)
		hasKey := slices.ContainsFunc(law.Keys(), func(key Key) bool { return key.Name == p.key })
		if hasKey && !law.builtIn() && (p.law == "" || p.law == law.Name) {
			owns = append(owns, lawParameter("", p.key, unit+1))
		}
	}
	return owns
}

// Fixes reports whether the structure leaves no choice in a parameter of its laws, as in the tilt of a pinned arch.
func (s Structure) Fixes(p *Parameter) bool {
	if owns := s.OfEachUnit(p); owns != nil {
		return !slices.ContainsFunc(owns, func(own *Parameter) bool { return !s.Fixes(own) })
	}
	if p.place != ofLaw || p.Of == 0 {
		return false
	}
	key := s.lawOf(p.Of - 1).Key(p.key)
	return key != nil && key.Fixed
}

// Parameters returns those of the structure, in the order of output fields. Trusses have masses, grips and
// loads among them only once one is set, and likewise the end of the range.
func (s Structure) Parameters() []*Parameter {
	table := append(make([]*Parameter, 0, len(trussKeys)*s.Units()+len(wholeTable)), K12)
	for column := range trussKeys {
		for i, u := range s.units.All() {
			if u.Law == "" && !trussParameters.of(i)[column].isReference() {
				table = append(table, trussParameters.of(i)[column])
			}
		}
	}
	table = append(table, s.LawParameters()...)
	for i, u := range s.units.All() {
		if u.Law != "" {
			table = append(table, s.ShapeOf(i)...)
		}
	}
	for column := range MountKeys {
		for i := 0; s.listsMounts && i < s.Units(); i++ {
			table = append(table, MountOf(i)[column])
		}
	}
	table = append(table, Delta0)
	if s.hasEnd {
		table = append(table, DeltaEnd)
	}
	return table
}

// Parameters returns those of the structure, the damping and the rate.
func (r Release) Parameters() []*Parameter { return append(r.Structure.Parameters(), Damping, Rate) }

// Parameters returns the whole table for the assembly: those of a release, the turn and the hold.
func (s Setup) Parameters() []*Parameter { return append(s.Release.Parameters(), Turn, Hold) }
