package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

// StepBudget is the number of integration steps after which a release is given
// up. Only a very slow release that rings almost undamped needs as many.
const StepBudget = 3_000_000

// ErrBudget reports a release or a drive that needs more than [StepBudget] steps. An
// assembly of more than about 100 units gets fewer, which take as long.
var ErrBudget = fmt.Errorf("the release needs more than the step budget of %d million steps", StepBudget/1_000_000)

const (
	// workBudget is the most steps times units, which is about three minutes of one core.
	workBudget = 100 * StepBudget
	// pollWork is the number of steps times units between looks at the context: about 0.1 ms.
	pollWork = 128
	// instant is a share of the mechanism's time too short to move a mass by more than rounding.
	instant = 1e-14
	// stuck is a step's share of the widths and of the span that gets nowhere, as before a law's end.
	stuck = 1e-10
	// narrowGain tightens the iteration beside a narrow feature. Its tolerance is a share of a whole unit's size, and
	// errors as large as the feature's own bends would keep the unit ringing on it.
	narrowGain = 1e-3
	// manySteps is how often a long motion is checked for that anyway, since it may chatter on the spot.
	manySteps = 20_000
)

// The spacing of a trace's frames, at which straight lines between them look smooth, in widths and spans.
const (
	frameY        = 0.012
	frameDelta    = 0.001
	maxStepFrames = 256
)

// Motion is an assembly on its way through a drive. One goroutine owns it.
type Motion struct {
	solver        *AssemblySolver
	damping, rate float64
	options       Options
	share         func() float64 // that is done

	forces    *mechanism.Forces
	walls     *mechanism.Control
	until     float64 // the end of their steady motion
	elapsed   float64 // before the walls last changed their speed, where the stepper's clock starts
	stepper   *ode.Stepper
	tolerance tolerance
	steps     int // up to the result, without a trace's tail
	nextPoll  int

	watchers         []watcher
	falling, snapped int // units between their zero crossing and their minimum, and past it

	shortcuts
	point     *equilibrium.Point
	between   ode.State // of a trace's frames
	afterStep func()
	accounts  *accounts // nil unless the motion is for a [Report]
}

func validate(damping, rate float64) error {
	return truss.Release{Structure: truss.Paper().Structure, Damping: damping, Rate: rate}.Validate()
}

func (s *AssemblySolver) newMotion(damping, rate float64, o Options) (*Motion, error) {
	if err := validate(damping, rate); err != nil {
		return nil, err
	}
	forces := s.mechanism.NewForces()
	m := &Motion{
		solver: s, damping: damping, rate: rate, options: o, share: func() float64 { return 0 },
		forces: forces, walls: &forces.Control, watchers: make([]watcher, s.units()), tolerance: tolerance{gain: 1},
	}
	m.stepper = ode.NewStepper(forces.System(), forces.Body(damping), ode.State{Y: s.start}, 0, ode.Accuracy{})
	m.stepper.Lookout = forces.Lookout()
	if o.Trace != nil {
		m.followAll = true
		m.afterStep = m.trace
		m.between = ode.State{Y: slices.Clone(s.start), V: slices.Clone(s.start)}
		o.Trace(m.Now())
	}
	return m, nil
}

// Now returns the present state.
func (m *Motion) Now() Frame { return m.frame(&m.stepper.State) }

func (m *Motion) frame(s *ode.State) Frame {
	return Frame{T: m.elapsed + s.T, Delta: m.walls.Delta(s.T), Y: s.Y, V: s.V}
}

func (m *Motion) delta() float64 { return m.walls.Delta(m.stepper.T) }

// probe returns the motion's scratch point.
func (m *Motion) probe() *equilibrium.Point {
	if m.point == nil {
		m.point = equilibrium.NewPoint(m.solver.mechanism)
	}
	return m.point
}

// head sets the walls moving towards a separation.
func (m *Motion) head(to, speed float64) {
	from := m.delta()
	m.turn(from, math.Copysign(speed, to-from), math.Abs(to-from)/speed)
}

// wait holds the walls at a separation for some time.
func (m *Motion) wait(at, time float64) { m.turn(at, 0, time) }

// turn starts a steady motion of the walls. The clock starts again too, so that a fast leg
// loses no digits to a slow one before it.
func (m *Motion) turn(from, rate, time float64) {
	s, own := m.stepper, m.solver.mechanism
	m.elapsed += s.T
	*m.walls = mechanism.Control{From: from, Rate: rate}
	m.until = time
	if time < instant*own.Time {
		m.until = 0
	}
	s.Restart(0)
	s.Next = min(0.5*own.Time, 0.01*own.Span/math.Abs(rate)) // a fraction of a swing, and of the way
	m.drift = drift{}
	m.noDriftBefore = 0
	m.nextGlide = 0
	if rate == 0 {
		rate = m.rate
	}
	m.tolerance.set(m.solver, m.damping, math.Abs(rate))
}

// advance steps to the end of the walls' steady motion, or until done.
func (m *Motion) advance(ctx context.Context, done func() bool) (err error) {
	s := m.stepper
	for err == nil && s.T < m.until && !done() {
		if s.Attempts >= m.nextPoll {
			err = m.poll(ctx)
		}
		if err == nil {
			err = m.step()
		}
	}
	m.steps = s.Attempts
	if errors.Is(err, ode.ErrStalled) {
		return cmp.Or(m.solver.mechanism.Diagnose(s.Y, m.delta()), err)
	}
	return cmp.Or(err, m.solver.mechanism.Runaway(s.Y, m.delta()))
}

// trouble returns why a rig gets nowhere, or runs away, if it does.
func (m *Motion) trouble() error {
	s, own := m.stepper, m.solver.mechanism
	way := s.Next * (own.Size(s.V) + math.Abs(m.walls.Rate)/own.Span)
	if way < stuck && s.Next < own.Time || m.nextPoll/manySteps > s.Attempts/manySteps {
		return own.Diagnose(s.Y, m.delta())
	}
	return own.Runaway(s.Y, m.delta())
}

func (m *Motion) poll(ctx context.Context) error {
	steps, work := m.stepper.Attempts, m.solver.work
	m.nextPoll = steps + max(pollWork/work, 1)
	if m.options.Progress != nil {
		m.options.Progress(m.share())
	}
	if steps > 0 && !m.solver.mechanism.Confined {
		if err := m.trouble(); err != nil {
			return err
		}
	}
	budget := min(StepBudget, workBudget/work)
	switch {
	case steps <= budget*m.tolerance.allowance():
		return effort.Spend(ctx, effort.Work(max(work, pollWork)))
	case budget < StepBudget:
		return fmt.Errorf("%w, which is %d steps of this assembly", ErrBudget, budget)
	}
	return ErrBudget
}

func (m *Motion) step() error {
	s := m.stepper
	if m.drifting() {
		s.Accuracy = ode.Accuracy{Local: m.drift.tolerance, Iteration: m.tolerance.Local, Floor: m.solver.floor, Smooth: true}
		s.Next = min(s.Next, m.drift.maxStep)
		return s.Step(m.drift.until)
	}
	if m.glide() {
		return nil
	}
	s.Accuracy = m.tolerance.Accuracy
	if m.falling > 0 && m.solver.last == truss.Min {
		s.Accuracy.Local *= fallingGain
		s.Accuracy.Iteration *= fallingGain
	}
	if m.forces.BesideNarrowFeature() {
		s.Accuracy.Iteration = max(narrowGain*s.Accuracy.Iteration, leastTolerance/30)
	}
	if err := s.Step(m.until); err != nil {
		return err
	}
	m.watch()
	if m.accounts != nil {
		m.accounts.add(m)
	}
	if m.afterStep != nil {
		m.afterStep()
	}
	return m.forces.Pole(s.Y, m.delta())
}

// tail takes a few more steps for a trace to show, unless done.
func (m *Motion) tail(done func() bool) error {
	for n := 0; n < tailSteps && m.stepper.T < m.until && !done(); n++ {
		if err := cmp.Or(m.trouble(), m.step()); err != nil && !m.solver.mechanism.Confined {
			return nil // the result stands, and the picture ends here
		} else if err != nil {
			return err
		}
	}
	return nil
}

// trace sends the frames of the last step.
func (m *Motion) trace() {
	s, travel := m.stepper, 0.0
	for i, scale := range m.solver.mechanism.Scales {
		travel = max(travel, s.Position(i).Variation()/scale.Width)
	}
	way := math.Abs((s.T-s.Time(0))*m.walls.Rate) / m.solver.mechanism.Span
	n := min(math.Ceil(max(travel/frameY, way/frameDelta)), maxStepFrames)
	for k := 1.0; k < n; k++ {
		s.At(k/n, &m.between)
		m.options.Trace(m.frame(&m.between))
	}
	m.options.Trace(m.Now())
}
