// Package ode integrates two coupled damped oscillators,
//
//	y″ + damping·y′ + g(y, t) = 0,
//
// by Radau IIA collocation, and locates events between steps.
//
// The method is L-stable, so one stepper serves every regime: it strides along a
// slowly moving equilibrium whether the fast modes are stiff or oscillatory, and
// its high order keeps the steps long while the system rings.
package ode

import (
	"errors"
	"math"
)

// ErrStalled reports that no step, however short, met the tolerance.
var ErrStalled = errors.New("the integrator's step size fell to zero")

// The step-size controller.
const (
	safety       = 0.8
	maxGrowth    = 4.0
	maxShrink    = 0.2
	newtonShrink = 0.5 // after the iteration diverges
	maxRejects   = 80  // in a row
)

// Batch holds one value per coordinate and stage.
type Batch = [2][Stages]float64

// System gives the restoring force g and its symmetric Jacobian.
type System interface {
	// Forces sets g to the force at each of the times t and positions y.
	Forces(t *[Stages]float64, y, g *Batch)
	// Stiffness returns ∂g/∂y. It steers the iteration and need not be exact.
	Stiffness(t float64, y [2]float64) (k11, k12, k22 float64)
}

// State is a point of the solution.
type State struct {
	T    float64
	Y, V [2]float64
}

// Accuracy bounds the errors of one step. They are relative: each coordinate's
// to the larger of its recent size and its Floor.
type Accuracy struct {
	// Local bounds the estimated error of y anywhere in the step. The error at the
	// step's end, which is the one that propagates, is far smaller.
	Local float64
	// Iteration bounds the error left by the Newton iteration. It does propagate.
	Iteration float64
	// Floor must be positive.
	Floor [2]float64
	// Smooth asks only that the positions in a step lie on a smooth curve, so that it
	// may span many periods of a ringing smaller than Local. Velocities between the
	// step's ends then mean nothing.
	Smooth bool
}

// Stepper advances a [System]. It does not allocate.
type Stepper struct {
	State             // at the end of the last step
	Start    State    // at its beginning
	Accuracy Accuracy // may change between steps
	Next     float64  // the length that the next step tries first
	Attempts int      // steps tried so far, rejected ones included

	system       System
	damping      float64
	acceleration [2]float64
	last         collocation // the last accepted step
	trial        collocation
	lastError    float64
}

// NewStepper returns a stepper at start whose first step tries the length h.
func NewStepper(system System, damping float64, start State, h float64, accuracy Accuracy) *Stepper {
	s := &Stepper{State: start, Start: start, Accuracy: accuracy, Next: h, system: system, damping: damping}
	c := &s.trial
	for j := range Stages {
		c.times[j], c.y[0][j], c.y[1][j] = start.T, start.Y[0], start.Y[1]
	}
	system.Forces(&c.times, &c.y, &c.g)
	for i := range 2 {
		s.acceleration[i] = -damping*start.V[i] - c.g[i][0]
	}
	return s
}

// Step takes one step, which ends at or before the time limit.
func (s *Stepper) Step(limit float64) error {
	growth := maxGrowth
	for range maxRejects {
		s.Attempts++
		h := s.Next
		if limit-s.T < h/safety {
			h = limit - s.T // rather than leave a sliver, whose velocities would be rounding noise
		}
		if !s.solve(h) {
			s.Next, growth = h*newtonShrink, 1
			continue
		}
		estimate := s.estimate()
		factor := safety / eighthRoot(estimate)
		if !(estimate <= 1) {
			// A second failure shows a fast transient, whose error falls slowly with h.
			if growth == 1 || !(factor > maxShrink) {
				factor = maxShrink
			}
			s.Next, growth = h*factor, 1
			continue
		}
		// Gustafsson's controller foresees an error that is growing, as before a snap.
		if s.last.h > 0 {
			factor *= min(1, h/s.last.h*eighthRoot(s.lastError/estimate))
		}
		s.Next = h * min(growth, max(maxShrink, factor))
		s.lastError = max(estimate, 1e-2)
		s.accept(limit)
		return nil
	}
	return ErrStalled
}

// eighthRoot undoes the order of the error estimate, Stages + 1.
func eighthRoot(x float64) float64 { return math.Sqrt(math.Sqrt(math.Sqrt(x))) }

func (s *Stepper) accept(limit float64) {
	c := &s.trial
	s.Start = s.State
	if s.T += c.h; c.h >= limit-s.Start.T {
		s.T = limit
	}
	for i := range 2 {
		s.Y[i], s.V[i] = c.position[i][Stages], c.velocity[i][Stages]
		s.acceleration[i] = Stages * (c.velocity[i][Stages] - c.velocity[i][Stages-1]) / c.h
	}
	s.last.h, s.last.position, s.last.velocity, s.last.y = c.h, c.position, c.velocity, c.y
}

// Position returns coordinate i over the last step.
func (s *Stepper) Position(i int) *Curve { return &s.last.position[i] }

// Velocity returns the velocity of coordinate i over the last step.
func (s *Stepper) Velocity(i int) *Curve { return &s.last.velocity[i] }

// Time returns the time at the fraction x of the last step.
func (s *Stepper) Time(x float64) float64 { return s.Start.T + x*s.last.h }

// At returns the solution at the fraction x of the last step.
func (s *Stepper) At(x float64) State {
	p, v := &s.last.position, &s.last.velocity
	return State{T: s.Time(x), Y: [2]float64{p[0].At(x), p[1].At(x)}, V: [2]float64{v[0].At(x), v[1].At(x)}}
}
