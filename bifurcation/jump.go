package bifurcation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/equilibrium"
)

// Jump tells more of a [Change] in which a stable state ends.
type Jump struct {
	Kind Kind
	// Mass and Drag are ψ·M·ψ and ψ·C·ψ/Υ, which the motion along ψ has.
	Mass, Drag float64
	// Reach is the distance in Δ before the fold over which the branch is still the normal form's parabola. That is
	// very short where a slight flaw has made a fold of a pitchfork. It is measured only in a rig with arches, and
	// is otherwise +Inf.
	Reach float64
	// Inner continues the change's Moves with the inner coordinates of those units, if all that are joined are listed.
	Inner []Move

	_ struct{}
}

// parabolic is the share by which a branch may depart from its fold's parabola, within the [Jump.Reach].
const parabolic = 0.25

// describe returns the jump from the fold that the walk has just met.
func (w *walk) describe(fold equilibrium.Fold) Jump {
	gauge, length := w.at.Gauge(), floats.Dot(fold.Psi, fold.Psi)
	j := Jump{Kind: Kind(fold.Kind), Mass: 1, Drag: 1, Reach: math.Inf(1)}
	if !w.m.IdentityMass {
		j.Mass, j.Drag = 2*gauge.Kinetic(fold.Psi)/length, gauge.Dissipation(fold.Psi)/length
	}
	if w.m.Bodies != nil {
		j.Reach = w.reach(fold)
	}
	w.approach = w.approach[:0]
	return j
}

// reach goes back along the branch for as long as it lies √(𝒜·gap/ℬ) from the fold.
func (w *walk) reach(fold equilibrium.Fold) (reach float64) {
	for _, point := range slices.Backward(w.approach) {
		gap := math.Abs(fold.Delta - point.delta)
		way := floats.Dot(fold.Psi, fold.Y) - floats.Dot(fold.Psi, point.y)
		if gap > w.m.Simultaneous() && !(math.Abs(way/math.Sqrt(fold.A*gap/fold.B)-1) < parabolic) {
			break
		}
		reach = gap
	}
	return reach
}

// renumber turns the indices, in place, from those of a part into those of the whole.
func (j Jump) renumber(members []int) {
	for k, move := range j.Inner {
		j.Inner[k].Unit = members[move.Unit]
	}
}

// Jump returns the jump in which a unit first goes down, if there is one.
func (s *Sequence) Jump(unit int) (Jump, bool) {
	if c, _ := s.Snap(unit); !c.Fold {
		return Jump{}, false
	}
	return s.jumps[unit], true
}

// Kind returns that of a unit's [Sequence.Jump]. It is empty if there is none.
func (s *Sequence) Kind(unit int) Kind {
	jump, _ := s.Jump(unit)
	return jump.Kind
}
