package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"math"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// MaxGraphUnits is the size of the largest assembly whose [Transitions] are listed.
// It has up to 4,096 states.
const MaxGraphUnits = 12

// Transition is an edge of the transition graph: at Delta, one state gives way to another.
type Transition struct {
	From, To truss.Signs
	Delta    float64
}

// Transitions returns every change of state on the quasi-static releases from every
// stable state at Δ0, sorted by From, To and Delta. The stable states are those into
// which the assembly descends from each choice of its units up or down.
func Transitions(ctx context.Context, a truss.Assembly, p truss.Potential) ([]Transition, error) {
	if err := errors.Join(a.Validate(), p.Validate()); err != nil {
		return nil, err
	}
	n := len(a.Units)
	if err := fitsGraph(n); err != nil {
		return nil, err
	}
	m, err := mechanism.New(ctx, a.Rig(p))
	if err != nil {
		return nil, err
	}
	if !bounded(m) {
		return nil, fmt.Errorf("%w at delta0 = %g", ErrQuartic, a.Delta0)
	}
	w := &walk{m: m, at: equilibrium.NewPoint(m)}
	edges := newGraph(m)
	relaxed := math.Sqrt(1 - a.Delta0*a.Delta0) // the height at which a unit's springs have their natural length
	for choice := range 1 << n {
		for unit := range n {
			w.at.Y[unit] = relaxed * float64(1-2*(choice>>unit&1))
		}
		w.at.Delta = a.Delta0
		if err := w.at.Descend(ctx); err != nil {
			return nil, unresolved(err)
		}
		if err := edges.addRelease(ctx, w); err != nil {
			return nil, err
		}
	}
	var all []Transition
	for _, edge := range edges.sorted() {
		all = append(all, edge.Transition)
	}
	return all, nil
}

func fitsGraph(units int) error {
	if units > MaxGraphUnits {
		return fmt.Errorf("%w: there are %d units, and the graph takes at most %d", truss.ErrParameter, units, MaxGraphUnits)
	}
	return nil
}

// addRelease adds the edges of a walk, until it meets one that is known: the rest is known too.
func (g graph) addRelease(ctx context.Context, w *walk) error {
	state := truss.SignsOf(w.at.Y)
	var open Switch // changes that come together make one edge, so it waits for the next
	err := w.toEnd(ctx, func(c Change) bool {
		if c.Delta-open.Delta > truss.Simultaneous {
			if open.From != open.To && !g.add(open) {
				return false
			}
			open = Switch{Transition: Transition{From: state, Delta: c.Delta}, Direction: Rising}
		}
		state = c.After(state)
		open.To = state
		return true
	})
	g.add(open)
	return err
}
