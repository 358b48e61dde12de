package sim

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/truss"
)

const (
	// restEvery is the number of steps between tests for rest, each of which costs about ten.
	restEvery = 16
	// forever bounds the wait for rest beside a fold, where steps grow but nothing is decided.
	forever = 1e18
	// stillness is a distance and a speed that a picture does not show.
	stillness = 1e-3
)

// Memory is what a drive leaves behind.
type Memory struct {
	// State names the well that the assembly has too little energy to leave. It is empty if
	// there is none: without damping, the assembly may swing from well to well for ever.
	State truss.Signs
	Rest  []float64 // the heights at the bottom of that well, or nil
	End   []float64 // the heights when the last leg ends
	Units []Snap    // each unit's first snap, if it comes by then
	Steps int       // integration steps tried
	// Spread is 0 if End is good to 1e-5. Otherwise it does not converge as the tolerance
	// tightens, State is as doubtful, and this is the most that a height has moved.
	Spread float64
}

// Drive moves the walls through the legs at the given rate, and then leaves them still
// until the state is decided.
func (s *AssemblySolver) Drive(ctx context.Context, damping, rate float64, d truss.Drive, o Options) (Memory, error) {
	if err := d.Validate(); err != nil {
		return Memory{}, err
	}
	move := func(gain float64) (*Motion, error) {
		m, err := s.Start(damping, rate, o)
		if err != nil {
			return nil, err
		}
		m.tolerance.gain *= gain
		return m, m.drive(ctx, d)
	}
	first, err := move(1)
	best, spread := first, 0.0
	if err == nil && !o.Unchecked {
		o.Trace = nil
		distance := func(a, b *Motion) float64 { return floats.Distance(a.stepper.Y, b.stepper.Y, math.Inf(1)) }
		best, spread, err = refine(first, move, distance, heightAccuracy)
	}
	if err != nil {
		return Memory{}, err
	}
	memory := Memory{End: slices.Clone(best.stepper.Y), Units: best.snaps(), Spread: spread}
	memory.Rest, err = best.settle(ctx)
	if err == nil && first != best && first.options.Trace != nil {
		_, err = first.settle(ctx)
	}
	if err != nil {
		return Memory{}, err
	}
	memory.State, memory.Steps = truss.SignsOf(memory.Rest), best.steps
	return memory, nil
}

// Start returns a motion at rest at Δ0, which the caller drives leg by leg, as in real time.
// The same legs give the same motion in [AssemblySolver.Drive].
func (s *AssemblySolver) Start(damping, rate float64, o Options) (*Motion, error) {
	m, err := s.newMotion(damping, rate, o)
	if err != nil {
		return nil, err
	}
	m.tolerance.gain = driveGain
	return m, nil
}

func (m *Motion) drive(ctx context.Context, d truss.Drive) error {
	total := d.Duration(m.delta(), m.rate)
	m.share = func() float64 { return min((m.elapsed+m.stepper.T)/(total+instant), 1) }
	for _, leg := range d {
		if err := m.Move(ctx, leg); err != nil {
			return err
		}
	}
	return nil
}

// Move takes the walls through one leg. A leg to the present separation is a plain wait.
func (m *Motion) Move(ctx context.Context, leg truss.Leg) error {
	speed := m.rate * leg.RateFactor
	if err := leg.Validate(); err != nil {
		return err
	}
	if err := validate(m.damping, speed); err != nil {
		return err
	}
	never := func() bool { return false }
	m.head(leg.To, speed)
	if err := m.advance(ctx, never); err != nil {
		return err
	}
	m.wait(leg.To, leg.Hold)
	return m.advance(ctx, never)
}

// Rest returns the heights at the bottom of the well that the motion has too little energy
// to leave while the walls stay still, or nil if there is no such well yet.
func (m *Motion) Rest(ctx context.Context) ([]float64, error) {
	p := m.probe()
	p.Place(m.stepper.Y, m.delta())
	if err := p.Descend(ctx); err != nil {
		return nil, err
	}
	if !p.Traps(m.stepper.Y, m.stepper.V) {
		return nil, nil
	}
	return slices.Clone(p.Y), nil
}

// settle waits until the motion is trapped. Without damping its energy stays as it is,
// so it is trapped now or never.
func (m *Motion) settle(ctx context.Context) ([]float64, error) {
	m.wait(m.delta(), forever)
	rest, err := m.Rest(ctx)
	for err == nil && rest == nil && m.damping > 0 {
		if m.stepper.T >= forever {
			return nil, ErrBudget
		}
		due := m.stepper.Attempts + restEvery
		err = m.advance(ctx, func() bool { return m.stepper.Attempts >= due })
		// Where 𝒦 is not positive definite a snap is under way, and the descent would be long.
		if err == nil && m.probe().Place(m.stepper.Y, m.delta()) {
			rest, err = m.Rest(ctx)
		}
	}
	if err != nil || m.options.Trace == nil {
		return rest, err
	}
	return rest, m.tail(func() bool {
		y, v := m.stepper.Y, m.stepper.V
		return rest != nil && floats.Distance(y, rest, math.Inf(1)) < stillness && floats.Norm(v, math.Inf(1)) < stillness
	})
}
