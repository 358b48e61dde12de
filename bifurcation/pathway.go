package bifurcation

import (
	"context"
	"math"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/tiling"
	"snapscope/truss"
)

// settled is how far beyond a fold the state in which it lands is named. Beside a cusp
// the jump is too short to change a sign, but the branch then plunges through zero.
const settled = 1e-7

// Fold is a saddle-node bifurcation, at which one eigenvalue of 𝒦 vanishes.
type Fold struct {
	Y     [2]float64
	Delta float64
	// Psi is the unit null vector ψ of 𝒦, oriented so that growing Δ pushes the
	// truss along it. Where a stable state vanishes, the truss leaves this way.
	Psi [2]float64
}

// Pathway names the states in which two units land. A unit that is dragged through zero is still on
// the branch of A, so if one jump then takes both down, that is AD. It is empty for any other number
// of units, and unless both snap.
func (s *Sequence) Pathway() truss.Pathway {
	if len(s.snaps) != 2 || s.Order() == nil {
		return ""
	}
	state := truss.A.Signs()
	landed := math.Inf(-1) // the Δ at which the last jump has settled
	for _, c := range s.Changes {
		name, _ := state.State()
		if c.Delta > landed && !math.IsInf(landed, 0) {
			if through := truss.Through(name); through != truss.AD {
				return through
			}
			landed = math.Inf(-1)
		}
		if c.Fold {
			landed = c.Delta + settled*s.mechanism.Span
		}
		state = c.After(state)
	}
	return truss.AD
}

// Fold returns the fold at which one of two units snaps, with both heights and the null vector.
// It reports false for a unit that is dragged through zero, and for any other number of units.
func (s *Sequence) Fold(unit int) (Fold, bool) {
	c, _ := s.Snap(unit)
	if len(s.snaps) != 2 || !c.Fold {
		return Fold{}, false
	}
	fold := Fold{Delta: c.Delta}
	if len(c.Moves) == 1 {
		fold.Y[1-unit] = s.loneHeight(1-unit, c.Delta)
	}
	for _, move := range c.Moves {
		fold.Y[move.Unit] = move.From
		fold.Psi[move.Unit] = move.Psi
	}
	return fold, true
}

// loneHeight returns the height of a unit that no spring joins, just before delta.
func (s *Sequence) loneHeight(unit int, delta float64) float64 {
	m := s.mechanism
	if c, _ := s.Snap(unit); c.Fold && math.Abs(c.Delta-delta) < m.Simultaneous() {
		return c.Moves[0].From
	}
	w := newWalk(tiling.Groups(m)[unit].Mechanism, mechanism.Pick(s.start, m.CoordinatesOf([]int{unit})), m.Delta0)
	_ = w.to(context.Background(), delta, func([]Change) bool { return true }) // the release has been this way
	return w.at.Y[0]
}
