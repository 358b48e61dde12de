// Package sim moves the walls at a finite rate. It integrates the exact equations
// of motion
//
//	Y″ + Υ·Y′ + ∂𝒰/∂Y = 0
//
// from rest with all units up. A release parts the walls as Δ = Δ0 + rate·T, and gives
// where each unit snaps, to 1e-6 in Δ. A drive may stop and turn back, and gives the
// state that it leaves behind.
//
// Make a [Solver] for the paper's two units, or an [AssemblySolver] for any number,
// and use it as often as you like. [NewRig] makes one for any [truss.Rig].
package sim

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/truss"
)

// Solver releases one structure. Goroutines may share it.
type Solver struct {
	statics  *bifurcation.Diagram
	assembly *AssemblySolver
}

// Result is the outcome of a release.
type Result struct {
	Pathway truss.Pathway // empty unless both units snapped by [truss.DeltaEnd]
	Units   [2]Snap
	Steps   int     // integration steps tried
	Spread  float64 // as in [Outcome]
}

// Sample is a point of a trajectory.
type Sample struct {
	T, Delta float64
	Y, V     [2]float64
}

// First returns the index of the unit that crosses zero first.
func (r Result) First() int {
	if a, b := r.Units[0].Zero, r.Units[1].Zero; b.Happened && (!a.Happened || b.Delta < a.Delta) {
		return 1
	}
	return 0
}

// New solves the exact statics of s, which all its releases share. It returns
// the errors of [bifurcation.Analyse].
func New(s truss.Structure) (*Solver, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	assembly, err := NewAssembly(s.Assembly())
	if err != nil {
		return nil, err
	}
	solver, err := assembly.pair()
	if err != nil {
		return nil, err
	}
	return solver, nil
}

// Statics returns the bifurcation diagram of the exact potential.
func (s *Solver) Statics() *bifurcation.Diagram { return s.statics }

// Release integrates until both units have snapped or Δ reaches [truss.DeltaEnd].
// It returns ctx.Err() within a fraction of a millisecond of cancellation.
func (s *Solver) Release(ctx context.Context, damping, rate float64) (Result, error) {
	return s.release(ctx, damping, rate, Options{})
}

// Trace is [Solver.Release] that also streams the trajectory to emit, in order of
// time and finely enough to draw with straight lines. It follows every ringing,
// which costs more, and goes on a little past the last snap to show the truss
// settling into D.
func (s *Solver) Trace(ctx context.Context, damping, rate float64, emit func(Sample)) (Result, error) {
	return s.release(ctx, damping, rate, Options{Trace: func(f Frame) {
		emit(Sample{T: f.T, Delta: f.Delta, Y: [2]float64(f.Y), V: [2]float64(f.V)})
	}})
}

func (s *Solver) release(ctx context.Context, damping, rate float64, o Options) (Result, error) {
	outcome, err := s.assembly.Release(ctx, damping, rate, o)
	result, _ := outcome.Pair()
	return result, err
}

// Delay returns how far past its exact fold the unit with index 0 or 1 snapped.
func (s *Solver) Delay(r Result, unit int, c truss.Criterion) (delay float64, ok bool) {
	fold, folds := s.statics.Snap(unit)
	event := r.Units[unit].By(c)
	if !folds || !event.Happened {
		return 0, false
	}
	return event.Delta - fold.Delta, true
}
