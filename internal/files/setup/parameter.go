// Package setup turns what people type into parameters: the one table that
// describes them, presets, numbers, sweeps and the setup file.
package setup

import (
	"fmt"
	"slices"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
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

	Dimension measure.Dimension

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
		Physical: "k12s", Dimension: measure.Coupling, Unit: "N/m", toSI: truss.Scale.Stiffness,
		rank: 0,
	}
	Delta0 = &Parameter{
		Name: "delta0", Symbol: "Δ0", Label: "start", Help: "separation at which the release starts",
		Min: 0.3, Max: 0.99, Dimension: measure.Control, Slider: Slider{From: 0.3, To: 0.99, Notch: 0.02},
		rank: 4,
	}
	Damping = &Parameter{
		Name: "damping", Alias: "upsilon", Help: "viscous damping of each mass",
		Symbol: "damping", // on a screen, the paper's Υ reads as the Y of a height
		Min:    0, Max: 1000, Slider: Slider{From: 0.01, To: 100, Zero: true},
		Physical: "c", Dimension: measure.Damping, Unit: "N·s/m", toSI: truss.Scale.Damping,
		rank: 5,
	}
	Rate = &Parameter{
		Name: "rate", Symbol: "rate", Label: "release", Help: "rate at which the walls part",
		Min: 1e-9, Max: 1, Slider: Slider{From: 1e-7, To: 0.1},
		Physical: "speed", Dimension: measure.Rate, Unit: "m/s", toSI: truss.Scale.Speed,
		rank: 6,
	}
	Turn = &Parameter{
		Name: "turn", Symbol: "turn", Label: "at Δ", Help: "separation at which a pulse turns back",
		Min: truss.DeltaMin, Max: truss.DeltaEnd, Slider: Slider{From: 0.7, To: 1.2, Notch: 0.01},
		Physical: "turn_m", Dimension: measure.Control, Unit: "m", toSI: truss.Scale.Length,
		rank: 7,
	}
	// The longest hold is about as long as the slowest release.
	Hold = &Parameter{
		Name: "hold", Symbol: "hold", Label: "wait", Help: "time for which a pulse waits at its turn",
		Min: 0, Max: 1e9, Slider: Slider{From: 1, To: 1e4, Zero: true},
		Physical: "hold_s", Dimension: measure.Time, Unit: "s", toSI: truss.Scale.Time,
		rank: 8,
	}
	DeltaEnd = &Parameter{
		Name: "delta_end", Symbol: "Δend", Label: "end", Help: "top of the control's range", Dimension: measure.Control,
		Min: -maxScale, Max: maxScale,
		rank: endRank,
	}
)

var wholeTable = []*Parameter{K12, Delta0, DeltaEnd, Damping, Rate, Turn, Hold}

// mountKeys are the keys that any [[unit]] table takes, by column.
var mountKeys = [len(mount{})]Parameter{
	massColumn: {Name: "mass", Symbol: "m", Label: "mass", Help: "mass", Dimension: measure.Mass, Min: minScale, Max: maxScale},
	dampingColumn: {
		Name: "damping_factor", Symbol: "c", Label: "dashpot", Help: "factor on the damping", Min: minScale, Max: maxScale,
	},
	gripColumn: {
		Name: "grip", Symbol: "g", Label: "grip", Help: "stiffness over K12 of the grip", Min: -maxScale, Max: maxScale,
	},
	loadColumn: {Name: "load", Symbol: "f", Label: "load", Help: "load over Δ", Min: -maxScale, Max: maxScale},
}

// unitKeys are the keys of a [[unit]] table, by column, and the patterns of each unit's parameters.
var unitKeys = [3]Parameter{
	ksColumn: {
		Name: "ks", Label: "stretch", Help: "stretching stiffness of unit #", Symbol: "K#s",
		Min: 1e-3, Max: 1000, Dimension: measure.Stiffness, Unit: "N/m", toSI: truss.Scale.Stiffness,
	},
	ktColumn: {
		Name: "kt", Label: "torsion", Help: "torsional stiffness of unit #", Symbol: "K#t",
		Min: 1e-6, Max: 1000, Dimension: measure.Torque, Unit: "N·m", toSI: truss.Scale.Torsion,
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

// HasFlag reports whether p is among the [Flags].
func (p *Parameter) HasFlag() bool { return slices.Contains(Flags, p.original()) }

// Range returns the accepted values, for messages.
func (p *Parameter) Range() string { return numeral.Format(p.Min) + " to " + numeral.Format(p.Max) }

// Parse reads and validates a typed value.
func (p *Parameter) Parse(text string) (float64, error) {
	value, err := numeral.Parse(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s accepts %s", err, p.Name, p.Range())
	}
	return value, p.Check(value)
}

// Check returns an error for a value out of range.
func (p *Parameter) Check(value float64) error {
	if !(value >= p.Min && value <= p.Max) {
		return fmt.Errorf("%s is out of range; %s accepts %s", numeral.Format(value), p.Name, p.Range())
	}
	return nil
}

// Show formats a value of the parameter for a screen or a caption.
func (p *Parameter) Show(value float64) string {
	if p.original() == Rate {
		return numeral.Scientific(numeral.Round(value, 4))
	}
	return numeral.Digits(value, 4)
}
