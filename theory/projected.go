package theory

import (
	"errors"
	"math"

	"snapscope/bifurcation"
	"snapscope/truss"
)

// Reasons for which a unit has no delay law.
var (
	ErrNoSnap   = errors.New("the unit does not snap")
	ErrDragged  = errors.New("the unit is dragged through its middle without a fold")
	ErrNotPlain = errors.New("the unit's fold is not a plain one: it is a pitchfork, or lies on a kink")
)

// Projected is the normal form at a fold of units with any masses and dampings. With m = ψ·M·ψ and
// c = ψ·C·ψ/Υ, the motion along ψ obeys m·y″ + Υ·c·y′ = 𝒜·rate·T + ℬ·y².
type Projected struct {
	// NormalForm has 𝒜/m and ℬ/m, so its laws hold at the damping that [Projected.Damping] gives.
	NormalForm
	Mass, Drag float64 // m and c

	perReach float64 // one over the [bifurcation.Jump.Reach]
}

// Project returns the normal form at the fold where a unit first snaps. Of that fold only Delta is set.
func Project(s *bifurcation.Sequence, unit int) (Projected, error) {
	c, snaps := s.Snap(unit)
	switch {
	case !snaps:
		return Projected{}, ErrNoSnap
	case !c.Fold:
		return Projected{}, ErrDragged
	case !(c.A*c.B > 0):
		return Projected{}, ErrNotPlain
	}
	jump, _ := s.Jump(unit)
	form := NormalForm{Fold: bifurcation.Fold{Delta: c.Delta}, A: c.A / jump.Mass, B: c.B / jump.Mass}
	p := Projected{NormalForm: form, Mass: jump.Mass, Drag: jump.Drag}
	if !math.IsInf(jump.Reach, 1) {
		p.perReach = 1 / jump.Reach
	}
	return p, nil
}

// Damping returns the damping of the normal form, for the rig's Υ.
func (p Projected) Damping(damping float64) float64 { return damping * (p.Drag / p.Mass) }

// Delay is [NormalForm.Delay] for the rig's Υ.
func (p Projected) Delay(law Law, damping, rate float64, c truss.Criterion) float64 {
	return p.NormalForm.Delay(law, p.Damping(damping), rate, c)
}

// Snap is [NormalForm.Snap] for the rig's Υ.
func (p Projected) Snap(law Law, damping, rate float64, c truss.Criterion) float64 {
	return p.NormalForm.Snap(law, p.Damping(damping), rate, c)
}

// Prefactor is [NormalForm.Prefactor] for the rig's Υ.
func (p Projected) Prefactor(delay, damping, rate float64) float64 {
	return p.NormalForm.Prefactor(delay, p.Damping(damping), rate)
}

// Applies is [NormalForm.Applies] for the rig's Υ. No law applies beside a pitchfork, where the normal form
// holds over a shorter way than the delay.
func (p Projected) Applies(law Law, damping, rate float64) bool {
	// These laws take the whole fall from the normal form, so they need more of it than the matched law does.
	const margin = 4
	return p.NormalForm.Applies(law, p.Damping(damping), rate) &&
		(p.perReach == 0 || p.reaches(margin*p.Delay(Uniform, damping, rate, truss.Zero)))
}

// reaches reports whether the normal form holds over a delay.
func (p Projected) reaches(delay float64) bool { return !(delay*p.perReach > 1) }

// CriticalRate is the function [CriticalRate] for this fold and another, at the rig's Υ.
func (p Projected) CriticalRate(other Projected, law Law, damping float64, c truss.Criterion) (float64, bool) {
	forms := [2]NormalForm{p.NormalForm, other.NormalForm}
	return criticalRate(forms, [2]float64{p.Damping(damping), other.Damping(damping)}, law, c)
}
