package bifurcation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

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
	w := &walk{m, equilibrium.NewPoint(m)}
	edges := graph{}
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
	for _, leaving := range edges {
		all = append(all, leaving...)
	}
	slices.SortFunc(all, byStates)
	return all, nil
}

func byStates(a, b Transition) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Delta, b.Delta))
}

func fitsGraph(units int) error {
	if units > MaxGraphUnits {
		return fmt.Errorf("%w: there are %d units, and the graph takes at most %d", truss.ErrParameter, units, MaxGraphUnits)
	}
	return nil
}

// graph holds the edges that leave each state.
type graph map[truss.Signs][]Transition

// addRelease adds the edges of a walk, until it meets one that is known: the rest is known too.
func (g graph) addRelease(ctx context.Context, w *walk) error {
	state := truss.SignsOf(w.at.Y)
	var open Transition // changes that come together make one edge, so it waits for the next
	err := w.toEnd(ctx, func(c Change) bool {
		if c.Delta-open.Delta > truss.Simultaneous {
			if !g.add(open) {
				return false
			}
			open = Transition{From: state, Delta: c.Delta}
		}
		state = c.After(state)
		open.To = state
		return true
	})
	g.add(open)
	return err
}

// add stores an edge that changes the state, and reports false if it was known.
func (g graph) add(t Transition) bool {
	if t.From == t.To {
		return true
	}
	same := func(known Transition) bool {
		return known.To == t.To && math.Abs(known.Delta-t.Delta) <= truss.Simultaneous
	}
	if slices.ContainsFunc(g[t.From], same) {
		return false
	}
	g[t.From] = append(g[t.From], t)
	return true
}
