package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// AssemblySolver releases and drives one assembly or rig. Goroutines may share it.
//
// For a rig, read a unit's y for its height, its middle for zero, and the control for the walls. The
// accuracies are then shares of the control's range and of half of each unit's.
type AssemblySolver struct {
	mechanism *mechanism.Mechanism
	start     []float64       // the configuration at rest at Δ0
	last      truss.Criterion // the last of a unit's events that is looked for
	scales
	*statics
}

// statics holds what a solver finds when it is first asked for, which its copies share.
type statics struct {
	rig    truss.Rig
	pair   func() (*Solver, error) // nil unless the statics are those of the paper's truss
	gauges sync.Pool

	mu       sync.Mutex
	sequence *bifurcation.Sequence
}

// Options says what a release or a drive does besides giving its result.
type Options struct {
	// Trace, if set, gets the trajectory in order of time, finely enough to draw with
	// straight lines, and a little past the result to show the assembly settling. Every
	// ringing is then followed, which costs more.
	Trace func(Frame)
	// Progress, if set, is often told roughly what share is done. A check starts again from 0.
	Progress func(share float64)
	// Unchecked saves the repeats at tighter tolerances that find a result's Spread.
	// It suits the points of a picture.
	Unchecked bool
}

// Frame is a point of a trajectory. Its slices are reused, so clone them to keep them. They hold each
// unit's y, and then any inner coordinates: see [truss.Rig.Inner].
type Frame struct {
	T, Delta float64
	Y, V     []float64
}

// NewAssembly prepares the releases and drives of a. It returns [bifurcation.ErrNoStateA]
// if the units cannot all rest above zero at Δ0.
func NewAssembly(a truss.Assembly) (*AssemblySolver, error) {
	if err := a.Validate(); err != nil {
		return nil, err
	}
	return NewRig(context.Background(), a.Rig(truss.Exact))
}

// NewRig prepares the releases and drives of a rig, whose trusses it takes to be exact. It returns
// the errors of [bifurcation.FollowRig] that concern the start.
func NewRig(ctx context.Context, r truss.Rig) (*AssemblySolver, error) {
	r = r.Clone()
	for i, u := range r.Units {
		if own, ok := u.Law.(truss.Unit); ok && own != own.In(truss.Exact) {
			r.Units[i].Law = own.In(truss.Exact)
		}
	}
	m, err := mechanism.New(ctx, r)
	if err != nil {
		return nil, err
	}
	s, err := begin(ctx, m)
	if err != nil {
		return nil, err
	}
	s.statics = &statics{rig: r}
	a, _ := r.Assembly()
	if structure, ok := a.Structure(); ok {
		s.pair = sync.OnceValues(func() (*Solver, error) {
			diagram, err := bifurcation.Analyse(structure, truss.Exact)
			return &Solver{diagram, s}, err
		})
	}
	return s, nil
}

// begin returns a solver without statics.
func begin(ctx context.Context, m *mechanism.Mechanism) (*AssemblySolver, error) {
	start, err := equilibrium.Start(ctx, m)
	if errors.Is(err, equilibrium.ErrNotUp) {
		return nil, fmt.Errorf("%w at delta0 = %g", bifurcation.ErrNoStateA, m.Delta0)
	}
	if err != nil {
		return nil, err
	}
	s := &AssemblySolver{mechanism: m, start: start, last: truss.Min, scales: newScales(m)}
	return s.By(truss.Zero), nil
}

// By returns a solver whose releases end once every unit has snapped by the criterion. A rig's solver
// starts out by [truss.Zero], and then finds no minima. That of trusses between walls always finds both.
func (s *AssemblySolver) By(c truss.Criterion) *AssemblySolver {
	if s.mechanism.Minima || c == s.last {
		return s
	}
	other := *s
	other.last = c
	return &other
}

// Pair returns the two-unit solver, if the assembly is a [truss.Structure] with equal masses.
func (s *AssemblySolver) Pair() (*Solver, bool) {
	if s.pair == nil || !s.mechanism.IdentityMass {
		return nil, false
	}
	pair, err := s.pair()
	if err != nil {
		return nil, false
	}
	return pair, true
}

// Sequence returns the exact quasi-static release, which it follows once.
func (s *AssemblySolver) Sequence(ctx context.Context) (*bifurcation.Sequence, error) {
	s.mu.Lock()
	known := s.sequence
	s.mu.Unlock()
	if known != nil {
		return known, nil
	}
	// The lock is not held meanwhile, since the context's hook may put this goroutine aside.
	sequence, err := bifurcation.FollowRig(ctx, s.rig, nil)
	if err == nil {
		s.mu.Lock()
		s.sequence = sequence
		s.mu.Unlock()
	}
	return sequence, err
}

// Signs names the state at y.
func (s *AssemblySolver) Signs(y []float64) truss.Signs { return s.mechanism.Signs(y) }

// Middles returns the y that each unit passes when it snaps.
func (s *AssemblySolver) Middles() []float64 { return s.heights(s.mechanism.Middles) }

// units returns the number of units.
func (s *AssemblySolver) units() int { return len(s.mechanism.Units) }

// heights returns a copy of the units' y in a configuration, which may be nil.
func (s *AssemblySolver) heights(y []float64) []float64 {
	return slices.Clone(y[:min(len(y), s.units())])
}

// Measure returns the force F = ∂𝒰/∂Δ and the energy 𝒰 at a point of a trajectory.
func (s *AssemblySolver) Measure(f Frame) (force, energy float64) {
	gauge, ok := s.gauges.Get().(*mechanism.Gauge)
	if !ok {
		gauge = s.mechanism.NewGauge()
	}
	defer s.gauges.Put(gauge)
	return gauge.Force(f.Y, f.Delta), gauge.Energy(f.Y, f.Delta)
}
