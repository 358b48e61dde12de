package setup

import (
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
)

// Shown returns the unit in which screens write a quantity as the setup holds it. It is the same on
// every axis, slider and read-out, and in every sentence.
func (s Setup) Shown(d measure.Dimension) numeral.Prefixed {
	unit := s.Measures().Unit(d)
	return numeral.Prefix(unit, s.Typical(unit))
}

// ShownInSI is [Setup.Shown] for the twin of a dimensionless quantity, if it has one.
func (s Setup) ShownInSI(d measure.Dimension) numeral.Prefixed {
	unit, factor := s.Measures().InSI(d)
	shown := numeral.Prefix(unit, s.Typical(unit))
	shown.Factor *= factor
	return shown
}

// Typical returns the size, in an SI unit, that chooses that unit's prefix. It is 1 for those whose
// values range over decades, such as times and rates, which so take none.
func (s Setup) Typical(unit string) float64 {
	const modulus = 1e9 // solids are quoted in GPa
	switch unit {
	case "Pa":
		return modulus
	case "m", "N", "J":
	default:
		return 1
	}
	scales := s.Scales()
	_, metres := s.Measures().InSI(measure.Length)
	_, newtons := s.Measures().InSI(measure.Force)
	length := scales.Length * metres
	force := scales.Stiffness * scales.Length * newtons
	switch unit {
	case "m":
		return length
	case "N":
		return force
	}
	return force * length / 2
}
