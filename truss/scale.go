package truss

import "math"

// Scale holds the three dimensional quantities, all positive and in SI units,
// by which the paper makes the others dimensionless. Each method returns the SI
// value of a dimensionless 1: multiply by it to get SI units, divide to leave them.
type Scale struct {
	L0  float64 // natural length of the springs, m
	M   float64 // each mass, kg
	K1s float64 // stretching stiffness of unit 1, N/m
}

// Length returns the unit of Y and Δ, in m.
func (s Scale) Length() float64 { return s.L0 }

// Time returns the unit of T, in s.
func (s Scale) Time() float64 { return math.Sqrt(s.M / s.K1s) }

// Speed returns the unit of the release rate, in m/s.
func (s Scale) Speed() float64 { return s.L0 / s.Time() }

// Damping returns the unit of Υ, in N·s/m.
func (s Scale) Damping() float64 { return math.Sqrt(s.K1s * s.M) }

// Stiffness returns the unit of K2s and K12, in N/m.
func (s Scale) Stiffness() float64 { return s.K1s }

// Torsion returns the unit of K1t and K2t, in N·m/rad.
func (s Scale) Torsion() float64 { return s.K1s * s.L0 * s.L0 }
