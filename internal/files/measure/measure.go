// Package measure holds a setup's units of measure: none, those of a [physical] table, or SI throughout.
// Ask it for the unit of a [Dimension], and never which of the three a setup has.
package measure

import (
	"strings"

	"snapscope/truss"
)

// Dimension is a kind of quantity.
type Dimension int

// The dimensions.
const (
	Pure Dimension = iota // a pure number, or one whose unit only its author knows
	Length
	Time
	Mass
	Speed
	Frequency
	Force
	Energy
	Stiffness
	Torque
	Damping
	Angle
	Pressure
	Density

	// What these are depends on the structure.

	Control  // Δ, and any difference of two
	Rate     // dΔ/dt
	Reaction // ∂𝒰/∂Δ, so that Reaction·Control is an energy
	Coupling // K12
)

// dimensions gives the SI unit of each dimension, and the size of the paper's dimensionless 1 in it.
// The last four are as they are for trusses between walls.
var dimensions = [...]struct {
	unit        string
	size        func(truss.Scale) float64
	noun, usual string // for messages: what it is, and the unit that a drawing has for it
}{
	Pure:      {"", one, "", ""},
	Length:    {"m", truss.Scale.Length, "a length", "mm"},
	Time:      {"s", truss.Scale.Time, "a time", "ms"},
	Mass:      {"kg", func(s truss.Scale) float64 { return s.M }, "a mass", "g"},
	Speed:     {"m/s", truss.Scale.Speed, "a speed", "mm/s"},
	Frequency: {"1/s", func(s truss.Scale) float64 { return 1 / s.Time() }, "a frequency", "1/min"},
	Force:     {"N", force, "a force", "mN"},
	Energy:    {"J", truss.Scale.Torsion, "an energy", "mJ"},
	Stiffness: {"N/m", truss.Scale.Stiffness, "a stiffness", "N/mm"},
	Torque:    {"N·m", truss.Scale.Torsion, "a torque", "N·mm"},
	Damping:   {"N·s/m", truss.Scale.Damping, "a damping", "g/s"},
	Angle:     {"rad", one, "an angle", "deg"},
	Pressure:  {"Pa", func(s truss.Scale) float64 { return s.K1s / s.L0 }, "a pressure", "GPa"},
	Density:   {"kg/m³", func(s truss.Scale) float64 { return s.M / (s.L0 * s.L0 * s.L0) }, "a density", "g/cm3"},
	Control:   {"m", truss.Scale.Length, "", ""},
	Rate:      {"m/s", truss.Scale.Speed, "", ""},
	Reaction:  {"N", force, "", ""},
	Coupling:  {"N/m", truss.Scale.Stiffness, "", ""},
}

func one(truss.Scale) float64 { return 1 }

func force(s truss.Scale) float64 { return s.K1s * s.L0 }

// Unit returns the SI unit that the dimension has under a [physical] table.
func (d Dimension) Unit() string { return dimensions[d].unit }

// Size returns the value in that unit of a dimensionless 1.
func (d Dimension) Size(scale truss.Scale) float64 { return dimensions[d].size(scale) }

var spelling = strings.NewReplacer("1/", "per_", "/", "_", "·", "_")

// Suffix ends the name of a field that is in the dimension's unit, as in _n_m.
func (d Dimension) Suffix() string {
	if d == Pure {
		return ""
	}
	return "_" + spelling.Replace(strings.ToLower(d.Unit()))
}

// System is the units of measure of one setup. In the zero System every number is dimensionless.
type System struct {
	Scale truss.Scale // if not zero, numbers are dimensionless and each has a twin in SI units
	SI    bool        // numbers are themselves in SI units

	Delta        Dimension // of the control: Length, Force, or Pure if only a formula's author knows
	PureCoupling bool      // K12 is a factor on a law, and no stiffness
}

// Unit returns the unit of a number as the setup holds it, or nothing if it has none that is known.
func (s System) Unit(d Dimension) string {
	switch {
	case !s.SI, d == Coupling && s.PureCoupling:
		return ""
	case d != Control && d != Rate && d != Reaction, s.Delta == Length:
		return d.Unit()
	case s.Delta == Pure:
		return ""
	case d == Control:
		return "N"
	case d == Rate:
		return "N/s"
	}
	return "m"
}

// Stated is [System.Unit] for a value that comes with a unit of the user's own. Whoever gives an
// unknown control in mm has thereby said that it is a length.
func (s System) Stated(d Dimension) string {
	if s.Delta == Pure {
		s.Delta = Length
	}
	return s.Unit(d)
}

// With appends its [System.Unit], if any, to a number.
func (s System) With(number string, d Dimension) string {
	return strings.TrimSpace(number + " " + s.Unit(d))
}

// Twin returns the SI unit in which a dimensionless number is also given, and the factor that takes it
// there. There is none without a scale, nor for a pure number.
func (s System) Twin(d Dimension) (unit string, factor float64, ok bool) {
	if s.Scale == (truss.Scale{}) || d == Pure || d == Angle {
		return "", 1, false
	}
	return d.Unit(), d.Size(s.Scale), true
}

// InSI returns the [System.Twin] if there is one, and else the [System.Unit] with a factor of 1.
func (s System) InSI(d Dimension) (unit string, factor float64) {
	if unit, factor, ok := s.Twin(d); ok {
		return unit, factor
	}
	return s.Unit(d), 1
}
