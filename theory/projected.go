package theory

import (
	"errors"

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

	_ struct{}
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
	var p Projected
	p.Mass, p.Drag = project(s.Rig, c.Moves)
	p.NormalForm = NormalForm{Fold: bifurcation.Fold{Delta: c.Delta}, A: c.A / p.Mass, B: c.B / p.Mass}
	return p, nil
}

// project returns m and c. The units that take no part count as if they were like those that do.
func project(r truss.Rig, moves []bifurcation.Move) (mass, drag float64) {
	length, x := 0.0, 0.0
	for k, move := range moves {
		square := move.Psi * move.Psi
		length += square
		drag += r.Units[move.Unit].Drag() * square
		if !r.Series {
			mass += r.Units[move.Unit].Inertia() * square
			continue
		}
		x += move.Psi
		next := len(r.Units)
		if k+1 < len(moves) {
			next = moves[k+1].Unit
		}
		for _, u := range r.Units[move.Unit:next] {
			mass += u.Inertia() * x * x
		}
	}
	return mass / length, drag / length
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

// Applies is [NormalForm.Applies] for the rig's Υ.
func (p Projected) Applies(law Law, damping, rate float64) bool {
	return p.NormalForm.Applies(law, p.Damping(damping), rate)
}

// CriticalRate is the function [CriticalRate] for this fold and another, at the rig's Υ.
func (p Projected) CriticalRate(other Projected, law Law, damping float64, c truss.Criterion) (float64, bool) {
	forms := [2]NormalForm{p.NormalForm, other.NormalForm}
	return criticalRate(forms, [2]float64{p.Damping(damping), other.Damping(damping)}, law, c)
}
