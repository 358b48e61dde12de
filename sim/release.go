package sim

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// The tail that a trace shows after the last snap.
const (
	tailSteps = 150 // some twenty swings
	tailDelta = 0.02
)

// Outcome is what a release of an assembly gives.
type Outcome struct {
	Units   []Snap
	Pathway truss.Pathway // for two units that both snapped; otherwise empty
	Steps   int           // integration steps tried
	// Spread is 0 if the snap points are good to 1e-6, or with arches to 1e-4. Otherwise they do not
	// converge as the tolerance tightens, as in chaotic motion, and it is the most that one has moved.
	Spread float64
}

// Order returns the units sorted by snap point. It is nil unless all snapped.
func (o Outcome) Order(c truss.Criterion) truss.Order {
	snaps := make([]float64, len(o.Units))
	for i, unit := range o.Units {
		if !unit.By(c).Happened {
			return nil
		}
		snaps[i] = unit.By(c).Delta
	}
	return truss.OrderOf(snaps)
}

// Pair returns the outcome of two units as a [Result].
func (o Outcome) Pair() (Result, bool) {
	if len(o.Units) != 2 {
		return Result{}, false
	}
	return Result{Pathway: o.Pathway, Units: [2]Snap(o.Units), Steps: o.Steps, Spread: o.Spread}, true
}

// Release parts the walls until all units have snapped or Δ reaches [truss.DeltaEnd], or a rig's own end.
// It returns ctx.Err() within a step, or a fraction of a millisecond, of cancellation. If the statics
// have no answer, the snaps stand without a pathway, and [AssemblySolver.Sequence] returns the cause.
//
// Past a [bifurcation.Branching] that is perfect, the least difference decides, and in a slow release
// that is rounding. The outcome is then one of several that are possible.
func (s *AssemblySolver) Release(ctx context.Context, damping, rate float64, o Options) (Outcome, error) {
	seen, err := s.Observe(ctx, damping, rate, o)
	return seen.Outcome, err
}

// Observation is an [Outcome], with how each arch gave way.
type Observation struct {
	Outcome
	// Asymmetries is nil unless the rig has arches. For each that passes its chord, it holds half the difference
	// of the heights at ¼ and ¾ of the span just then, over the height from which its pushed point started.
	Asymmetries []Optional

	_ struct{}
}

// Lopsided is the asymmetry above which an arch is said to give way in an S.
const Lopsided = 0.05

// Observe is [AssemblySolver.Release] with more results, at no more cost.
func (s *AssemblySolver) Observe(ctx context.Context, damping, rate float64, o Options) (Observation, error) {
	seen, err := s.ObserveSnaps(ctx, damping, rate, o)
	if err != nil {
		return Observation{}, err
	}
	if seen.Pathway = s.pathway(ctx, seen.Outcome); ctx.Err() != nil {
		return Observation{}, ctx.Err()
	}
	return seen, nil
}

// Snaps is [AssemblySolver.Release] without the pathway, for which two units need their statics. That
// suits a solver that is used only a few times.
func (s *AssemblySolver) Snaps(ctx context.Context, damping, rate float64, o Options) (Outcome, error) {
	seen, err := s.ObserveSnaps(ctx, damping, rate, o)
	return seen.Outcome, err
}

// ObserveSnaps is [AssemblySolver.Observe] without the pathway.
func (s *AssemblySolver) ObserveSnaps(ctx context.Context, damping, rate float64, o Options) (Observation, error) {
	if outcome, ok := s.releaseTiles(ctx, damping, rate, o); ok {
		return Observation{Outcome: outcome}, nil
	}
	return s.releaseWhole(ctx, damping, rate, o)
}

func (s *AssemblySolver) releaseWhole(ctx context.Context, damping, rate float64, o Options) (Observation, error) {
	m, err := s.release(ctx, damping, rate, 1, o)
	spread := 0.0
	o.Trace = nil
	again := func(gain float64) (*Motion, error) { return s.release(ctx, damping, rate, gain, o) }
	if err == nil && !o.Unchecked {
		m, spread, err = m.check(again)
	}
	if err != nil {
		return Observation{}, err
	}
	seen := Observation{Outcome: Outcome{Units: m.snaps(), Steps: m.steps, Spread: spread}}
	for unit := 0; s.mechanism.Bodies != nil && unit < len(m.watchers); unit++ {
		seen.Asymmetries = append(seen.Asymmetries, m.watchers[unit].asymmetry)
	}
	return seen, nil
}

// release is a drive of one leg that stops at the last snap, with the tolerances times gain.
func (s *AssemblySolver) release(ctx context.Context, damping, rate, gain float64, o Options) (*Motion, error) {
	m, err := s.newMotion(damping, rate, o)
	if err != nil {
		return nil, err
	}
	m.tolerance.gain *= gain
	return m, m.release(ctx)
}

func (m *Motion) release(ctx context.Context) error {
	own := m.solver.mechanism
	m.share = func() float64 {
		approach := (m.delta() - own.Delta0) / (own.LastFold - own.Delta0)
		return (min(approach, 1) + float64(m.snapped)/float64(len(m.watchers))) / 2
	}
	m.head(own.DeltaEnd, m.rate)
	err := m.advance(ctx, func() bool { return m.snapped == len(m.watchers) })
	if mechanism.Escaped(err) && !slices.ContainsFunc(m.watchers, func(w watcher) bool { return !w.Zero.Happened }) {
		return nil // as a switch that pulls in, which has no minimum
	}
	if err != nil || m.options.Trace == nil {
		return err
	}
	m.until = min(m.stepper.T+tailDelta*own.Span/m.rate, m.until)
	return m.tail(func() bool { return false })
}

// snapDistance returns the largest difference of a snap point between two releases.
func snapDistance(a, b *Motion) (distance float64) {
	for i := range a.watchers {
		distance = max(distance, a.watchers[i].distance(b.watchers[i].Snap, a.solver.mechanism.DeltaEnd))
	}
	return distance
}

// distance returns the larger difference of the two snap points. One that has not happened
// counts as the end of the release.
func (s Snap) distance(other Snap, end float64) float64 {
	return max(math.Abs(s.Zero.or(end)-other.Zero.or(end)), math.Abs(s.Min.or(end)-other.Min.or(end)))
}
