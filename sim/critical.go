package sim

import (
	"context"
	"errors"
	"math"

	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

// The search for the critical rate, in log₁₀(rate) over the mechanism's own span and time.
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
	return s.assembly.CriticalRate(ctx, damping, c)
}

// CriticalRate is [Solver.CriticalRate] for any two units, and reports false for any other number.
// A rig's rates are in its range over the time in which its slowest unit swings by a radian.
func (s *AssemblySolver) CriticalRate(
	ctx context.Context, damping float64, c truss.Criterion,
) (rate float64, found bool, err error) {
	if err := errors.Join(validate(damping, 1), c.Validate()); err != nil || s.units() != 2 {
		return 0, false, err
	}
	sequence, err := s.Sequence(ctx)
	if err != nil {
		return 0, false, err
	}
	first, _ := sequence.Snap(0)
	second, _ := sequence.Snap(1)
	if !first.Fold || !second.Fold || sequence.Pathway() == truss.AD {
		return 0, false, nil
	}
	r := race{s.By(c), damping, c, [2]float64{first.Delta, second.Delta}}
	from, err := r.scanStart(ctx)
	if err != nil {
		return 0, false, err
	}
	gap := func(logRate float64) float64 {
		snaps, failure := r.snaps(ctx, logRate)
		if failure != nil {
			err = failure
		}
		if !snaps[0].Happened && !snaps[1].Happened {
			return math.NaN()
		}
		return snaps[1].or(s.mechanism.DeltaEnd) - snaps[0].or(s.mechanism.DeltaEnd)
	}
	x, found := rootfind.First(gap, from, fastest, scanStep, 1e-8)
	if err != nil || !found {
		return 0, false, err
	}
	return r.rate(x), true, nil
}

// race is two units that each have a fold.
type race struct {
	solver    *AssemblySolver
	damping   float64
	criterion truss.Criterion
	folds     [2]float64
}

func (r race) rate(logRate float64) float64 {
	return math.Pow(10, logRate) * r.solver.mechanism.Span / r.solver.mechanism.Time
}

func (r race) snaps(ctx context.Context, logRate float64) (snaps [2]Event, err error) {
	o, err := r.solver.Snaps(ctx, r.damping, r.rate(logRate), Options{Unchecked: true})
	for unit, snap := range o.Units {
		snaps[unit] = snap.By(r.criterion)
	}
	return snaps, err
}

// scanStart returns a log rate so low that no reversal lies below it.
func (r race) scanStart(ctx context.Context) (float64, error) {
	leader := 0
	if r.folds[1] < r.folds[0] {
		leader = 1
	}
	damping := r.damping * r.solver.drag * r.solver.mechanism.Time
	for x := math.Round(-4 - math.Log10(max(1, damping))); x > slowest; x-- {
		snaps, err := r.snaps(ctx, x)
		if err != nil {
			return 0, err
		}
		if snap := snaps[leader]; snap.Happened && snap.Delta-r.folds[leader] < safeDelay*math.Abs(r.folds[1]-r.folds[0]) {
			return x, nil
		}
	}
	return slowest, nil
}
