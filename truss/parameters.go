package truss

import (
	"errors"
	"fmt"
	"math"

	"snapscope/internal/numeric/bounds"
)

// DeltaEnd is the separation at which every analysis stops.
const DeltaEnd = 1.5

// ErrParameter reports a parameter for which the model has no meaning.
var ErrParameter = errors.New("invalid parameter")

// Structure holds the parameters on which the statics depend. Stiffnesses are
// relative to the stretching springs of unit 1.
type Structure struct {
	K12    float64 // coupling spring, ≥ 0
	K2s    float64 // stretching springs of unit 2, > 0
	K1t    float64 // torsional springs of unit 1, > 0
	K2t    float64 // torsional springs of unit 2, > 0
	Alpha1 float64 // stress-free angle of unit 1 in radians, in [−0.5, 0)
	Alpha2 float64 // stress-free angle of unit 2 in radians, in [−0.5, 0)
	Delta0 float64 // separation at the start, in (0, 1)
}

// Release is a structure whose walls part as Δ = Δ0 + Rate·T.
type Release struct {
	Structure
	Damping float64 // Υ, ≥ 0
	Rate    float64 // dΔ/dT, > 0
}

// Validate returns an [ErrParameter] that names the first field out of range.
func (s Structure) Validate() error {
	return firstInvalid(
		notNegative("K12", s.K12), positive("K2s", s.K2s), positive("K1t", s.K1t), positive("K2t", s.K2t),
		angle("Alpha1", s.Alpha1), angle("Alpha2", s.Alpha2), start(s.Delta0),
	)
}

// Validate returns an [ErrParameter] that names the first field out of range.
func (r Release) Validate() error {
	if err := r.Structure.Validate(); err != nil {
		return err
	}
	return firstInvalid(notNegative("Damping", r.Damping), positive("Rate", r.Rate))
}

type condition struct {
	name  string
	value float64
	holds bool
	want  string
}

func positive(name string, x float64) condition { return condition{name, x, x > 0, "positive"} }

func notNegative(name string, x float64) condition { return condition{name, x, x >= 0, "at least 0"} }

func finite(name string, x float64) condition { return condition{name, x, !math.IsNaN(x), "a number"} }

func angle(name string, x float64) condition {
	return condition{name, x, x >= -0.5 && x < 0, "in [-0.5, 0)"}
}

func start(x float64) condition { return condition{"Delta0", x, x > 0 && x < 1, "in (0, 1)"} }

func firstInvalid(conditions ...condition) error {
	for _, c := range conditions {
		if !c.holds || math.IsInf(c.value, 0) {
			return fmt.Errorf("%w: %w", ErrParameter, &bounds.Error{Field: c.name, Value: c.value, Want: c.want})
		}
	}
	return nil
}

// inUnit places the error of the unit with an index.
func inUnit(i int, err error) error {
	if outside, ok := errors.AsType[*bounds.Error](err); ok {
		outside.Unit = i + 1
	}
	return fmt.Errorf("in Units[%d]: %w", i, err)
}

// Paper returns the paper's example, at the slowest of its three rates.
func Paper() Release {
	return Release{
		Structure: Structure{K12: 0.002, K2s: 20, K1t: 0.1, K2t: 2, Alpha1: -0.04, Alpha2: -0.01, Delta0: 0.5},
		Damping:   0.2,
		Rate:      1e-4,
	}
}

// Overdamped returns the paper's structure at Υ = 10. The paper gives no
// damping for its overdamped figures.
func Overdamped() Release {
	return Release{Structure: Paper().Structure, Damping: 10, Rate: 1e-5}
}

// ThreePathways returns a structure, not from the paper, in which the coupling
// alone selects each of the three quasi-static pathways.
func ThreePathways() Release {
	return Release{
		Structure: Structure{K12: 1e-4, K2s: 0.01, K1t: 0.154, K2t: 0.0006, Alpha1: -0.0001, Alpha2: -0.3, Delta0: 0.5},
		Damping:   0.2,
		Rate:      1e-7,
	}
}
