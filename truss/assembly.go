package truss

import (
	"fmt"
	"slices"
)

// The size of the largest assembly. MaxSprings lets 100 units be joined in every pair.
const (
	MaxUnits   = 1000
	MaxSprings = 5000
)

// Assembly is any number of units between the same walls, all with the same mass
// and damping. Its energy is that of its units plus ½·K12·Σ weight·(Yi − Yj)².
type Assembly struct {
	Units   []Unit // 1 to [MaxUnits]; Ks and Kt are positive, and Alpha is in [−0.5, 0)
	Springs []Spring
	K12     float64 // scales every spring, ≥ 0
	Delta0  float64 // separation at the start, in (0, 1)
}

// Spring couples the heights of two units.
type Spring struct {
	Between [2]int  // indices into the units
	Weight  float64 // its stiffness over K12; only in a [Rig] may it be negative
}

// Chain returns springs of weight 1 that join each of n units to the next.
func Chain(n int) (springs []Spring) {
	for i := 1; i < n; i++ {
		springs = append(springs, Spring{[2]int{i - 1, i}, 1})
	}
	return springs
}

// Ring returns a [Chain] whose ends are joined too. A ring of two has one spring.
func Ring(n int) []Spring {
	if n < 3 {
		return Chain(n)
	}
	return append(Chain(n), Spring{[2]int{0, n - 1}, 1})
}

// AllPairs returns springs of weight 1 that join each of n units to every other.
func AllPairs(n int) (springs []Spring) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			springs = append(springs, Spring{[2]int{i, j}, 1})
		}
	}
	return springs
}

// Assembly returns the two-unit truss as an assembly.
func (s Structure) Assembly() Assembly {
	units := s.Model(Exact).Units
	return Assembly{Units: units[:], Springs: Chain(2), K12: s.K12, Delta0: s.Delta0}
}

// Structure returns the paper's truss that the assembly is, if it has two units and
// the Ks of the first is 1. The structure's K12 includes the weights of the springs.
func (a Assembly) Structure() (Structure, bool) {
	if len(a.Units) != 2 || a.Units[0].Ks != 1 {
		return Structure{}, false
	}
	weight := 0.0
	for _, s := range a.Springs {
		weight += s.Weight
	}
	first, second := a.Units[0], a.Units[1]
	return Structure{
		K12: a.K12 * weight, K2s: second.Ks, K1t: first.Kt, K2t: second.Kt,
		Alpha1: first.Alpha, Alpha2: second.Alpha, Delta0: a.Delta0,
	}, true
}

// Clone returns a copy that shares no memory with a.
func (a Assembly) Clone() Assembly {
	a.Units, a.Springs = slices.Clone(a.Units), slices.Clone(a.Springs)
	return a
}

// Energy returns 𝒰 in the form p, for one height to each unit.
func (a Assembly) Energy(p Potential, y []float64, delta float64) (energy float64) {
	for i, u := range a.Units {
		energy += u.In(p).Energy(y[i], delta)
	}
	for _, s := range a.Springs {
		stretch := y[s.Between[0]] - y[s.Between[1]]
		energy += a.K12 * s.Weight * stretch * stretch / 2
	}
	return energy
}

// Validate returns an [ErrParameter] that names the first field out of range.
func (a Assembly) Validate() error {
	if err := validateJoints(len(a.Units), a.Springs); err != nil {
		return err
	}
	for i, u := range a.Units {
		if err := u.validate(); err != nil {
			return inUnit(i, err)
		}
	}
	for k, s := range a.Springs {
		if err := firstInvalid(notNegative("Weight", s.Weight)); err != nil {
			return fmt.Errorf("in Springs[%d]: %w", k, err)
		}
	}
	return firstInvalid(notNegative("K12", a.K12), start(a.Delta0))
}

func (u Unit) validate() error {
	return firstInvalid(positive("Ks", u.Ks), positive("Kt", u.Kt), angle("Alpha", u.Alpha))
}

// validateJoints checks the number of units, and the springs between them.
func validateJoints(n int, springs []Spring) error {
	if n < 1 || n > MaxUnits {
		return fmt.Errorf("%w: there are %d units, and must be 1 to %d", ErrParameter, n, MaxUnits)
	}
	if len(springs) > MaxSprings {
		return fmt.Errorf("%w: there are %d springs, and must be at most %d", ErrParameter, len(springs), MaxSprings)
	}
	for k, s := range springs {
		i, j := s.Between[0], s.Between[1]
		if i == j || min(i, j) < 0 || max(i, j) >= n {
			return fmt.Errorf("in Springs[%d]: %w: Between is %v, and must be two indices from 0 to %d",
				k, ErrParameter, s.Between, n-1)
		}
		if err := firstInvalid(finite("Weight", s.Weight)); err != nil {
			return fmt.Errorf("in Springs[%d]: %w", k, err)
		}
	}
	return nil
}
