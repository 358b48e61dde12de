package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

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
func BothWays(ctx context.Context, r truss.Rig) ([]Switch, error) {
	if err := fitsGraph(len(r.Units)); err != nil {
		return nil, err
	}
	m, start, err := begin(ctx, r)
	if err != nil {
		return nil, err
	}
	e := exploration{w: newWalk(m, start, m.Delta0), known: map[truss.Signs][]Switch{}}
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
	var all []Switch
	for _, leaving := range e.known {
		all = append(all, slices.DeleteFunc(leaving, func(s Switch) bool { return s.From == s.To })...)
	}
	slices.SortFunc(all, func(a, b Switch) int {
		return cmp.Or(byStates(a.Transition, b.Transition), cmp.Compare(a.Direction, b.Direction))
	})
	return all, nil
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
	known   map[truss.Signs][]Switch // by From, with the jumps that change no state
}

func (e *exploration) follow(ctx context.Context, from landing, direction Direction) error {
	m, at := e.w.m, e.w.at
	limit, back := m.DeltaEnd, Falling
	if direction == Falling {
		limit, back = m.Delta0, Rising
	}
	if (direction == Rising) != (limit > from.delta) {
		return nil
	}
	at.Place(from.y, from.delta)
	state, fresh := m.Signs(from.y), false
	err := e.w.to(ctx, limit, func(changes []Change) bool {
		for k, c := range changes {
			from := state
			state = c.After(state)
			if k+1 < len(changes) && math.Abs(changes[k+1].Delta-c.Delta) <= m.Simultaneous() {
				changes[k+1].Down = append(changes[k+1].Down, c.Down...) // drags that come together are one
				changes[k+1].Up = append(changes[k+1].Up, c.Up...)
				state = from
				continue
			}
			added := e.add(Switch{Transition: Transition{from, state, c.Delta}, Direction: direction})
			if c.Fold {
				fresh = added
				return false
			}
			e.add(Switch{Transition: Transition{state, from, c.Delta}, Direction: back})
		}
		return true
	})
	if mechanism.Escaped(err) && e.w.allDown() {
		return nil
	}
	if fresh {
		e.waiting = append(e.waiting, landing{slices.Clone(at.Y), at.Delta})
	}
	return err
}

// add stores a switch, and reports false if it was known.
func (e *exploration) add(s Switch) bool {
	same := func(known Switch) bool {
		return known.To == s.To && known.Direction == s.Direction && math.Abs(known.Delta-s.Delta) <= e.w.m.Simultaneous()
	}
	if slices.ContainsFunc(e.known[s.From], same) {
		return false
	}
	e.known[s.From] = append(e.known[s.From], s)
	return true
}
