// Package setup turns what people type into parameters: the one table that
// describes them, presets, numbers, sweeps and the setup file.
package setup

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"snapscope/truss"
)

// Parameter is one row of the table that drives flags, sliders, sweeps, files and
// validation. There is one of each name, so their pointers can be compared.
type Parameter struct {
	Name     string // of the flag, the file's key and the output field
	Alias    string
	Symbol   string
	Label    string
	Help     string
	Min, Max float64
	Slider   Slider
	Of       int // the unit that it belongs to, from 1; 0 for the whole assembly

	// Physical is the key that gives this quantity in SI units, and Unit is that unit.
	Physical, Unit string
	toSI           func(truss.Scale) float64

	// Suffix is the unit of the value itself. Only [Parameter.In] a setup in SI units gives one.
	Suffix string

	place    place
	rank     int        // its position in the table; units of one rank follow each other
	column   int        // of its unit's row or mount
	law, key string     // of a law's parameter; law is empty unless it takes that to tell it from another
	origin   *Parameter // of a copy made by In
}

// place says where a structure keeps a parameter's value.
type place int

const (
	ofWhole place = iota
	ofTruss
	ofMount
	ofLaw
)

// The ranks of the parameters that format 3 brought, after all others.
const (
	endRank = 9 + iota
	lawRank
	mountRank
)

// The parameters of the whole assembly. Setting Turn or Hold makes the drive a pulse, so listed legs go.
var (
	K12 = &Parameter{
		Name: "k12", Symbol: "K12", Label: "coupling", Help: "stiffness of the springs between the masses",
		Min: 0, Max: 10, Slider: Slider{From: 1e-5, To: 1, Zero: true},
		Physical: "k12s", Unit: "N/m", toSI: truss.Scale.Stiffness,
		rank: 0,
	}
	Delta0 = &Parameter{
		Name: "delta0", Symbol: "Δ0", Label: "start", Help: "separation at which the release starts",
		Min: 0.3, Max: 0.99, Slider: Slider{From: 0.3, To: 0.99, Notch: 0.02},
		rank: 4,
	}
	Damping = &Parameter{
		Name: "damping", Alias: "upsilon", Help: "viscous damping of each mass",
		Symbol: "damping", // on a screen, the paper's Υ reads as the Y of a height
		Min:    0, Max: 1000, Slider: Slider{From: 0.01, To: 100, Zero: true},
		Physical: "c", Unit: "N·s/m", toSI: truss.Scale.Damping,
		rank: 5,
	}
	Rate = &Parameter{
		Name: "rate", Symbol: "rate", Label: "release", Help: "rate at which the walls part",
		Min: 1e-9, Max: 1, Slider: Slider{From: 1e-7, To: 0.1},
		Physical: "speed", Unit: "m/s", toSI: truss.Scale.Speed,
		rank: 6,
	}
	Turn = &Parameter{
		Name: "turn", Symbol: "turn", Label: "at Δ", Help: "separation at which a pulse turns back",
		Min: truss.DeltaMin, Max: truss.DeltaEnd, Slider: Slider{From: 0.7, To: 1.2, Notch: 0.01},
		Physical: "turn_m", Unit: "m", toSI: truss.Scale.Length,
		rank: 7,
	}
	// The longest hold is about as long as the slowest release.
	Hold = &Parameter{
		Name: "hold", Symbol: "hold", Label: "wait", Help: "time for which a pulse waits at its turn",
		Min: 0, Max: 1e9, Slider: Slider{From: 1, To: 1e4, Zero: true},
		Physical: "hold_s", Unit: "s", toSI: truss.Scale.Time,
		rank: 8,
	}
	DeltaEnd = &Parameter{
		Name: "delta_end", Symbol: "Δend", Label: "end", Help: "top of the control's range",
		Min: -maxScale, Max: maxScale,
		rank: endRank,
	}
)

var wholeTable = []*Parameter{K12, Delta0, DeltaEnd, Damping, Rate, Turn, Hold}

// mountKeys are the keys that any [[unit]] table takes, by column.
var mountKeys = [len(mount{})]Parameter{
	massColumn: {Name: "mass", Symbol: "m", Label: "mass", Help: "mass", Min: minScale, Max: maxScale},
	dampingColumn: {
		Name: "damping_factor", Symbol: "c", Label: "dashpot", Help: "factor on the damping", Min: minScale, Max: maxScale,
	},
	gripColumn: {Name: "grip", Symbol: "g", Label: "grip", Help: "stiffness over K12 of the grip", Min: -maxScale, Max: maxScale},
	loadColumn: {Name: "load", Symbol: "f", Label: "load", Help: "load over Δ", Min: -maxScale, Max: maxScale},
}

// unitKeys are the keys of a [[unit]] table, by column, and the patterns of each unit's parameters.
var unitKeys = [3]Parameter{
	ksColumn: {
		Name: "ks", Label: "stretch", Help: "stretching stiffness of unit #", Symbol: "K#s",
		Min: 1e-3, Max: 1000, Unit: "N/m", toSI: truss.Scale.Stiffness,
	},
	ktColumn: {
		Name: "kt", Label: "torsion", Help: "torsional stiffness of unit #", Symbol: "K#t",
		Min: 1e-6, Max: 1000, Unit: "N·m", toSI: truss.Scale.Torsion,
	},
	alphaColumn: {
		Name: "alpha", Label: "tilt", Help: "stress-free angle of unit # in radians", Symbol: "α#",
		Min: -0.5, Max: -1e-6,
	},
}

// The parameters of the paper's two units.
var (
	K2s    = &ofUnit(2).truss[ksColumn]
	K1t    = &ofUnit(1).truss[ktColumn]
	K2t    = &ofUnit(2).truss[ktColumn]
	Alpha1 = &ofUnit(1).truss[alphaColumn]
	Alpha2 = &ofUnit(2).truss[alphaColumn]
)

// Flags lists the parameters that have a flag of their own: the table of two units.
var Flags = []*Parameter{K12, K2s, K1t, K2t, Alpha1, Alpha2, Delta0, Damping, Rate, Turn, Hold}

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

// UnitParameters returns the stiffnesses and the angle of the truss with an index from 0.
func UnitParameters(i int) []*Parameter { return trussParameters(i) }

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

// HasFlag reports whether p is among the [Flags].
func (p *Parameter) HasFlag() bool { return slices.Contains(Flags, p.original()) }

// locate returns the law that has the parameter, or noLaw, and the index among its keys.
func (p *Parameter) locate(in parts) (law, column int) {
	if in.laws == nil {
		return noLaw, 0
	}
	for i, l := range in.laws.laws {
		mine := p.law == l.Name || p.law == "" && in.laws.used[i]
		if p.Of > 0 {
			mine = i == in.lawIndex(p.Of-1)
		}
		if mine && slices.Contains(l.Keys, p.key) {
			return i, slices.Index(l.Keys, p.key)
		}
	}
	return noLaw, 0
}

// Get returns the parameter's value in s, or 0 if s lacks it.
func (p *Parameter) Get(s Setup) float64 {
	switch {
	case p.original() == DeltaEnd:
		return s.DeltaEnd()
	case p.place == ofWhole:
		return *p.field(&s)
	case p.Of > s.Units():
		return 0
	case p.place == ofTruss:
		return s.units.number(p.Of-1, p.column)
	case p.place == ofMount:
		return s.mountOf(p.Of - 1)[p.column]
	}
	switch law, column := p.locate(s.parts); {
	case law == noLaw:
		return 0
	case p.Of > 0:
		return s.lawValue(p.Of-1, column)
	default:
		return s.lawValues.at(s.laws.offsets[law] + column)
	}
}

// field finds a parameter of the whole assembly. A function in the table would move s to the heap.
func (p *Parameter) field(s *Setup) *float64 {
	switch p.original() {
	case K12:
		return &s.K12
	case Delta0:
		return &s.Delta0
	case DeltaEnd:
		return &s.deltaEnd
	case Damping:
		return &s.Damping
	case Rate:
		return &s.Rate
	case Turn:
		return &s.Turn
	default:
		return &s.Hold
	}
}

// Set changes the parameter's value in s, unless s lacks it.
func (p *Parameter) Set(s *Setup, value float64) {
	p = p.original()
	p.store(s, value)
	if p == DeltaEnd || p.place == ofMount {
		s.settle()
	}
}

// store is Set without [Setup.settle].
func (p *Parameter) store(s *Setup, value float64) {
	if s.Has(p) != nil {
		return
	}
	switch p.place {
	case ofWhole:
		*p.field(s) = value
	case ofTruss:
		s.units = s.units.with(p.Of-1, p.column, value)
	case ofMount:
		s.setMount(p.Of-1, p.column, value)
	case ofLaw:
		if law, column := p.locate(s.parts); p.Of > 0 {
			s.unitLaws = s.unitLaws.with(s.ownCell(p.Of-1, column), value)
		} else {
			s.lawValues = s.lawValues.with(s.laws.offsets[law]+column, value)
		}
	}
	switch p {
	case DeltaEnd:
		s.hasEnd = true
	case Turn:
		s.turnsAtZero = value == 0 && s.rig
		s.legs = ""
	case Hold:
		s.legs = ""
	}
}

// settle brings what follows from the structure up to date.
func (s *Setup) settle() {
	s.classify()
	if s.rig {
		s.Potential = truss.Exact
	}
}

// overridden reports whether p is a parameter of a law that its unit sets for itself in s.
func (p *Parameter) overridden(s Setup) bool {
	if p.place != ofLaw || p.Of == 0 || s.Has(p) != nil {
		return false
	}
	_, column := p.locate(s.parts)
	return !math.IsNaN(s.unitLaws.at(s.ownCell(p.Of-1, column)))
}

// Implied reports whether a unit's parameter goes without saying: it has its law's value, or the default.
func (p *Parameter) Implied(s Setup) bool {
	if p.place == ofMount {
		return p.Get(s) == usualMount[p.column]
	}
	return p.place == ofLaw && p.Of != 0 && !p.overridden(s)
}

// Range returns the accepted values, for messages.
func (p *Parameter) Range() string { return Format(p.Min) + " to " + Format(p.Max) }

// Parse reads and validates a typed value.
func (p *Parameter) Parse(text string) (float64, error) {
	value, err := ParseNumber(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s accepts %s", err, p.Name, p.Range())
	}
	return value, p.Check(value)
}

// Check returns an error for a value out of range.
func (p *Parameter) Check(value float64) error {
	if !(value >= p.Min && value <= p.Max) {
		return fmt.Errorf("%s is out of range; %s accepts %s", Format(value), p.Name, p.Range())
	}
	return nil
}
