package sim

import (
	"context"

	"snapscope/internal/ode"
	"snapscope/truss"
)

// pollEvery is the number of steps between looks at the context.
const pollEvery = 64

// run is one release under way.
type run struct {
	solver   *Solver
	system   system
	damping  float64
	accuracy ode.Accuracy
	stepper  *ode.Stepper
	watchers [2]watcher

	drift         drift
	noDriftBefore float64
	afterStep     func()
}

func (s *Solver) start(damping, rate float64) (*run, error) {
	structure := s.statics.Structure
	if err := (truss.Release{Structure: structure, Damping: damping, Rate: rate}).Validate(); err != nil {
		return nil, err
	}
	accuracy := accuracyFor(&s.model, damping, rate)
	r := &run{
		solver:   s,
		system:   system{model: s.model, delta0: structure.Delta0, rate: rate},
		damping:  damping,
		accuracy: accuracy,
		watchers: [2]watcher{{unit: 0}, {unit: 1}},
	}
	r.stepper = ode.NewStepper(&r.system, damping, ode.State{Y: s.statics.Route[0].Points[0].Y}, min(0.5, 0.01/rate), r.accuracy)
	return r, nil
}

// finish steps until the last event.
func (r *run) finish(ctx context.Context) (Result, error) {
	end := r.system.time(truss.DeltaEnd)
	w := &r.watchers
	for n := 0; r.stepper.T < end && (!w[0].Min.Happened || !w[1].Min.Happened); n++ {
		if n%pollEvery == 0 {
			if err := ctx.Err(); err != nil {
				return Result{}, err
			}
			if r.stepper.Attempts > StepBudget {
				return Result{}, ErrBudget
			}
		}
		if err := r.step(end); err != nil {
			return Result{}, err
		}
	}
	result := Result{Units: [2]Snap{w[0].Snap, w[1].Snap}, Steps: r.stepper.Attempts}
	result.Pathway = r.solver.classify(result)
	return result, nil
}

func (r *run) step(end float64) error {
	s := r.stepper
	falling := r.watchers[0].falling() || r.watchers[1].falling()
	if !falling && s.T >= r.drift.until && s.T >= r.noDriftBefore {
		if d, ok := r.findDrift(); ok {
			r.drift, s.Next = d, d.maxStep
		}
	}
	if s.T < r.drift.until {
		s.Accuracy = ode.Accuracy{Local: r.drift.tolerance, Iteration: r.accuracy.Local, Floor: r.accuracy.Floor, Smooth: true}
		s.Next = min(s.Next, r.drift.maxStep)
		return s.Step(r.drift.until)
	}

	s.Accuracy = r.accuracy
	if falling {
		s.Accuracy.Local *= fallingGain
		s.Accuracy.Iteration *= fallingGain
	}
	if err := s.Step(end); err != nil {
		return err
	}
	r.watchers[0].inspect(s, &r.system)
	r.watchers[1].inspect(s, &r.system)
	if r.afterStep != nil {
		r.afterStep()
	}
	return nil
}
