// Package setup turns what people type into parameters: the one table that
// describes them, presets, numbers, sweeps and the setup file.
package setup

import (
	"fmt"
	"strings"

	"snapscope/truss"
)

// Parameter is one row of the table that drives flags, sliders, sweeps, files and
// validation.
type Parameter struct {
	Name     string // of the flag, the file's key and the output field
	Alias    string
	Symbol   string
	Label    string
	Help     string
	Min, Max float64
	Slider   Slider

	// Physical is the key that gives this quantity in SI units, and Unit is that unit.
	Physical, Unit string
	toSI           func(truss.Scale) float64

	field func(*truss.Release) *float64
}

// The nine parameters.
var (
	K12 = &Parameter{
		Name: "k12", Symbol: "K12", Label: "coupling", Help: "stiffness of the spring between the masses",
		Min: 0, Max: 10, Slider: Slider{From: 1e-5, To: 1, Zero: true},
		Physical: "k12s", Unit: "N/m", toSI: truss.Scale.Stiffness,
		field: func(r *truss.Release) *float64 { return &r.K12 },
	}
	Damping = &Parameter{
		Name: "damping", Alias: "upsilon", Symbol: "Υ", Label: "damping", Help: "viscous damping of each mass",
		Min: 0, Max: 1000, Slider: Slider{From: 0.01, To: 100, Zero: true},
		Physical: "c", Unit: "N·s/m", toSI: truss.Scale.Damping,
		field: func(r *truss.Release) *float64 { return &r.Damping },
	}
	Rate = &Parameter{
		Name: "rate", Symbol: "rate", Label: "release", Help: "rate at which the walls part",
		Min: 1e-9, Max: 1, Slider: Slider{From: 1e-7, To: 0.1},
		Physical: "speed", Unit: "m/s", toSI: truss.Scale.Speed,
		field: func(r *truss.Release) *float64 { return &r.Rate },
	}
	K2s = &Parameter{
		Name: "k2s", Symbol: "K2s", Label: "stretch 2", Help: "stretching stiffness of unit 2",
		Min: 1e-3, Max: 1000, Slider: Slider{From: 1e-3, To: 1000},
		Physical: "k2s", Unit: "N/m", toSI: truss.Scale.Stiffness,
		field: func(r *truss.Release) *float64 { return &r.K2s },
	}
	K1t = &Parameter{
		Name: "k1t", Symbol: "K1t", Label: "torsion 1", Help: "torsional stiffness of unit 1",
		Min: 1e-6, Max: 1000, Slider: Slider{From: 1e-6, To: 1000},
		Physical: "k1t", Unit: "N·m", toSI: truss.Scale.Torsion,
		field: func(r *truss.Release) *float64 { return &r.K1t },
	}
	K2t = &Parameter{
		Name: "k2t", Symbol: "K2t", Label: "torsion 2", Help: "torsional stiffness of unit 2",
		Min: 1e-6, Max: 1000, Slider: Slider{From: 1e-6, To: 1000},
		Physical: "k2t", Unit: "N·m", toSI: truss.Scale.Torsion,
		field: func(r *truss.Release) *float64 { return &r.K2t },
	}
	Alpha1 = &Parameter{
		Name: "alpha1", Symbol: "α1", Label: "tilt 1", Help: "stress-free angle of unit 1 in radians",
		Min: -0.5, Max: -1e-6, Slider: Slider{From: -0.5, To: -1e-6},
		field: func(r *truss.Release) *float64 { return &r.Alpha1 },
	}
	Alpha2 = &Parameter{
		Name: "alpha2", Symbol: "α2", Label: "tilt 2", Help: "stress-free angle of unit 2 in radians",
		Min: -0.5, Max: -1e-6, Slider: Slider{From: -0.5, To: -1e-6},
		field: func(r *truss.Release) *float64 { return &r.Alpha2 },
	}
	Delta0 = &Parameter{
		Name: "delta0", Symbol: "Δ0", Label: "start", Help: "separation at which the release starts",
		Min: 0.3, Max: 0.99, Slider: Slider{From: 0.3, To: 0.99, Linear: true},
		field: func(r *truss.Release) *float64 { return &r.Delta0 },
	}
)

// Parameters lists the table in the order of output fields: the statics first.
var Parameters = []*Parameter{K12, K2s, K1t, K2t, Alpha1, Alpha2, Delta0, Damping, Rate}

// chooseParameter is [Lookup] with an error that lists the names.
func chooseParameter(name string) (*Parameter, error) {
	if p, ok := Lookup(name); ok {
		return p, nil
	}
	var names []string
	for _, p := range Parameters {
		names = append(names, p.Name)
	}
	_, err := Choose("parameter", name, names)
	return nil, err
}

// Lookup returns the parameter with a name or alias, in any case.
func Lookup(name string) (*Parameter, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	for _, p := range Parameters {
		if name == p.Name || name == p.Alias && name != "" {
			return p, true
		}
	}
	return nil, false
}

// Get returns the parameter's value in r.
func (p *Parameter) Get(r truss.Release) float64 { return *p.field(&r) }

// Set changes the parameter's value in r.
func (p *Parameter) Set(r *truss.Release, value float64) { *p.field(r) = value }

// Range returns the accepted values, for messages.
func (p *Parameter) Range() string { return Format(p.Min) + " to " + Format(p.Max) }

// Parse reads and validates a typed value.
func (p *Parameter) Parse(text string) (float64, error) {
	value, err := ParseNumber(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s accepts %s", err, p.Name, p.Range())
	}
	return value, p.check(value)
}

func (p *Parameter) check(value float64) error {
	if !(value >= p.Min && value <= p.Max) {
		return fmt.Errorf("%s is out of range; %s accepts %s", Format(value), p.Name, p.Range())
	}
	return nil
}
