// Package setup turns what people type into parameters: the one table that
// describes them, presets, numbers, sweeps and the setup file.
package setup

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"snapscope/internal/terminal/safetext"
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

	rank   int // its place in the table; units of one rank follow each other
	column int // of its unit's row
}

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
		Name: "damping", Alias: "upsilon", Symbol: "Υ", Label: "damping", Help: "viscous damping of each mass",
		Min: 0, Max: 1000, Slider: Slider{From: 0.01, To: 100, Zero: true},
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
)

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
	K2s    = &ofUnit(2)[ksColumn]
	K1t    = &ofUnit(1)[ktColumn]
	K2t    = &ofUnit(2)[ktColumn]
	Alpha1 = &ofUnit(1)[alphaColumn]
	Alpha2 = &ofUnit(2)[alphaColumn]
)

// Flags lists the parameters that have a flag of their own: the table of two units.
var Flags = []*Parameter{K12, K2s, K1t, K2t, Alpha1, Alpha2, Delta0, Damping, Rate, Turn, Hold}

// unitTable holds each unit's parameters, from when they are first needed.
var unitTable [truss.MaxUnits]atomic.Pointer[[3]Parameter]

func ofUnit(number int) *[3]Parameter {
	slot := &unitTable[number-1]
	if slot.Load() == nil {
		made, digits := unitKeys, strconv.Itoa(number)
		for column, pattern := range [3]string{"k#s", "k#t", "alpha#"} {
			p := &made[column]
			p.Name, p.Label = strings.Replace(pattern, "#", digits, 1), p.Label+" "+digits
			p.Symbol, p.Help = strings.Replace(p.Symbol, "#", digits, 1), strings.Replace(p.Help, "#", digits, 1)
			p.Slider, p.Of, p.rank, p.column = Slider{From: p.Min, To: p.Max}, number, 1+column, column
			if p.toSI != nil && p.Name != K12.Physical { // k12s is the coupling there, not unit 12
				p.Physical = p.Name
			}
		}
		slot.CompareAndSwap(nil, &made)
	}
	return slot.Load()
}

// UnitParameters returns the stiffnesses and the angle of the unit with an index from 0. The first
// unit's stretching stiffness is 1 by definition, and so no parameter.
func UnitParameters(i int) []*Parameter {
	all := ofUnit(i + 1)
	if i == 0 {
		return []*Parameter{&all[ktColumn], &all[alphaColumn]}
	}
	return []*Parameter{&all[ksColumn], &all[ktColumn], &all[alphaColumn]}
}

// Parameters returns those on which the statics depend, in the order of output fields.
func (s Structure) Parameters() []*Parameter {
	table := append(make([]*Parameter, 0, 3*s.Units()+5), K12)
	for column := range unitKeys {
		for number := 1; number <= s.Units(); number++ {
			if number > 1 || column != ksColumn {
				table = append(table, &ofUnit(number)[column])
			}
		}
	}
	return append(table, Delta0)
}

// Parameters returns those of the structure, the damping and the rate.
func (r Release) Parameters() []*Parameter { return append(r.Structure.Parameters(), Damping, Rate) }

// Parameters returns the whole table for the assembly: those of a release, the turn and the hold.
func (s Setup) Parameters() []*Parameter { return append(s.Release.Parameters(), Turn, Hold) }

// Has returns an error if p belongs to a unit that the structure lacks.
func (s Structure) Has(p *Parameter) error {
	if p.Of > s.Units() {
		return fmt.Errorf("%s belongs to unit %d, and the assembly has %s", p.Name, p.Of, s.Size())
	}
	return nil
}

var unitName = regexp.MustCompile(`^(?:k([1-9]\d*)[st]|alpha([1-9]\d*))$`)

// Lookup returns the parameter with a name or alias, in any case. It may belong to any unit that an
// assembly can have: see [Structure.Has].
func Lookup(name string) (*Parameter, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	table := Flags
	if m := unitName.FindStringSubmatch(name); m != nil {
		if number, err := strconv.Atoi(m[1] + m[2]); err == nil && number <= truss.MaxUnits {
			table = UnitParameters(number - 1)
		}
	}
	for _, p := range table {
		if name == p.Name || name == p.Alias && name != "" {
			return p, true
		}
	}
	return nil, false
}

// ChooseParameter is [Lookup] with an error that lists the names.
func ChooseParameter(name string) (*Parameter, error) {
	if p, ok := Lookup(name); ok {
		return p, nil
	}
	if strings.EqualFold(strings.TrimSpace(name), "k1s") {
		return nil, errors.New("k1s is always 1, since stiffnesses are relative to it")
	}
	var names []string
	for _, p := range Flags {
		names = append(names, p.Name)
	}
	return nil, fmt.Errorf("%q is not a known parameter; choose from %s, or k3s, k3t, alpha3 and so on",
		safetext.Excerpt(name), strings.Join(names, ", "))
}

// ParseAssignment reads NAME=VALUE.
func ParseAssignment(text string) (*Parameter, float64, error) {
	name, number, found := strings.Cut(text, "=")
	if !found {
		return nil, 0, fmt.Errorf("%q is not of the form NAME=VALUE", safetext.Excerpt(text))
	}
	p, err := ChooseParameter(name)
	if err != nil {
		return nil, 0, err
	}
	value, err := p.Parse(number)
	return p, value, err
}

// HasFlag reports whether p is among the [Flags].
func (p *Parameter) HasFlag() bool { return slices.Contains(Flags, p) }

// Get returns the parameter's value in s, or 0 if s lacks its unit.
func (p *Parameter) Get(s Setup) float64 {
	switch {
	case p.Of == 0:
		return *p.field(&s)
	case p.Of > s.Units():
		return 0
	}
	return s.units.number(p.Of-1, p.column)
}

// field finds a parameter of the whole assembly. A function in the table would move s to the heap.
func (p *Parameter) field(s *Setup) *float64 {
	switch p {
	case K12:
		return &s.K12
	case Delta0:
		return &s.Delta0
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

// Set changes the parameter's value in s, unless s lacks its unit.
func (p *Parameter) Set(s *Setup, value float64) {
	switch {
	case p.Of == 0:
		*p.field(s) = value
	case p.Of <= s.Units():
		s.units = s.units.with(p.Of-1, p.column, value)
	}
	if p == Turn || p == Hold {
		s.legs = ""
	}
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
