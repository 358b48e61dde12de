package bifurcation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// Direction is the way in which the control moves.
type Direction string

// The two directions.
const (
	Rising  Direction = "rising"
	Falling Direction = "falling"
)

// Switch is a change of state while the control moves in one direction.
type Switch struct {
	Transition
	Direction Direction

	_ struct{}
}

// maxFolds is twice what the largest graph has, unless the laws ripple.
const maxFolds = 4 << MaxGraphUnits

// BothWays returns every change of state that slow motion to and fro within the control's range can
// reach from the start, sorted by From, To and Delta. The rig has at most [MaxGraphUnits] units. A
// jump that runs away once all units are down is a change too, and nothing leads on from it.
//
// Where the least difference between real parts would decide, it holds every way that they could go.
// So a symmetric rig has a symmetric graph.
func BothWays(ctx context.Context, r truss.Rig) ([]Switch, error) {
	if err := fitsGraph(len(r.Units)); err != nil {
		return nil, err
	}
	m, start, err := begin(ctx, r)
	if err != nil {
		return nil, err
	}
	e := exploration{w: newWalk(m, start, m.Delta0), edges: newGraph(m), forks: newGraph(m)}
	e.waiting = []landing{{start, m.Delta0}}
	for k := 0; k < len(e.waiting); k++ {
		if k > maxFolds {
			return nil, fmt.Errorf("%w: the rig has more than %d folds, which is too many for a graph", truss.ErrParameter, maxFolds)
		}
		for _, direction := range [...]Direction{Rising, Falling} {
			if err := e.follow(ctx, e.waiting[k], direction); err != nil {
				return nil, err
			}
		}
	}
	e.edges.addImages(m.Symmetries())
	return e.edges.sorted(), nil
}

// landing is a point of a stable branch.
type landing struct {
	y     []float64
	delta float64
}

// exploration follows each branch that it lands on to both of its ends.
type exploration struct {
	w       *walk
	waiting []landing
	edges   graph // with the jumps that change no state
	forks   graph // the branchings that were met, as edges from their state to itself
}

// follow walks from a landing to the next jump or branching.
func (e *exploration) follow(ctx context.Context, from landing, direction Direction) error {
	w := e.w
	limit := w.m.DeltaEnd
	if direction == Falling {
		limit = w.m.Delta0
	}
	if (direction == Rising) != (limit > from.delta) {
		return nil
	}
	w.at.Place(from.y, from.delta)
	state, fresh := w.m.Signs(from.y), false
	err := w.to(ctx, limit, func(changes []Change) bool {
		fresh = e.note(state, changes, direction)
		if w.fork != nil || len(changes) > 0 && changes[0].Fold {
			return false
		}
		state = w.m.Signs(w.at.Y)
		return true
	})
	fork := w.fork
	newFork := fork != nil && e.forks.add(Switch{Transition: Transition{state, state, fork.Delta}, Direction: direction})
	if err := e.land(fresh || newFork, err); err != nil || !newFork || !fork.Perfect {
		return err
	}
	return e.mirror(ctx, *fork, state, direction)
}

// mirror leaves a branching against its ψ.
func (e *exploration) mirror(ctx context.Context, fork equilibrium.Fold, state truss.Signs, direction Direction) error {
	floats.Scale(-1, fork.Psi)
	e.w.at.Place(fork.Y, fork.Delta)
	changes, err := e.w.leave(ctx, fork)
	e.note(state, changes, direction)
	return e.land(true, unresolved(err))
}

// land takes the error with which a walk ended. If it is in a fresh well, that is yet to be followed.
func (e *exploration) land(fresh bool, err error) error {
	if mechanism.Escaped(err) && e.w.allDown() {
		return nil
	}
	if fresh {
		e.waiting = append(e.waiting, landing{slices.Clone(e.w.at.Y), e.w.at.Delta})
	}
	return err
}

// note stores the changes of one step from a state, and reports whether that was a jump not yet known.
// A unit that is dragged through its middle comes back the same way.
func (e *exploration) note(state truss.Signs, changes []Change, direction Direction) bool {
	back := Falling
	if direction == Falling {
		back = Rising
	}
	from := state
	for k, c := range changes {
		state = c.After(state)
		if k+1 < len(changes) && math.Abs(changes[k+1].Delta-c.Delta) <= e.w.m.Simultaneous() {
			continue // drags that come together are one
		}
		added := e.edges.add(Switch{Transition: Transition{from, state, c.Delta}, Direction: direction})
		if c.Fold {
			return added
		}
		e.edges.add(Switch{Transition: Transition{state, from, c.Delta}, Direction: back})
		from = state
	}
	return false
}
