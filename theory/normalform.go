// Package theory predicts how far past a fold a released truss snaps. Near a fold
// the motion y along the null vector ψ obeys the normal form
//
//	y″ + Υ·y′ = 𝒜·rate·T + ℬ·y²,
//
// whose blow-up time gives the delay. [Law] selects which of its terms are kept,
// and [CriticalRate] finds where unequal delays reverse the order of two snaps.
// [Matched] adds the fall that follows, and so holds at any damping for either criterion.
// [Project] gives the normal form of a rig, whose masses and dampings may differ.
package theory

import (
	"math"

	"snapscope/bifurcation"
	"snapscope/truss"
)

// NormalForm is the local dynamics at a fold. A and B are positive where a stable
// state vanishes.
type NormalForm struct {
	bifurcation.Fold
	A float64 // 𝒜 = −ψ·∂G/∂Δ
	B float64 // ℬ = −½ ψ·∂²G/∂Y²[ψ, ψ]
}

// Reduce returns the normal form of the model at one of its folds.
func Reduce(m truss.Model, f bifurcation.Fold) NormalForm {
	n := NormalForm{Fold: f}
	for i, u := range m.At(f.Y, f.Delta).Units {
		psi := f.Psi[i]
		n.A -= psi * u.YD
		n.B -= psi * psi * psi * u.YYY / 2
	}
	return n
}

// AtSnap returns the normal form at the fold where the unit with index 0 or 1
// snaps in the quasi-static release.
func AtSnap(d *bifurcation.Diagram, unit int) (NormalForm, bool) {
	fold, ok := d.Snap(unit)
	if !ok {
		return NormalForm{}, false
	}
	n := Reduce(d.Model(), fold)
	return n, n.A*n.B > 0
}

// InSequence is [AtSnap] for any unit of an assembly. Of the form's fold only Delta
// is set. It reports false for a unit that is dragged through zero without a fold.
func InSequence(s *bifurcation.Sequence, unit int) (NormalForm, bool) {
	c, _ := s.Snap(unit)
	return NormalForm{Fold: bifurcation.Fold{Delta: c.Delta}, A: c.A, B: c.B}, c.A*c.B > 0
}

// Timescale returns T0 = (𝒜ℬ·rate)^(−1/5), the time that inertia needs to carry
// the truss through the fold. Υ·T0 ≪ 1 is underdamped and Υ·T0 ≫ 1 overdamped.
func (n NormalForm) Timescale(rate float64) float64 { return math.Pow(n.A*n.B*rate, -1.0/5) }
