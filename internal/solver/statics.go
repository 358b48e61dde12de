package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Statics holds what all releases and drives of one structure share.
type Statics struct {
	Assembly *sim.AssemblySolver
	Sequence *bifurcation.Sequence // of the chosen potential
	Exact    *bifurcation.Sequence
	Forms    []*theory.NormalForm // at each unit's snap in the chosen potential; nil if it has no fold

	// These are nil unless there are two units.
	Diagram *bifurcation.Diagram // of the chosen potential
	Sim     *sim.Solver

	structure setup.Structure
}

// ErrNotPair reports a result that exists for two units only.
var ErrNotPair = errors.New("this is for two units")

// pairOf returns the paper's truss that s is.
func pairOf(s setup.Structure) (truss.Structure, error) {
	pair, ok := s.Pair()
	if !ok {
		return pair, fmt.Errorf("%w, and the assembly has %s", ErrNotPair, s.Size())
	}
	return pair, nil
}

// NewStatics solves the statics of s under both the exact and the chosen potential.
func NewStatics(ctx context.Context, s setup.Structure, p truss.Potential) (*Statics, error) {
	assembly := s.Assembly()
	solver, err := sim.NewAssembly(assembly)
	if err != nil {
		return nil, err
	}
	statics := &Statics{Assembly: solver, structure: s}
	statics.Exact, err = bifurcation.Follow(ctx, assembly, truss.Exact, nil)
	statics.Sequence = statics.Exact
	if err == nil && p != truss.Exact {
		statics.Sequence, err = bifurcation.Follow(ctx, assembly, p, nil)
	}
	if pair, ok := solver.Pair(); ok && err == nil {
		statics.Sim, statics.Diagram = pair, pair.Statics()
		if p != truss.Exact {
			statics.Diagram, err = Analyse(s, p)
		}
	}
	if err != nil {
		return nil, err
	}
	statics.Forms = make([]*theory.NormalForm, s.Units())
	for unit := range statics.Forms {
		if form, ok := formAt(statics.Diagram, statics.Sequence, unit); ok {
			statics.Forms[unit] = &form
		}
	}
	return statics, nil
}

// formAt prefers a diagram, whose forms also hold the heights and the null vector.
func formAt(d *bifurcation.Diagram, s *bifurcation.Sequence, unit int) (theory.NormalForm, bool) {
	if d != nil {
		return theory.AtSnap(d, unit)
	}
	return theory.InSequence(s, unit)
}

// Statics is [NewStatics] through the cache.
func (e *Engine) Statics(ctx context.Context, s setup.Structure, p truss.Potential) (*Statics, error) {
	return e.statics.get(staticsKey{s, p}, func() (*Statics, int, error) {
		const diagramBytes, unitBytes, springBytes = 128 * kilobyte, 600, 150
		statics, err := NewStatics(ctx, s, p)
		if err != nil || statics.Diagram != nil {
			return statics, diagramBytes, err
		}
		return statics, kilobyte + unitBytes*s.Units() + springBytes*len(statics.Exact.Assembly.Springs), nil
	})
}

func (s *Statics) key() staticsKey { return staticsKey{s.structure, s.Sequence.Potential} }

// Units returns the number of units.
func (s *Statics) Units() int { return len(s.Forms) }

// ExactForm returns the normal form at a unit's snap in the exact potential, which the motion obeys.
func (s *Statics) ExactForm(unit int) (theory.NormalForm, bool) {
	if s.Sim != nil {
		return formAt(s.Sim.Statics(), nil, unit)
	}
	return formAt(nil, s.Exact, unit)
}

// Delay returns how far past its exact fold a unit snapped.
func (s *Statics) Delay(o sim.Outcome, unit int, c truss.Criterion) (delay float64, ok bool) {
	form, folds := s.ExactForm(unit)
	if !folds || unit >= len(o.Units) || !o.Units[unit].By(c).Happened {
		return 0, false
	}
	return o.Units[unit].By(c).Delta - form.Delta, true
}

// Applies reports whether a law's limit holds at the folds of all units.
func (s *Statics) Applies(law theory.Law, damping, rate float64) bool {
	outside := func(f *theory.NormalForm) bool { return f != nil && !f.Applies(law, damping, rate) }
	return !slices.ContainsFunc(s.Forms, outside)
}

// Critical holds the rates at which the snapping order reverses. Where it never
// does, the rate is 0.
type Critical struct {
	Laws      [3]float64 // in the order of [theory.Laws]
	Simulated float64
}

// Critical computes the critical rate in each way. The laws' rates are valid even
// if the simulation fails.
func (s *Statics) Critical(ctx context.Context, damping float64, c truss.Criterion) (rates Critical, err error) {
	if _, err := pairOf(s.structure); err != nil {
		return rates, err
	}
	if s.Forms[0] != nil && s.Forms[1] != nil {
		forms := [2]theory.NormalForm{*s.Forms[0], *s.Forms[1]}
		for i, law := range theory.Laws() {
			rates.Laws[i], _ = theory.CriticalRate(forms, law, damping, c)
		}
	}
	rates.Simulated, _, err = s.Sim.CriticalRate(ctx, damping, c)
	return rates, err
}
