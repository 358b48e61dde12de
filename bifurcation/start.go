package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/pair"
	"snapscope/truss"
)

// Reasons for which valid parameters have no answer.
var (
	// ErrNoStateA reports that the truss cannot rest inverted at Δ0.
	ErrNoStateA = errors.New("state A does not exist")
	// ErrQuartic reports that the quartic expansion fails where the exact potential works.
	ErrQuartic = errors.New("the quartic potential has no minimum for state A")
)

// ErrUnresolved reports statics that the continuation could not complete.
var ErrUnresolved = pair.ErrUnresolved

// begin returns the mechanism of a rig, and where it rests at Δ0.
func begin(ctx context.Context, r truss.Rig) (*mechanism.Mechanism, []float64, error) {
	m, err := mechanism.New(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	var start []float64
	err = equilibrium.ErrNotUp
	if bounded(m) {
		start, err = equilibrium.Start(ctx, m)
	}
	if errors.Is(err, equilibrium.ErrNotUp) {
		return nil, nil, fmt.Errorf("%w at delta0 = %g", whyNotUp(ctx, r), r.Delta0)
	}
	return m, start, unresolved(err)
}

// whyNotUp tells why trusses cannot start with all units up.
func whyNotUp(ctx context.Context, r truss.Rig) error {
	if a, _ := r.Assembly(); slices.ContainsFunc(a.Units, quartic) {
		if _, _, err := begin(ctx, a.Rig(truss.Exact)); err == nil {
			return ErrQuartic
		}
	}
	return ErrNoStateA
}

func quartic(u truss.Unit) bool { return u == u.In(truss.Quartic) }

// exact returns a copy of the assembly whose units are as they start out.
func exact(a truss.Assembly) truss.Assembly {
	a = a.Clone()
	for i, u := range a.Units {
		a.Units[i] = u.In(truss.Exact)
	}
	return a
}

// bounded reports whether the energy of any trusses has a lower bound at Δ0, and so at every later separation.
func bounded(m *mechanism.Mechanism) bool {
	return !m.Monotone || !slices.ContainsFunc(m.Units, func(u mechanism.Unit) bool {
		t, _ := u.Law.(truss.Unit)
		return quartic(t) && t.Expansion(m.Delta0)[4] <= 0
	})
}

// unresolved gives a lost well the name under which callers know it.
func unresolved(err error) error {
	if errors.Is(err, equilibrium.ErrLost) {
		return ErrUnresolved
	}
	return err
}
