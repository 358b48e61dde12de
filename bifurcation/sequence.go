package bifurcation

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/tiling"
	"snapscope/truss"
)

// Change is a moment of a quasi-static release at which the assembly jumps, or a
// unit passes through zero. In a rig, read its middle for zero, and for below, the side
// on which it did not start.
type Change struct {
	Delta    float64
	Down, Up []int // the units that go below zero, and above it; a slight jump may have neither
	// Fold tells that a stable state ends here in a jump, of any [Kind]. Otherwise a unit is dragged
	// through zero by its neighbours, and the fields below are 0.
	Fold bool
	// 𝒜 = −ψ·∂G/∂Δ and ℬ = −½ ψ·∂²G/∂Y²[ψ, ψ], for the fold's null vector ψ. Both are 0 at a
	// [Pitchfork] or a [Kink].
	A, B float64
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

// Sequence is the quasi-static release of an assembly or a rig, from rest with all units up
// at Δ0 until all are down, or the control's range ends. Goroutines may share it.
type Sequence struct {
	Assembly  truss.Assembly // empty for a rig that has none
	Potential truss.Potential
	Changes   []Change // by growing Δ

	Rig     truss.Rig
	Start   []float64 // the y at rest at Δ0
	Middles []float64
	// Escape is the [truss.ErrRunaway] or [truss.ErrNoForce] that the rig met after every unit had
	// snapped, as a switch that pulls in does. The last jump then ends where that was found.
	Escape error
	// Branchings lists, by growing Δ, where the release could have gone another way. One with a jump is a change too.
	Branchings []Branching

	mechanism *mechanism.Mechanism
	snaps     []int     // for each unit, 1 + the index of the change in which it first goes down
	jumps     []Jump    // of that change
	start     []float64 // with the inner coordinates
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
	return FollowRig(ctx, a.Rig(p), progress)
}

// FollowRig is [Follow] for any rig. Past a fold it lands where the motion without inertia comes to
// rest. It leaves a pitchfork as a very slow motion would: of equal units the least damped goes first,
// and of those in series the last. It may also return the errors that [truss.ErrNoWell] is listed with.
func FollowRig(ctx context.Context, r truss.Rig, progress func(float64)) (*Sequence, error) {
	m, start, err := begin(ctx, r)
	if err != nil {
		return nil, err
	}
	n := len(m.Units)
	s := &Sequence{
		Potential: truss.Exact, Rig: r.Clone(), Start: start[:n:n], Middles: m.Middles[:n:n],
		mechanism: m, snaps: make([]int, n), start: start,
	}
	if a, ok := s.Rig.Assembly(); ok {
		s.Assembly = exact(a)
		if quartic(a.Units[0]) {
			s.Potential = truss.Quartic
		}
	}
	released, tiled := followTiles(ctx, m, progress)
	if !tiled {
		if released, err = followGroups(ctx, m, start, progress); err != nil {
			return nil, err
		}
	}
	s.Changes, s.Branchings, s.Escape, s.jumps = released.changes, released.branchings, released.escape, released.jumps
	slices.SortStableFunc(s.Changes, byDelta)
	slices.SortStableFunc(s.Branchings, func(a, b Branching) int { return cmp.Compare(a.Delta, b.Delta) })
	for k, c := range slices.Backward(s.Changes) {
		for _, unit := range c.Down {
			s.snaps[unit] = k + 1
		}
	}
	return s, nil
}

// released is the changes of one group after another.
type released struct {
	changes    []Change
	branchings []Branching
	jumps      []Jump // of each unit's first snap
	escape     error
}

func followGroups(ctx context.Context, m *mechanism.Mechanism, start []float64, progress func(float64)) (released, error) {
	all := released{jumps: make([]Jump, len(m.Units))}
	down := 0
	for _, g := range tiling.Groups(m) {
		snapped := map[int]bool{}
		w := newWalk(g.Mechanism, mechanism.Pick(start, m.CoordinatesOf(g.Members)), m.Delta0)
		err := w.toEnd(ctx, func(c Change) bool {
			c.renumber(g.Members)
			if c.Fold {
				w.jump.renumber(g.Members)
			}
			all.changes = append(all.changes, c)
			for _, unit := range c.Down {
				if !snapped[unit] {
					all.jumps[unit] = w.jump
				}
				snapped[unit] = true
			}
			down += len(c.Down) - len(c.Up)
			if progress != nil {
				progress(float64(down) / float64(len(m.Units)))
			}
			return true
		})
		for _, b := range w.branchings {
			b.renumber(g.Members)
			all.branchings = append(all.branchings, b)
		}
		if mechanism.Escaped(err) && len(snapped) == len(g.Members) {
			all.escape = err
		} else if err != nil {
			return released{}, err
		}
	}
	return all, nil
}

// Signs names the state at y.
func (s *Sequence) Signs(y []float64) truss.Signs { return s.mechanism.Signs(y) }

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

// Snap returns the change in which the unit with the given index first goes down. A nil sequence has none.
func (s *Sequence) Snap(unit int) (Change, bool) {
	if s == nil || s.snaps[unit] == 0 {
		return Change{}, false
	}
	return s.Changes[s.snaps[unit]-1], true
}

// Order returns the order in which the units first go down. It is nil unless all do.
func (s *Sequence) Order() truss.Order {
	if s == nil {
		return nil
	}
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
