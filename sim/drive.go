package sim

import (
	"cmp"
	"context"
	"slices"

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
	// tightens, State is as doubtful, and this is the most that a height has moved, in widths.
	Spread float64
}

// Drive moves the walls through the legs at the given rate, and then leaves them still
// until the state is decided.
func (s *AssemblySolver) Drive(ctx context.Context, damping, rate float64, d truss.Drive, o Options) (Memory, error) {
	memory, _, err := s.drive(ctx, damping, rate, d, o, nil)
	return memory, err
}

// drive also returns the motion that the memory is of. Each motion is given to prepare, if that is set.
func (s *AssemblySolver) drive(ctx context.Context, damping, rate float64, d truss.Drive, o Options,
	prepare func(*Motion),
) (Memory, *Motion, error) {
	if err := s.rig.ValidateDrive(d); err != nil {
		return Memory{}, nil, err
	}
	move := func(gain float64) (*Motion, error) {
		m, err := s.Start(damping, rate, o)
		if err != nil {
			return nil, err
		}
		m.tolerance.gain *= gain
		if prepare != nil {
			prepare(m)
		}
		return m, m.drive(ctx, d)
	}
	first, err := move(1)
	best, spread := first, 0.0
	if err == nil && !o.Unchecked {
		o.Trace = nil
		distance := func(a, b *Motion) float64 { return s.mechanism.Distance(a.stepper.Y, b.stepper.Y) }
		best, spread, err = refine(first, move, distance, heightMargin*s.mechanism.Accuracy)
	}
	if err != nil {
		return Memory{}, nil, err
	}
	memory := Memory{End: s.heights(best.stepper.Y), Units: best.snaps(), Spread: spread}
	rest, err := best.settle(ctx)
	if err == nil && first != best && first.options.Trace != nil {
		_, err = first.settle(ctx)
	}
	if err != nil {
		return Memory{}, nil, err
	}
	memory.Rest, memory.State = s.heights(rest), s.Signs(rest)
	memory.Steps = best.steps
	return memory, best, nil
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
	m.share = func() float64 { return min((m.elapsed+m.stepper.T)/(total+instant*m.solver.mechanism.Time), 1) }
	for _, leg := range d {
		if err := m.Move(ctx, leg); err != nil {
			return err
		}
	}
	if m.accounts != nil {
		m.accounts.close(m)
	}
	return nil
}

// Move takes the walls through one leg. A leg to the present separation is a plain wait.
func (m *Motion) Move(ctx context.Context, leg truss.Leg) error {
	speed := m.rate * leg.RateFactor
	if err := m.solver.rig.ValidateDrive(truss.Drive{leg}); err != nil {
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
	rest, err := m.rest(ctx)
	return m.solver.heights(rest), err
}

// rest is [Motion.Rest] with the inner coordinates.
func (m *Motion) rest(ctx context.Context) ([]float64, error) {
	p := m.probe()
	p.Place(m.stepper.Y, m.delta())
	found, err := p.Bottom(ctx)
	if err != nil || !found || !p.Traps(m.stepper.Y, m.stepper.V) {
		return nil, err
	}
	return slices.Clone(p.Y), nil
}

// settle waits until the motion is trapped. Without damping its energy stays as it is,
// so it is trapped now or never.
func (m *Motion) settle(ctx context.Context) ([]float64, error) {
	s, own := m.stepper, m.solver.mechanism
	m.wait(m.delta(), forever*own.Time)
	rest, err := m.rest(ctx)
	for err == nil && m.damping > 0 && (rest == nil || m.yetToCross(rest)) {
		if s.T >= m.until {
			return nil, cmp.Or(own.Diagnose(s.Y, m.delta()), ErrBudget)
		}
		due := s.Attempts + restEvery
		err = m.advance(ctx, func() bool { return s.Attempts >= due })
		// Where 𝒦 is not positive definite a snap is under way, and the descent would be long.
		if err == nil && rest == nil && m.probe().Place(s.Y, m.delta()) {
			rest, err = m.rest(ctx)
		}
	}
	if err != nil || m.options.Trace == nil {
		return rest, err
	}
	return rest, m.tail(func() bool {
		return rest != nil && own.Distance(s.Y, rest) < stillness && own.Size(s.V)*own.Time < stillness
	})
}

// yetToCross reports whether a unit whose time is wanted will rest beyond a middle that it has not passed.
func (m *Motion) yetToCross(rest []float64) bool {
	for unit, y := range rest[:len(m.watchers)] {
		if m.accounts != nil && !m.watchers[unit].Zero.Happened && m.solver.mechanism.Down(unit, y) {
			return m.stepper.T < m.until
		}
	}
	return false
}
