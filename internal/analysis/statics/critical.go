package statics

import (
	"context"

	"snapscope/theory"
	"snapscope/truss"
)

// Critical holds the rates at which the order of two units reverses. Where it never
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
	if _, err := pairOf(s.Structure); err != nil {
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
		rates.MatchedServes = MatchedDelay(matched, 0, rate, c) > 0 && MatchedDelay(matched, 1, rate, c) > 0
	}
	rates.Simulated, err = s.CriticalRate(ctx, damping, c)
	return rates, err
}

// CriticalRate returns the simulated critical rate of two units, or 0 if their order never reverses.
func (s *Statics) CriticalRate(ctx context.Context, damping float64, c truss.Criterion) (float64, error) {
	pair, ok := s.Solver.Pair()
	if !ok {
		return 0, nil
	}
	rate, _, err := pair.CriticalRate(ctx, damping, c)
	return rate, err
}

// Races reports whether two units snap at separate folds. Only then can a rate reverse their order.
func (f Folds) Races() bool {
	return len(f.Order) == 2 && len(f.Forms) == 2 && f.Forms[0] != nil && f.Forms[1] != nil
}
