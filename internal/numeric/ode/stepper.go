// Package ode integrates coupled damped oscillators,
//
//	M·y″ + C·y′ + g(y, t) + K·y = 0,
//
// by Radau IIA collocation, and locates events between steps. M and K are the masses and the
// stiffness of a network of springs, C is diagonal, and so is the Jacobian of g, or nearly.
//
// The method is L-stable, so one stepper serves every regime: it strides along a
// slowly moving equilibrium whether the fast modes are stiff or oscillatory, and
// its high order keeps the steps long while the system rings.
package ode

import (
	"errors"
	"math"
	"slices"

	"snapscope/internal/numeric/sparse"
)

// ErrStalled reports that no step, however short, met the tolerance.
var ErrStalled = errors.New("the integrator's step size fell to zero")

// The step-size controller is that of Hairer and Wanner, Solving Ordinary Differential
// Equations II, §IV.8, with Gustafsson's predictive rule.
const (
	safety       = 0.8 // aims at a sixth of the tolerance, since the error goes as h⁸
	maxGrowth    = 4.0 // beyond it the last step predicts the next too badly
	maxShrink    = 0.2
	newtonShrink = 0.5  // after the iteration diverges
	blindShrink  = 0.75 // at least, after the lookout objects: below safety, or a last step would stay as it was
	maxRejects   = 80   // in a row: enough to cut a step by 24 decades
)

// System gives each coordinate's own restoring force g.
type System interface {
	// Forces sets g to the force on each coordinate at the time t and positions y of each stage.
	Forces(t *Row, y, g []Row)
	// Stiffness sets k to ∂g/∂y at one stage, given the forces. It steers the iteration and need not be exact.
	Stiffness(t *Row, y, g []Row, stage int, k []float64)
}

// Tuner is a system whose springs or blocks are not linear. Its g holds what they add to the springs' K·y, and
// to the blocks' K·(y − y₀), where y₀ is the start of the step.
type Tuner interface {
	// Tune sets them to their stiffness at one stage, before the forces of each trial step.
	Tune(t *Row, y []Row, stage int)
}

// Lookout returns the share of a trial step that passes no feature of g between its stages, where the error
// estimate is blind. Only a step that gets 1 is taken. It is given the step's times and positions.
type Lookout func(start, end float64, y []Curve) (share float64)

// Body is the linear part of the equations. A nil Mass or Drag is 1 throughout, and a nil Origin 0.
type Body struct {
	Springs *sparse.Network
	Mass    []float64 // positive, or else all 0 for a motion without inertia
	Drag    []float64 // C = Damping·Drag
	Damping float64
	Origin  []float64 // from which each coordinate's size is measured
}

// State is a point of the solution.
type State struct {
	T    float64
	Y, V []float64
}

// Clone returns a copy that shares no memory with s.
func (s State) Clone() State { return State{s.T, slices.Clone(s.Y), slices.Clone(s.V)} }

// Copy overwrites s.
func (s *State) Copy(from State) {
	s.T = from.T
	copy(s.Y, from.Y)
	copy(s.V, from.V)
}

// Accuracy bounds the errors of one step. They are relative: each coordinate's
// to the larger of its recent distance from its origin, and its Floor.
type Accuracy struct {
	// Local bounds the estimated error of y anywhere in the step. The error at the
	// step's end, which is the one that propagates, is far smaller.
	Local float64
	// Iteration bounds the error left by the Newton iteration. It does propagate.
	Iteration float64
	// Floor must be positive.
	Floor []float64
	// Smooth asks only that the positions in a step lie on a smooth curve, so that it
	// may span many periods of a ringing smaller than Local. Velocities between the
	// step's ends then mean nothing.
	Smooth bool
	// Guarded, unless it is 0, is the length above which a step may not end where a disturbance grows
	// much faster than that. The method would damp it, and go on along an unstable solution.
	Guarded float64
}

// Stepper advances a [System]. Steps do not allocate.
type Stepper struct {
	State             // at the end of the last step
	Accuracy Accuracy // may change between steps
	Lookout  Lookout  // may be nil
	Next     float64  // the length that the next step tries first
	Attempts int      // steps tried so far, rejected ones included

	system                      System
	tuner                       Tuner // the system, if it is one
	body                        Body
	unitMasses                  bool // M is the identity
	acceleration                []float64
	lastStart, lastH, lastError float64 // of the last accepted step
	collocation
}

// NewStepper returns a stepper at a copy of start, whose first step tries the length h.
func NewStepper(system System, body Body, start State, h float64, a Accuracy) *Stepper {
	n := len(start.Y)
	numbers, rows, curves := make([]float64, 11*n), make([]Row, 4*n), make([]Curve, 2*n)
	s := &Stepper{Accuracy: a, Next: h, system: system, acceleration: take(&numbers, n)}
	s.State = State{Y: take(&numbers, n), V: take(&numbers, n)}
	s.tuner, _ = system.(Tuner)
	s.unitMasses = body.Mass == nil && !body.Springs.Series
	s.body = body.completed(take(&numbers, n), take(&numbers, n))
	s.collocation = collocation{
		damping: body.Damping, y0: s.Y, v0: s.V, momentum: take(&numbers, n),
		newton: body.Springs.Shifted(s.body.Mass, s.body.Drag),
		pull:   take(&numbers, n), weight: take(&numbers, n), stiffness: take(&numbers, n),
		defect: take(&numbers, n), load: take(&numbers, n),
		y: take(&rows, n), lastY: take(&rows, n), g: take(&rows, n), w: take(&rows, n),
		position: take(&curves, n), velocity: take(&curves, n),
	}
	if len(body.Springs.Blocks) > 0 {
		s.lag = multiplierLag
	}
	if s.unitMasses {
		s.momentum = s.V
	}
	s.Set(start)
	return s
}

// completed returns the body with its defaults, for which it is given room.
func (b Body) completed(ones, zeros []float64) Body {
	for i := range ones {
		ones[i] = 1
	}
	if b.Mass == nil {
		b.Mass = ones
	}
	if b.Drag == nil {
		b.Drag = ones
	}
	if b.Origin == nil {
		b.Origin = zeros
	}
	return b
}

// Set moves the stepper to another state, and forgets the last step.
func (s *Stepper) Set(to State) {
	s.Copy(to)
	s.Restart(to.T)
}

// take cuts the first n items off room.
func take[T any](room *[]T, n int) []T {
	part := (*room)[:n:n]
	*room = (*room)[n:]
	return part
}

// Restart sets the clock and forgets the last step. It must follow a change in the system.
func (s *Stepper) Restart(t float64) {
	s.T = t
	s.lastH, s.h = 0, 0
	predict(&s.collocation, radau, t, 0)
	if s.tuner != nil {
		s.tuner.Tune(&s.times, s.y, 0)
	}
	s.system.Forces(&s.times, s.y, s.g)
	s.setPull()
	massless := s.body.Mass[0] == 0
	for i, drag := range s.body.Drag {
		force := -s.g[i][0] - s.pull[i]
		if massless {
			s.V[i] = force / (s.damping * drag)
		}
		s.acceleration[i] = force - s.damping*drag*s.V[i]
	}
	if !massless {
		s.body.Springs.Accelerate(s.body.Mass, s.acceleration)
	}
}

// Step takes one step, which ends at or before the time limit.
func (s *Stepper) Step(limit float64) error {
	growth := maxGrowth
	s.prepare()
	for range maxRejects {
		s.Attempts++
		h := s.Next
		if limit-s.T < h/safety {
			h = limit - s.T // rather than leave a sliver, whose velocities would be rounding noise
		}
		if !s.solve(h) {
			s.Next = h * newtonShrink
			growth = 1
			continue
		}
		estimate := s.estimate()
		factor := safety / eighthRoot(estimate)
		if !(estimate <= 1) {
			// A second failure shows a fast transient, whose error falls slowly with h.
			if growth == 1 || !(factor > maxShrink) {
				factor = maxShrink
			}
			s.Next = h * factor
			growth = 1
			continue
		}
		if s.Lookout != nil {
			if share := s.Lookout(s.T, s.T+h, s.position); share < 1 {
				s.Next = h * min(share, blindShrink)
				growth = 1
				continue
			}
		}
		if s.Accuracy.Guarded > 0 && h > s.Accuracy.Guarded && s.endsUnstable() {
			s.Next = h * newtonShrink
			growth = 1
			continue
		}
		// Gustafsson's controller foresees an error that is growing, as before a snap.
		if s.lastH > 0 {
			factor *= min(1, h/s.lastH*eighthRoot(s.lastError/estimate))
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
	s.lastStart, s.lastH = s.T, s.h
	s.T += s.h
	if s.h >= limit-s.lastStart {
		s.T = limit
	}
	for i := range s.Y {
		v := &s.velocity[i]
		s.Y[i], s.V[i] = s.position[i][Stages], v[Stages]
		s.acceleration[i] = Stages * s.perH * (v[Stages] - v[Stages-1])
	}
	s.lastY, s.y = s.y, s.lastY
}

// Position returns coordinate i over the last step.
func (s *Stepper) Position(i int) *Curve { return &s.position[i] }

// Velocity returns the velocity of coordinate i over the last step.
func (s *Stepper) Velocity(i int) *Curve { return &s.velocity[i] }

// Time returns the time at the fraction x of the last step.
func (s *Stepper) Time(x float64) float64 { return s.lastStart + x*s.lastH }

// At sets p, which has room for every coordinate, to the solution at the fraction x of the last step.
func (s *Stepper) At(x float64, p *State) {
	p.T = s.Time(x)
	for i := range s.Y {
		p.Y[i], p.V[i] = s.position[i].At(x), s.velocity[i].At(x)
	}
}
