package sim

import (
	"context"
	"errors"
	"math"

	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

// The search for the critical rate, in log₁₀(rate).
const (
	slowest  = -9.0
	fastest  = 0.0
	scanStep = 1.0 / 8
	// safeDelay is the share of the gap between the folds below which the leading
	// unit's delay cannot reverse the order.
	safeDelay = 0.25
)

// CriticalRate returns the lowest rate, from 1e-9 to 1, at which the two snap
// points coincide. It reports false if their order never reverses, and on the
// quasi-static pathway AD, where both units share one fold.
func (s *Solver) CriticalRate(
	ctx context.Context, damping float64, c truss.Criterion,
) (rate float64, found bool, err error) {
	if err := errors.Join(validate(damping, 1), c.Validate()); err != nil {
		return 0, false, err
	}
	if _, races := s.statics.Race(); !races {
		return 0, false, nil
	}
	from, err := s.scanStart(ctx, damping, c)
	if err != nil {
		return 0, false, err
	}
	gap := func(logRate float64) float64 {
		r, failure := s.release(ctx, damping, math.Pow(10, logRate), Options{Unchecked: true})
		a, b := r.Units[0].By(c), r.Units[1].By(c)
		switch {
		case failure != nil:
			err = failure
		case a.Happened && b.Happened:
			return b.Delta - a.Delta
		case a.Happened:
			return truss.DeltaEnd - a.Delta
		case b.Happened:
			return b.Delta - truss.DeltaEnd
		}
		return math.NaN()
	}
	x, found := rootfind.First(gap, from, fastest, scanStep, 1e-8)
	if err != nil || !found {
		return 0, false, err
	}
	return math.Pow(10, x), true, nil
}

// scanStart returns a log rate so low that no reversal lies below it.
func (s *Solver) scanStart(ctx context.Context, damping float64, c truss.Criterion) (float64, error) {
	folds, _ := s.statics.Race()
	leader := 0
	if folds[1].Delta < folds[0].Delta {
		leader = 1
	}
	for x := math.Round(-4 - math.Log10(max(1, damping))); x > slowest; x-- {
		r, err := s.release(ctx, damping, math.Pow(10, x), Options{Unchecked: true})
		if err != nil {
			return 0, err
		}
		if delay, ok := s.Delay(r, leader, c); ok && delay < safeDelay*math.Abs(folds[1].Delta-folds[0].Delta) {
			return x, nil
		}
	}
	return slowest, nil
}
