package bifurcation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/tiling"
	"snapscope/truss"
)

// Change is a moment of a quasi-static release at which the assembly jumps, or a
// unit passes through zero.
type Change struct {
	Delta    float64
	Down, Up []int // the units that go below zero, and above it; a slight jump may have neither
	// Fold tells that a stable state vanishes here. Otherwise a unit is dragged through
	// zero by its neighbours, and the fields below are 0.
	Fold bool
	A, B float64 // 𝒜 = −ψ·∂G/∂Δ and ℬ = −½ ψ·∂²G/∂Y²[ψ, ψ], for the fold's null vector ψ
	Drop float64 // the energy that the jump gives up
	// Moves lists, by index, the units that take part in the jump. The rest of a long chain stays put.
	Moves []Move
}

func byDelta(a, b Change) int { return cmp.Compare(a.Delta, b.Delta) }

// Move is one unit's part in a jump.
type Move struct {
	Unit     int
	From, To float64 // its height at the fold, and in the new well
	Psi      float64 // its entry of ψ
	Rise     float64 // dY/dΔ in the new well
}

// Sequence is the quasi-static release of an assembly, from rest with all units up
// at Δ0 until all are down. Goroutines may share it.
type Sequence struct {
	Assembly  truss.Assembly
	Potential truss.Potential
	Changes   []Change // by growing Δ

	snaps []int // for each unit, 1 + the index of the change in which it first goes down
}

// Follow returns the quasi-static release: it follows the stable branch to its fold,
// descends, and repeats. Groups of units that no spring joins are followed apart, so
// each has its own folds. If progress is not nil, it is told roughly what share of the units is down.
//
// It returns [ErrNoStateA] or [ErrQuartic] if the units cannot all rest above zero at Δ0.
func Follow(ctx context.Context, a truss.Assembly, p truss.Potential, progress func(float64)) (*Sequence, error) {
	if err := errors.Join(a.Validate(), p.Validate()); err != nil {
		return nil, err
	}
	s := &Sequence{Assembly: a.Clone(), Potential: p, snaps: make([]int, len(a.Units))}
	var tiled bool
	var err error
	s.Changes, tiled = followTiles(ctx, a, p, progress)
	if !tiled {
		s.Changes, err = followGroups(ctx, a, p, progress)
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.Changes, byDelta)
	for k, c := range slices.Backward(s.Changes) {
		for _, unit := range c.Down {
			s.snaps[unit] = k + 1
		}
	}
	return s, nil
}

// followGroups returns the changes of one group after another.
func followGroups(ctx context.Context, a truss.Assembly, p truss.Potential, progress func(float64)) ([]Change, error) {
	var changes []Change
	down := 0
	for _, g := range tiling.Groups(a) {
		w, up, err := newWalk(ctx, g.Assembly, p)
		if err != nil {
			return nil, err
		}
		if !up {
			return nil, noStart(ctx, a)
		}
		err = w.toEnd(ctx, func(c Change) bool {
			c.renumber(g.Members)
			changes = append(changes, c)
			down += len(c.Down) - len(c.Up)
			if progress != nil {
				progress(float64(down) / float64(len(a.Units)))
			}
			return true
		})
		if err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// renumber turns the change's indices, in place, from those of a part into those of the whole.
func (c Change) renumber(members []int) {
	for _, units := range [...][]int{c.Down, c.Up} {
		for k, unit := range units {
			units[k] = members[unit]
		}
	}
	for k, move := range c.Moves {
		c.Moves[k].Unit = members[move.Unit]
	}
}

// Snap returns the change in which the unit with the given index first goes down.
func (s *Sequence) Snap(unit int) (Change, bool) {
	if k := s.snaps[unit]; k > 0 {
		return s.Changes[k-1], true
	}
	return Change{}, false
}

// Order returns the order in which the units first go down. It is nil unless all do.
func (s *Sequence) Order() truss.Order {
	deltas := make([]float64, len(s.snaps))
	for unit := range deltas {
		c, ok := s.Snap(unit)
		if !ok {
			return nil
		}
		deltas[unit] = c.Delta
	}
	return truss.OrderOf(deltas)
}

// newWalk starts a quasi-static release with all units up, if they can rest there.
func newWalk(ctx context.Context, a truss.Assembly, p truss.Potential) (w *walk, up bool, err error) {
	energy := equilibrium.NewEnergy(a, p)
	w = &walk{energy: energy, at: energy.NewPoint()}
	if bounded(a, p) {
		up, err = w.at.Top(ctx, a.Delta0)
	}
	return w, up, unresolved(err)
}

// noStart tells why an assembly cannot start with all units up.
func noStart(ctx context.Context, a truss.Assembly) error {
	cause := ErrNoStateA
	if _, up, _ := newWalk(ctx, a, truss.Exact); up {
		cause = ErrQuartic
	}
	return fmt.Errorf("%w at delta0 = %g", cause, a.Delta0)
}

// bounded reports whether the energy has a lower bound at Δ0, and so at every later separation.
func bounded(a truss.Assembly, p truss.Potential) bool {
	return p == truss.Exact || !slices.ContainsFunc(a.Units, func(u truss.Unit) bool {
		return u.Expansion(a.Delta0)[4] <= 0
	})
}

// unresolved gives a lost well the name under which callers know it.
func unresolved(err error) error {
	if errors.Is(err, equilibrium.ErrLost) {
		return ErrUnresolved
	}
	return err
}
