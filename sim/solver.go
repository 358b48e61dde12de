// Package sim releases the truss at a finite rate. It integrates the exact
// equations of motion
//
//	Y″ + Υ·Y′ + ∂𝒰/∂Y = 0,  Δ = Δ0 + rate·T,
//
// from rest in state A, and reports where each unit snaps, to 1e-6 in Δ, and the
// pathway taken. Make a [Solver] for a structure and use it for any number of releases.
package sim

import (
	"context"
	"fmt"

	"snapscope/bifurcation"
	"snapscope/truss"
)

// StepBudget is the number of integration steps after which a release is given
// up. Only a very slow release that rings almost undamped needs as many.
const StepBudget = 3_000_000

// ErrBudget reports a release that needs more than [StepBudget] steps.
var ErrBudget = fmt.Errorf("the release needs more than the step budget of %d million steps", StepBudget/1_000_000)

// Solver releases one structure. Goroutines may share it.
type Solver struct {
	statics *bifurcation.Diagram
	model   truss.Model
	calms   []calm
}

// Result is the outcome of a release.
type Result struct {
	Pathway truss.Pathway // empty unless both units snapped by [truss.DeltaEnd]
	Units   [2]Snap
	Steps   int // integration steps tried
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
	statics, err := bifurcation.Analyse(s, truss.Exact)
	if err != nil {
		return nil, err
	}
	solver := &Solver{statics: statics, model: statics.Model()}
	for _, leg := range statics.Route {
		if truss.StateOf(leg.Points[0].Y) != truss.D {
			solver.calms = append(solver.calms, newCalm(&solver.model, leg))
		}
	}
	return solver, nil
}

// Statics returns the bifurcation diagram of the exact potential.
func (s *Solver) Statics() *bifurcation.Diagram { return s.statics }

// Release integrates until both units have snapped or Δ reaches [truss.DeltaEnd].
// It returns ctx.Err() within a fraction of a millisecond of cancellation.
func (s *Solver) Release(ctx context.Context, damping, rate float64) (Result, error) {
	r, err := s.start(damping, rate)
	if err != nil {
		return Result{}, err
	}
	return r.finish(ctx)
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

// classify names the pathway. The unit that crosses zero first leads through its
// mixed state if it lands before the other crosses, and that state either still
// exists or is reached against the quasi-static order.
func (s *Solver) classify(r Result) truss.Pathway {
	if !r.Units[0].Min.Happened || !r.Units[1].Min.Happened {
		return ""
	}
	first := r.First()
	landing, mixed := r.Units[first].Landing.Delta, truss.Mixed(first)
	last, exists := s.statics.Threshold(mixed)
	held := exists && landing < last.Delta
	reversed := s.statics.Pathway == truss.Through(truss.Mixed(1-first))
	if landing < r.Units[1-first].Zero.Delta && (held || reversed) {
		return truss.Through(mixed)
	}
	return truss.AD
}
