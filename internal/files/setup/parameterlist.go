package setup

import (
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"snapscope/truss"
)

// unitTable holds each unit's built-in parameters, from when they are first needed.
var unitTable [truss.MaxUnits]atomic.Pointer[unitParameters]

type unitParameters struct {
	truss [len(unitKeys)]Parameter
	mount [len(mountKeys)]Parameter
}

func ofUnit(number int) *unitParameters {
	slot := &unitTable[number-1]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, newUnitParameters(number))
	}
	return slot.Load()
}

func newUnitParameters(number int) *unitParameters {
	made := unitParameters{unitKeys, mountKeys}
	digits := strconv.Itoa(number)
	numbered := func(pattern string) string { return strings.Replace(pattern, "#", digits, 1) }
	for column, pattern := range [...]string{"k#s", "k#t", "alpha#"} {
		p := &made.truss[column]
		p.Name = numbered(pattern)
		p.Symbol = numbered(p.Symbol)
		p.Label += " " + digits
		p.Help = numbered(p.Help)
		p.Slider = Slider{From: p.Min, To: p.Max}
		p.Of = number
		p.place = ofTruss
		p.rank = 1 + column
		p.column = column
		if p.toSI != nil && p.Name != K12.Physical { // k12s is the coupling there, not unit 12
			p.Physical = p.Name
		}
	}
	for column := range made.mount {
		p := &made.mount[column]
		p.Name += "." + digits
		p.Symbol += digits
		p.Label += " " + digits
		p.Help += " of unit " + digits
		p.Slider = Slider{From: 0.1, To: 10}
		p.Of = number
		p.place = ofMount
		p.rank = mountRank + column
		p.column = column
	}
	return &made
}

var lawParameters interned[Parameter]

// lawParameter returns a parameter of a law, for the unit with a number or, with 0, the law's own.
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
	return lawParameters.get(name, func() *Parameter {
		return &Parameter{
			Name: name, Symbol: name, Help: help, Min: -maxScale, Max: maxScale, Slider: linearAround(0), Of: number,
			place: ofLaw, rank: lawRank, law: law, key: key,
		}
	})
}

// trussParameters returns the stiffnesses and the angle of the truss with an index from 0. The first
// unit's stretching stiffness is 1 by definition, and so no parameter.
func trussParameters(i int) []*Parameter {
	all := &ofUnit(i + 1).truss
	if i == 0 {
		return []*Parameter{&all[ktColumn], &all[alphaColumn]}
	}
	return []*Parameter{&all[ksColumn], &all[ktColumn], &all[alphaColumn]}
}

// Torsion returns the torsional stiffness of the truss with an index from 0.
func Torsion(unit int) *Parameter { return &ofUnit(unit + 1).truss[ktColumn] }

func mountParameters(i int) []*Parameter {
	all := &ofUnit(i + 1).mount
	return []*Parameter{&all[massColumn], &all[dampingColumn], &all[gripColumn], &all[loadColumn]}
}

// ShapeOf returns the parameters of the force of the unit with an index from 0: a truss's stiffnesses and
// angle, or those of its law for this unit alone.
func (s Structure) ShapeOf(unit int) (parameters []*Parameter) {
	if s.lawIndex(unit) == noLaw {
		return trussParameters(unit)
	}
	for _, key := range s.laws.laws[s.lawIndex(unit)].Keys {
		parameters = append(parameters, lawParameter("", key, unit+1))
	}
	return parameters
}

// ParametersOf returns a unit's [Structure.ShapeOf], then its mass, damping factor, grip and load.
func (s Structure) ParametersOf(unit int) []*Parameter {
	return append(s.ShapeOf(unit), mountParameters(unit)...)
}

// LawParameters returns the own parameters of the laws that are in use.
func (s Structure) LawParameters() []*Parameter {
	if s.laws == nil {
		return nil
	}
	return slices.Concat(s.laws.parameters...)
}

// Parameters returns those of the structure, in the order of output fields. Trusses have masses, grips and
// loads among them only once one is set, and likewise the end of the range.
func (s Structure) Parameters() []*Parameter {
	table := append(make([]*Parameter, 0, 3*s.Units()+6), K12)
	for column := range unitKeys {
		for i := range s.Units() {
			if s.lawIndex(i) == noLaw && (i > 0 || column != ksColumn) {
				table = append(table, &ofUnit(i + 1).truss[column])
			}
		}
	}
	table = append(table, s.LawParameters()...)
	for i := 0; s.laws != nil && i < s.Units(); i++ {
		if s.lawIndex(i) != noLaw {
			table = append(table, s.ShapeOf(i)...)
		}
	}
	for column := range mountKeys {
		for i := 0; s.mounts != "" && i < s.Units(); i++ {
			table = append(table, &ofUnit(i + 1).mount[column])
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
