package truss

import "fmt"

// State names a configuration by the signs of Y1 and Y2.
type State string

// The four states.
const (
	A State = "A" // both units inverted: Y1 > 0, Y2 > 0
	B State = "B" // unit 1 has snapped
	C State = "C" // unit 2 has snapped
	D State = "D" // both units natural: Y1 < 0, Y2 < 0
)

// StateOf returns the state of the configuration y.
func StateOf(y [2]float64) State {
	switch {
	case y[0] < 0 && y[1] < 0:
		return D
	case y[0] < 0:
		return B
	case y[1] < 0:
		return C
	}
	return A
}

// Snapped reports whether the unit with index 0 or 1 is below zero in s.
func (s State) Snapped(unit int) bool { return s == D || s == Mixed(unit) }

// Mixed returns the state in which only the unit with index 0 or 1 has snapped.
func Mixed(unit int) State {
	if unit == 0 {
		return B
	}
	return C
}

// Pathway is the sequence of states from A to D. It is empty for a release that
// does not get there.
type Pathway string

// The three pathways.
const (
	ABD Pathway = "ABD"
	AD  Pathway = "AD"
	ACD Pathway = "ACD"
)

// Through returns the pathway that rests in s, which is [AD] unless s is mixed.
func Through(s State) Pathway {
	switch s {
	case B:
		return ABD
	case C:
		return ACD
	default:
		return AD
	}
}

// Criterion says which event counts as a unit's snap.
type Criterion string

// The two criteria.
const (
	Min  Criterion = "min"  // the first minimum of Y after it crosses zero: the paper's Δ_snap
	Zero Criterion = "zero" // the first crossing of Y = 0
)

// Validate returns an [ErrParameter] unless c is [Min] or [Zero].
func (c Criterion) Validate() error { return oneOf("criterion", c, Min, Zero) }

// Potential selects the form of the energy.
type Potential string

// The two potentials.
const (
	Quartic Potential = "quartic" // the paper's expansion to fourth order in Y
	Exact   Potential = "exact"
)

// Validate returns an [ErrParameter] unless p is [Quartic] or [Exact].
func (p Potential) Validate() error { return oneOf("potential", p, Quartic, Exact) }

func oneOf[T ~string](name string, got, a, b T) error {
	if got != a && got != b {
		return fmt.Errorf("%w: %s is %q, and must be %s or %s", ErrParameter, name, got, a, b)
	}
	return nil
}
