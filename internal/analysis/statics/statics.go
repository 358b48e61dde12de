package statics

import (
	"context"
	"errors"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Statics holds what all releases and drives of one structure share.
type Statics struct {
	Key
	Folds        // under the key's potential
	Exact  Folds // under the potential that the motion obeys
	Solver *sim.AssemblySolver
	// Unresolved is why [Cache.ForMotion] has no folds, or nil.
	Unresolved error

	// These hold with or without folds.
	Rig            truss.Rig // in the exact potential
	Start, Middles []float64 // each unit's y at rest at Δ0, and that which it passes when it snaps

	cache Cache
}

// Statics solves the statics under both the exact and the chosen potential.
// If progress is not nil, it is told the share that is done of each.
func (c Cache) Statics(ctx context.Context, k Key, progress func(float64)) (*Statics, error) {
	solver, err := c.Solver(ctx, k.Structure)
	if err != nil {
		return nil, err
	}
	s := &Statics{Key: k, Solver: solver, cache: c}
	if k.Structure.Shows(setup.Plane) { // the solver needs it too, to name pathways
		s.Exact, err = c.foldsBy(k.exact(), func() (*bifurcation.Sequence, error) { return solver.Sequence(ctx) })
	} else {
		s.Exact, err = c.Folds(ctx, k.exact(), progress)
	}
	s.Folds = s.Exact
	if err == nil && k != k.exact() {
		s.Folds, err = c.Folds(ctx, k, progress)
	}
	if err != nil {
		return nil, err
	}
	slow := s.Exact.Sequence
	s.Rig, s.Start, s.Middles = slow.Rig, slow.Start, slow.Middles
	return s, nil
}

// ForMotion is [Cache.Statics] for a release, which stands even if a very slow one is lost or runs away.
func (c Cache) ForMotion(ctx context.Context, k Key, progress func(float64)) (*Statics, error) {
	s, failure := c.Statics(ctx, k, progress)
	if !errors.Is(failure, bifurcation.ErrUnresolved) && !errors.Is(failure, truss.ErrRunaway) {
		return s, failure
	}
	solver, err := c.Solver(ctx, k.Structure)
	if err != nil {
		return nil, err
	}
	atRest, err := solver.Start(0, 1, sim.Options{})
	if err != nil {
		return nil, err
	}
	none := Folds{Forms: make([]*theory.Projected, k.Structure.Units())}
	return &Statics{
		Key: k, Folds: none, Exact: none, Solver: solver, Unresolved: failure, cache: c,
		Rig: k.Structure.Rig(truss.Exact), Start: slices.Clone(atRest.Now().Y[:k.Structure.Units()]), Middles: solver.Middles(),
	}, nil
}

// Units returns the number of units.
func (s *Statics) Units() int { return len(s.Forms) }

// Delay returns how far past its exact fold a unit snapped.
func (s *Statics) Delay(o sim.Outcome, unit int, c truss.Criterion) (delay float64, ok bool) {
	fold, folds := s.Exact.Fold(unit)
	if !folds || unit >= len(o.Units) || !o.Units[unit].By(c).Happened {
		return 0, false
	}
	return o.Units[unit].By(c).Delta - fold.Delta, true
}

// Matched returns the matched law at a damping. One serves every rate.
func (s *Statics) Matched(ctx context.Context, damping float64) (*theory.Matched, error) {
	return s.cache.matches.Get(matchKey{s.Structure, damping}, func() (*theory.Matched, int, error) {
		const fallBytes = 8 * cache.Kilobyte
		law, err := theory.Match(ctx, s.Exact.Sequence, damping)
		return law, fallBytes * s.Units(), err
	})
}

// MatchedDelay returns the matched law's delay, or 0 where it has broken down. Past its range
// it fails by degrees, and in the end even falls as the rate grows, whereas a real delay grows
// as a power of about 2/3 or more.
func MatchedDelay(law *theory.Matched, unit int, rate float64, c truss.Criterion) float64 {
	const step, leastPower = 1.1, 0.5
	delay, ok := law.Delay(unit, rate, c)
	if law.Range(unit, rate, c) == theory.InRange {
		return delay
	}
	if next, _ := law.Delay(unit, step*rate, c); !ok || next < delay*math.Pow(step, leastPower) {
		return 0
	}
	return delay
}
