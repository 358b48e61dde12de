package sim

import (
	"context"
	"math"

	"snapscope/internal/ode"
	"snapscope/truss"
)

// Sample spacing and the length of the tail after the last snap.
const (
	sampleY        = 0.012
	sampleDelta    = 0.001
	maxStepSamples = 256
	tailSteps      = 150
	tailDelta      = 0.02
)

// Sample is a point of a trajectory.
type Sample struct {
	T, Delta float64
	Y, V     [2]float64
}

// Trace is [Solver.Release] that also streams the trajectory to emit, in order of
// time and finely enough to draw with straight lines. It follows every ringing,
// which costs more, and goes on a little past the last snap to show the truss
// settling into D.
func (s *Solver) Trace(ctx context.Context, damping, rate float64, emit func(Sample)) (Result, error) {
	r, err := s.start(damping, rate)
	if err != nil {
		return Result{}, err
	}
	send := func(p ode.State) { emit(Sample{T: p.T, Delta: r.system.delta(p.T), Y: p.Y, V: p.V}) }
	send(r.stepper.State)
	r.noDriftBefore = math.Inf(1)
	r.afterStep = func() {
		st := r.stepper
		travel := max(st.Position(0).Variation(), st.Position(1).Variation())
		n := min(math.Ceil(max(travel/sampleY, (st.T-st.Start.T)*rate/sampleDelta)), maxStepSamples)
		for k := 1.0; k < n; k++ {
			send(st.At(k / n))
		}
		send(st.State)
	}
	result, err := r.finish(ctx)
	end := r.system.time(min(r.system.delta(r.stepper.T)+tailDelta, truss.DeltaEnd))
	for n := 0; err == nil && n < tailSteps && r.stepper.T < end; n++ {
		err = r.step(end)
	}
	return result, err
}
