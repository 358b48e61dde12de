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

// Statics holds what all releases of one structure share.
type Statics struct {
	Diagram *bifurcation.Diagram // of the chosen potential
	Sim     *sim.Solver
	Forms   [2]*theory.NormalForm // at each unit's snap in Diagram; nil if it has none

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
func NewStatics(s setup.Structure, p truss.Potential) (*Statics, error) {
	pair, err := pairOf(s)
	if err != nil {
		return nil, err
	}
	solver, err := sim.New(pair)
	if err != nil {
		return nil, err
	}
	statics := &Statics{Diagram: solver.Statics(), Sim: solver, structure: s}
	if p != truss.Exact {
		if statics.Diagram, err = bifurcation.Analyse(pair, p); err != nil {
			return nil, err
		}
	}
	for unit := range statics.Forms {
		if form, ok := theory.AtSnap(statics.Diagram, unit); ok {
			statics.Forms[unit] = &form
		}
	}
	return statics, nil
}

// Statics is [NewStatics] through the cache.
func (e *Engine) Statics(s setup.Structure, p truss.Potential) (*Statics, error) {
	return cached(e.statics, staticsKey{s, p}, func() (*Statics, error) { return NewStatics(s, p) })
}

func (s *Statics) key() staticsKey { return staticsKey{s.structure, s.Diagram.Potential} }

// Applies reports whether a law's limit holds at the folds of both units.
func (s *Statics) Applies(law theory.Law, damping, rate float64) bool {
	return !slices.ContainsFunc(s.Forms[:], func(f *theory.NormalForm) bool { return f != nil && !f.Applies(law, damping, rate) })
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
	if s.Forms[0] != nil && s.Forms[1] != nil {
		for i, law := range theory.Laws() {
			rates.Laws[i], _ = theory.CriticalRate([2]theory.NormalForm{*s.Forms[0], *s.Forms[1]}, law, damping, c)
		}
	}
	rates.Simulated, _, err = s.Sim.CriticalRate(ctx, damping, c)
	return rates, err
}

// Laws holds the predicted delays, by law in the order of [theory.Laws] and then by
// unit. A unit without a fold has none.
type Laws struct {
	Setup setup.Setup
	Rates []float64
	Delay [3][2][]float64 // at Rates
	Here  [3][2]float64   // at the setup's rate
	Gamma float64         // Υ·T0 of the first unit with a fold
}

func newLaws(statics *Statics, s setup.Setup, w Window) *Laws {
	laws := &Laws{Setup: s, Rates: w.Rates.spread(4)}
	for unit := 1; unit >= 0; unit-- {
		form := statics.Forms[unit]
		if form == nil {
			continue
		}
		laws.Gamma = s.Damping * form.Timescale(s.Rate)
		for i, law := range theory.Laws() {
			laws.Here[i][unit] = form.Delay(law, s.Damping, s.Rate, s.Criterion)
			for _, rate := range laws.Rates {
				laws.Delay[i][unit] = append(laws.Delay[i][unit], form.Delay(law, s.Damping, rate, s.Criterion))
			}
		}
	}
	return laws
}
