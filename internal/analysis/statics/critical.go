package statics

import (
	"context"
	"fmt"

	"snapscope/internal/files/setup"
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
	if err := s.Structure.Needs(setup.Plane); err != nil {
		return rates, fmt.Errorf("a critical rate %w", err)
	}
	if s.Forms[0] != nil && s.Forms[1] != nil {
		for i, law := range theory.Laws() {
			rates.Laws[i], _ = s.Forms[0].CriticalRate(*s.Forms[1], law, damping, c)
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
	rates.Simulated, _, err = s.Solver.CriticalRate(ctx, damping, c)
	return rates, err
}

// Races reports whether two units snap at separate folds. Only then can a rate reverse their order.
func (f Folds) Races() bool {
	return len(f.Forms) == 2 && len(f.Order) == 2 && f.Dragged() == nil
}
