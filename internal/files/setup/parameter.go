// Package setup is the model of what is simulated: units and their laws, links, a drive and a scatter, and
// the one table of parameters that describes their numbers. Package setupfile reads and writes it.
package setup

import (
	"fmt"
	"slices"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// MinScale and MaxScale bound the size of any number, so that every unit derived from a few stays finite.
const MinScale, MaxScale = 1e-30, 1e30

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
	Version   int // of the first file format that has it

	// Physical is the key that gives this quantity in SI units, and Unit is that unit.
	Physical, Unit string

	// Suffix is the unit of the value itself. Only [Parameter.In] a setup in SI units gives one.
	Suffix string

	place    place
	rank     int        // its position in the table; units of one rank follow each other
	column   int        // of its unit's mount
	law, key string     // of a law's parameter; law is empty unless it takes that to tell it from another
	builtIn  bool       // its law is the [Truss]
	field    string     // that holds it in package truss
	origin   *Parameter // of a copy made by In

	measures measure.System // of the setup that it is In
}

// place says where a structure keeps a parameter's value.
type place int

const (
	ofWhole place = iota
	ofMount
	ofLaw
)

// The ranks of parameters, in the order in which a file lists them.
const (
	couplingRank = iota
	trussRank    // and the two after it
	_
	_
	startRank
	dampingRank
	rateRank
	turnRank
	holdRank
	endRank
	lawRank
	mountRank // and all after it
)

// The parameters of the whole assembly. Setting Turn or Hold makes the drive a pulse, so listed legs go.
var (
	K12 = &Parameter{
		Name: "k12", Symbol: "K12", Label: "coupling", Help: "stiffness of the springs between the masses",
		Min: 0, Max: 10, Slider: Slider{From: 1e-5, To: 1, Zero: true},
		Physical: "k12s", Dimension: measure.Coupling, Unit: "N/m",
		Version: 1, rank: couplingRank, field: "K12",
	}
	Delta0 = &Parameter{
		Name: "delta0", Symbol: "Δ0", Label: "start", Help: "Δ, the distance from each mass to its wall, at the start",
		Min: 0.3, Max: 0.99, Dimension: measure.Control, Slider: Slider{From: 0.3, To: 0.99, Notch: 0.02},
		Version: 1, rank: startRank, field: "Delta0",
	}
	Damping = &Parameter{
		Name: "damping", Alias: "upsilon", Help: "viscous damping of each mass",
		Symbol: "damping", Label: "damping Υ", // alone, the paper's Υ reads as the Y of a height
		Min: 0, Max: 1000, Slider: Slider{From: 0.01, To: 100, Zero: true},
		Physical: "c", Dimension: measure.Damping, Unit: "N·s/m",
		Version: 1, rank: dampingRank, field: "Damping",
	}
	Rate = &Parameter{
		Name: "rate", Symbol: "rate", Label: "release rate", Help: "rate at which the walls part",
		Min: 1e-9, Max: 1, Slider: Slider{From: 1e-7, To: 0.1},
		Physical: "speed", Dimension: measure.Rate, Unit: "m/s",
		Version: 1, rank: rateRank, field: "Rate",
	}
	Turn = &Parameter{
		Name: "turn", Symbol: "turn", Label: "turn at Δ", Help: "Δ at which a pulse turns back",
		Min: truss.DeltaMin, Max: truss.DeltaEnd, Slider: Slider{From: 0.7, To: 1.2, Notch: 0.01},
		Physical: "turn_m", Dimension: measure.Control, Unit: "m",
		Version: 2, rank: turnRank,
	}
	// The longest hold is about as long as the slowest release.
	Hold = &Parameter{
		Name: "hold", Symbol: "hold", Label: "hold time", Help: "time for which a pulse waits at its turn",
		Min: 0, Max: 1e9, Slider: Slider{From: 1, To: 1e4, Zero: true},
		Physical: "hold_s", Dimension: measure.Time, Unit: "s",
		Version: 2, rank: holdRank,
	}
	DeltaEnd = &Parameter{
		Name: "delta_end", Symbol: "Δend", Label: "end", Help: "top of the control's range", Dimension: measure.Control,
		Min: -MaxScale, Max: MaxScale,
		Version: 3, rank: endRank, field: "DeltaEnd",
	}
)

var wholeTable = []*Parameter{K12, Delta0, DeltaEnd, Damping, Rate, Turn, Hold}

// Flags lists the parameters that have a flag of their own: the table of two units.
var Flags = []*Parameter{K12, K2s, K1t, K2t, Alpha1, Alpha2, Delta0, Damping, Rate, Turn, Hold}

// HasFlag reports whether p is among the [Flags].
func (p *Parameter) HasFlag() bool { return slices.Contains(Flags, p.original()) }

// OfLaw reports whether p shapes the force of a law, for all its units or for one.
func (p *Parameter) OfLaw() bool { return p.place == ofLaw && !p.builtIn }

// Range returns the accepted values, for messages.
func (p *Parameter) Range() string { return numeral.Format(p.Min) + " to " + numeral.Format(p.Max) }

// Parse reads and validates a typed value. It may carry a unit, if the parameter is [Parameter.In] a setup that has them.
func (p *Parameter) Parse(text string) (float64, error) { return p.ParseUnder(p.measures, text) }

// ParseUnder is [Parameter.Parse] for a setup that is not yet whole, but whose units of measure are known.
func (p *Parameter) ParseUnder(m measure.System, text string) (float64, error) {
	value, err := m.Parse(text, p.Dimension)
	_, spelled, _ := measure.Split(text)
	switch {
	case err != nil && spelled != "" && p.Max == MaxScale: // such a range would tell nothing
		return 0, err
	case err != nil:
		return 0, fmt.Errorf("%w; %s accepts %s", err, p.Name, p.Range())
	}
	err = p.Check(value)
	if err != nil && spelled == "" && p.Dimension == measure.Angle {
		err = fmt.Errorf("%w; %s", err, p.Dimension.Hint(value))
	}
	return value, err
}

// Check returns an error for a value out of range.
func (p *Parameter) Check(value float64) error {
	switch {
	case value >= p.Min && value <= p.Max:
		return nil
	case p.Max == MaxScale && p.Min == MinScale && value <= 0:
		return fmt.Errorf("%s is out of range; %s must be positive", numeral.Format(value), p.Name)
	case p.Max == MaxScale && p.Min == 0 && value < 0:
		return fmt.Errorf("%s is out of range; %s cannot be negative", numeral.Format(value), p.Name)
	}
	return fmt.Errorf("%s is out of range; %s accepts %s", numeral.Format(value), p.Name, p.Range())
}

func (p *Parameter) clamp(value float64) float64 { return min(max(value, p.Min), p.Max) }

// SI returns the SI value of a dimensionless 1 of the parameter, if it has a [Parameter.Unit].
func (p *Parameter) SI(scale truss.Scale) float64 { return p.Dimension.Size(scale) }

// ParseIn reads a value in SI units, of which the given number make a dimensionless 1.
func (p *Parameter) ParseIn(unit float64, text string) (float64, error) {
	si, err := measure.ParseIn(p.Unit, text)
	if err != nil {
		return 0, err
	}
	value := numeral.Round(si/unit, numeral.ExactDigits)
	if p.Check(value) != nil {
		return 0, fmt.Errorf("%s %s makes %s = %s, outside %s; with this scale it accepts %s to %s %s",
			numeral.Format(si), p.Unit, p.Name, numeral.Short(value), p.Range(),
			numeral.Short(p.Min*unit), numeral.Short(p.Max*unit), p.Unit)
	}
	return value, nil
}

// Show formats a value of the parameter for a screen or a caption.
func (p *Parameter) Show(value float64) string {
	if p.original() == Rate {
		return numeral.Scientific(numeral.Round(value, 4))
	}
	return numeral.Digits(value, 4)
}
