package sim

import (
	"context"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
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
	// instant is a time too short to move a mass by more than rounding.
	instant = 1e-14
)

// The spacing of a trace's frames, at which straight lines between them look smooth.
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

	walls     system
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
}

func validate(damping, rate float64) error {
	return truss.Release{Structure: truss.Paper().Structure, Damping: damping, Rate: rate}.Validate()
}

func (s *AssemblySolver) newMotion(damping, rate float64, o Options) (*Motion, error) {
	if err := validate(damping, rate); err != nil {
		return nil, err
	}
	m := &Motion{
		solver: s, damping: damping, rate: rate, options: o, share: func() float64 { return 0 },
		walls: system{units: s.energy.Units, from: s.whole.Delta0}, watchers: make([]watcher, len(s.start)),
		tolerance: tolerance{gain: 1},
	}
	m.stepper = ode.NewStepper(&m.walls, s.energy.Springs, damping, ode.State{Y: s.start}, 0, ode.Accuracy{})
	if o.Trace != nil {
		m.followAll, m.afterStep = true, m.trace
		m.between = ode.State{Y: slices.Clone(s.start), V: slices.Clone(s.start)}
		o.Trace(m.Now())
	}
	return m, nil
}

// Now returns the present state.
func (m *Motion) Now() Frame { return m.frame(&m.stepper.State) }

func (m *Motion) frame(s *ode.State) Frame {
	return Frame{T: m.elapsed + s.T, Delta: m.walls.delta(s.T), Y: s.Y, V: s.V}
}

func (m *Motion) delta() float64 { return m.walls.delta(m.stepper.T) }

// probe returns the motion's scratch point.
func (m *Motion) probe() *equilibrium.Point {
	if m.point == nil {
		m.point = m.solver.energy.NewPoint()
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
	s := m.stepper
	m.elapsed += s.T
	m.walls.from, m.walls.rate, m.walls.until = from, rate, time
	if time < instant {
		m.walls.until = 0
	}
	s.Restart(0)
	s.Next = min(0.5, 0.01/math.Abs(rate)) // a fraction of a swing, and of the way
	m.drift, m.noDriftBefore, m.nextGlide = drift{}, 0, 0
	if rate == 0 {
		rate = m.rate
	}
	m.tolerance.set(m.solver, m.damping, math.Abs(rate))
}

// advance steps to the end of the walls' steady motion, or until done.
func (m *Motion) advance(ctx context.Context, done func() bool) error {
	s := m.stepper
	for s.T < m.walls.until && !done() {
		if s.Attempts >= m.nextPoll {
			if err := m.poll(ctx); err != nil {
				return err
			}
		}
		if err := m.step(); err != nil {
			return err
		}
	}
	m.steps = s.Attempts
	return nil
}

func (m *Motion) poll(ctx context.Context) error {
	steps, work := m.stepper.Attempts, m.solver.work
	m.nextPoll = steps + pollWork/work
	if m.options.Progress != nil {
		m.options.Progress(m.share())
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
	if m.falling > 0 {
		s.Accuracy.Local *= fallingGain
		s.Accuracy.Iteration *= fallingGain
	}
	if err := s.Step(m.walls.until); err != nil {
		return err
	}
	m.watch()
	if m.afterStep != nil {
		m.afterStep()
	}
	return nil
}

// tail takes a few more steps for a trace to show, unless done.
func (m *Motion) tail(done func() bool) error {
	for n := 0; n < tailSteps && m.stepper.T < m.walls.until && !done(); n++ {
		if err := m.step(); err != nil {
			return err
		}
	}
	return nil
}

// trace sends the frames of the last step.
func (m *Motion) trace() {
	s, travel := m.stepper, 0.0
	for i := range s.Y {
		travel = max(travel, s.Position(i).Variation())
	}
	n := min(math.Ceil(max(travel/frameY, math.Abs((s.T-s.Time(0))*m.walls.rate)/frameDelta)), maxStepFrames)
	for k := 1.0; k < n; k++ {
		s.At(k/n, &m.between)
		m.options.Trace(m.frame(&m.between))
	}
	m.options.Trace(m.Now())
}
