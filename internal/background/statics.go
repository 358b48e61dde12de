package background

import (
	"context"
	"errors"
	"fmt"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Statics holds what all releases and drives of one structure share.
type Statics struct {
	Folds    // of the chosen potential
	Exact    *bifurcation.Sequence
	Assembly *sim.AssemblySolver
	Sim      *sim.Solver // nil unless there are two units

	exact     Folds
	structure setup.Structure
	engine    *Engine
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

// NewStatics is [Engine.Statics] for a structure that is wanted once, and would only crowd a cache.
func NewStatics(ctx context.Context, s setup.Structure, p truss.Potential) (*Statics, error) {
	return NewEngine().Statics(ctx, s, p)
}

// Statics solves the statics of s under both the exact and the chosen potential.
func (e *Engine) Statics(ctx context.Context, s setup.Structure, p truss.Potential) (*Statics, error) {
	return e.StaticsTelling(ctx, s, p, nil)
}

// StaticsTelling is [Engine.Statics] that tells its progress under each potential.
func (e *Engine) StaticsTelling(
	ctx context.Context, s setup.Structure, p truss.Potential, progress func(float64),
) (*Statics, error) {
	solver, err := e.Solver(s)
	if err != nil {
		return nil, err
	}
	statics := &Statics{Assembly: solver, structure: s, engine: e}
	statics.Sim, _ = solver.Pair()
	statics.Folds, err = e.Folds(ctx, s, p, progress)
	if err == nil {
		statics.exact, err = e.Folds(ctx, s, truss.Exact, progress)
	}
	if err != nil {
		return nil, err
	}
	statics.Exact = statics.exact.Sequence
	return statics, nil
}

type matchKey struct {
	structure setup.Structure
	damping   float64
}

// Matched returns the matched law at a damping. One serves every rate.
func (s *Statics) Matched(ctx context.Context, damping float64) (*theory.Matched, error) {
	return s.engine.matches.get(matchKey{s.structure, damping}, func() (*theory.Matched, int, error) {
		const fallBytes = 8 * kilobyte
		law, err := theory.Match(ctx, s.Exact, damping)
		return law, fallBytes * s.Units(), err
	})
}

func (s *Statics) key() staticsKey { return staticsKey{s.structure, s.Sequence.Potential} }

// Units returns the number of units.
func (s *Statics) Units() int { return len(s.Forms) }

// ExactForm returns the normal form at a unit's snap in the exact potential, which the motion obeys.
func (s *Statics) ExactForm(unit int) (theory.NormalForm, bool) {
	return s.exact.Form(unit)
}

// Delay returns how far past its exact fold a unit snapped.
func (s *Statics) Delay(o sim.Outcome, unit int, c truss.Criterion) (delay float64, ok bool) {
	form, folds := s.ExactForm(unit)
	if !folds || unit >= len(o.Units) || !o.Units[unit].By(c).Happened {
		return 0, false
	}
	return o.Units[unit].By(c).Delta - form.Delta, true
}

// Critical holds the rates at which the snapping order reverses. Where it never
// does, the rate is 0.
type Critical struct {
	Laws      [3]float64 // in the order of [theory.Laws]
	Matched   float64
	Simulated float64
	// At its rate, the matched law of both units is in its range, or at least has not broken down.
	MatchedHolds, MatchedServes bool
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
	matched, err := s.Matched(ctx, damping)
	if err != nil {
		return rates, err
	}
	rates.Matched, _ = matched.CriticalRate(c)
	if rate := rates.Matched; rate > 0 {
		rates.MatchedHolds = matched.Range(0, rate, c) == theory.InRange && matched.Range(1, rate, c) == theory.InRange
		rates.MatchedServes = matchedDelay(matched, 0, rate, c) > 0 && matchedDelay(matched, 1, rate, c) > 0
	}
	rates.Simulated, _, err = s.Sim.CriticalRate(ctx, damping, c)
	return rates, err
}
