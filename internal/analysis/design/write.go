package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
	"snapscope/sim"
	"snapscope/truss"
)

// MaxWriteUnits is the size of the largest assembly whose states [Write] searches.
const MaxWriteUnits = 6

const (
	// writeBudget is for each unit, since more of them have more states to pass through.
	writeBudget = 5 * second
	// maxPulses is one for each unit of the largest assembly.
	maxPulses = MaxWriteUnits
	// fairWindow is a range of turns with room for the slack both ways, and for that of the rate.
	fairWindow = 6 * TurnSlack
	// ampleWindow is a range of turns so wide that a wider one is no better.
	ampleWindow = 0.02
	// triesPerState is how many of the widest windows are tried for a state, after each descent.
	triesPerState = 4
)

// Written is the answer of [Write].
type Written struct {
	Pulses []Pulse
	State  truss.Signs // the one wanted, or else the nearest that was reached
	Setup  setup.Setup // with the pulses as its legs
}

// CheckWrite returns an error if [Write] cannot search for the state.
func CheckWrite(s setup.Setup, target truss.Signs) error {
	if s.Units() > MaxWriteUnits {
		return fmt.Errorf("states are written for up to %d units, and the assembly has %d", MaxWriteUnits, s.Units())
	}
	state, err := ParseState(string(target), s.Units())
	if err == nil && state != target {
		return fmt.Errorf("the state %s must be given as %s", target, state)
	}
	return err
}

// Write finds few pulses that leave the target state, even if each turn slips by [TurnSlack] and the rate
// by [RateSlack]. If it finds none, the answer's State is another.
//
// It goes from state to state, always on from the most promising. From each it searches the speeds and
// the hold of one more pulse, for the margin between the turns that set units right and the turn that
// sets one wrong.
func Write(ctx context.Context, s setup.Setup, target truss.Signs, o Options) (Written, error) {
	if err := CheckWrite(s, target); err != nil {
		return Written{}, err
	}
	solver, err := sim.NewAssembly(s.Assembly())
	if err != nil {
		return Written{}, err
	}
	budget := writeBudget * effort.Work(s.Units())
	w := &writer{driver: driver{s, solver}, target: target, runner: newRunner(ctx, o, s, budget, second/4)}
	w.stages, w.most = []*stage{{proved: true}}, maxPulses
	w.nearest = Written{State: w.stateAfter(nil), Setup: s}
	for !w.finished() {
		next := slices.MinFunc(w.stages, func(a, b *stage) int { return cmp.Compare(w.remaining(a), w.remaining(b)) })
		if next.proved || !w.outdone(next) && w.prove(next) {
			w.extend(next)
		} else {
			w.stages = slices.DeleteFunc(w.stages, func(s *stage) bool { return s == next })
		}
	}
	return w.nearest, ctx.Err()
}

type writer struct {
	driver
	target  truss.Signs
	runner  *runner
	stages  []*stage
	nearest Written
	most    int // pulses in an answer that would be of use
}

// stage is a state that some pulses leave, and the searches for a further pulse.
type stage struct {
	pulses   []Pulse
	proved   bool // to be robust; that waits until the stage is needed
	searches [families]*searcher
	visits   int

	mutex   sync.Mutex
	options []option // found since the last visit
}

// family is a range of shapes of pulses. The visits to a stage take them in turn, the simplest first.
type family int

const (
	plainPulses family = iota // one speed, from quasi-static to the fastest, and no hold
	briskPulses               // those of them in which inertia or drag reorders the units
	heldPulses                // brisk, with a hold and a speed for each way
	families
)

// option is a further pulse, and the width of the window around its turn.
type option struct {
	Pulse
	width float64
}

// remaining guesses at the effort left from a stage. A unit that must come up again counts most, since only
// a swing through zero can raise it.
func (w *writer) remaining(s *stage) float64 {
	if len(s.pulses) >= w.most {
		return math.Inf(1)
	}
	remaining := float64(s.visits) + 0.5*float64(len(s.pulses))
	for i, letter := range []byte(w.stateAfter(s.pulses)) {
		switch {
		case letter == w.target[i]:
		case w.target.Down(i):
			remaining++
		default:
			remaining += 3
		}
	}
	return remaining
}

// extend searches on from a stage, and makes stages of the states that it reaches.
func (w *writer) extend(from *stage) {
	kind := family(from.visits) % families
	from.visits++
	if from.searches[kind] == nil {
		from.searches[kind] = newSearcher(w.runner, w.furtherPulse(from, kind))
	}
	search := from.searches[kind]
	search.starts = nil
	search.next()

	options := from.options
	from.options = nil
	slices.SortFunc(options, func(a, b option) int {
		// Of windows that are wide enough, prefer one that needs no swing, at speeds near the setup's.
		return cmp.Or(cmp.Compare(w.wrong(a.State), w.wrong(b.State)),
			cmp.Compare(min(b.width, fairWindow), min(a.width, fairWindow)),
			cmp.Compare(max(a.Turn, 1), max(b.Turn, 1)), cmp.Compare(b.width, a.width),
			cmp.Compare(math.Abs(math.Log(a.Out)), math.Abs(math.Log(b.Out))), cmp.Compare(a.Out, b.Out),
			cmp.Compare(a.Back, b.Back), cmp.Compare(a.Hold, b.Hold), cmp.Compare(a.Turn, b.Turn),
			cmp.Compare(a.State, b.State))
	})
	tries := map[truss.Signs]int{}
	for _, o := range slices.Compact(options) {
		next := &stage{pulses: append(slices.Clone(from.pulses), o.Pulse)}
		tries[o.State]++
		switch {
		case w.finished(), len(next.pulses) > w.most:
			return
		case o.State == w.target || w.wrong(o.State) < w.wrong(w.nearest.State):
			if w.prove(next) {
				w.stages = append(w.stages, next)
			}
		case tries[o.State] <= triesPerState && !w.outdone(next):
			w.stages = append(w.stages, next)
		}
	}
}

func (w *writer) finished() bool { return w.runner.done() || w.most == 0 }

// outdone reports whether a stage's state is proved to need no more pulses than it has.
func (w *writer) outdone(s *stage) bool {
	return slices.ContainsFunc(w.stages, func(other *stage) bool {
		return other.proved && w.stateAfter(other.pulses) == w.stateAfter(s.pulses) && len(other.pulses) <= len(s.pulses)
	})
}

// prove reports whether a stage's pulses are robust. If they are also the nearest yet, they are checked
// in every way, as the drive command would, and become the answer.
func (w *writer) prove(s *stage) bool {
	state, n := w.stateAfter(s.pulses), len(s.pulses)
	for slips := range slices.Chunk(evenSlips(n), 2) {
		if !w.survives(s.pulses, slips, sim.Options{Unchecked: true}) {
			return false
		}
	}
	if state == w.target || w.wrong(state) < w.wrong(w.nearest.State) {
		slips := []slip{{}}
		if state == w.target {
			slips = allSlips(n)
		}
		driven, err := w.WithLegs(legsOf(s.pulses, w.Delta0))
		if err != nil || !w.survives(s.pulses, slips, sim.Options{}) {
			return false
		}
		w.nearest, w.runner.best = Written{slices.Clone(s.pulses), state, driven}, driven
	}
	if state == w.target { // look a little longer for fewer pulses
		w.most, w.runner.budget = n-1, min(w.runner.budget, w.runner.spent+second)
	}
	s.proved, s.pulses[n-1].Pause = true, w.pause()
	return true
}

func (w *writer) survives(pulses []Pulse, slips []slip, o sim.Options) bool {
	states := make([]truss.Signs, len(slips))
	w.runner.each(len(slips), func(ctx context.Context, i int) {
		states[i], _ = w.leaves(ctx, pulses, slips[i], o) // a failure leaves no state
	})
	return !slices.ContainsFunc(states, func(s truss.Signs) bool { return s != w.stateAfter(pulses) })
}

// wrong counts the units that differ from the target.
func (w *writer) wrong(state truss.Signs) (n int) {
	for i := range len(state) {
		if state[i] != w.target[i] {
			n++
		}
	}
	return n
}

// furtherPulse is the problem of the next pulse's shape.
func (w *writer) furtherPulse(from *stage, kind family) problem {
	drag := max(1, w.Damping)
	// Rounding a factor to two digits adds up to 5% to the slack.
	fastest := math.Log(setup.Rate.Max / (1 + RateSlack) / 1.05)
	brisk := r1.Interval{Min: math.Log(1e-3 / drag), Max: fastest}
	p := problem{parts: 1, probe: 0.2, steps: 3, stall: 0.05, samples: 16, radius: math.Inf(1)}
	p.seed = uint64(len(w.stages)) // so that no two stages try the same shapes
	p.box = [families][]r1.Interval{
		plainPulses: {{Min: math.Log(max(1e-6/drag, 2*setup.Rate.Min)), Max: fastest}},
		briskPulses: {brisk},
		heldPulses:  {brisk, brisk, {Max: math.Asinh(50)}},
	}[kind]
	for _, side := range p.box {
		p.start = append(p.start, (side.Min+side.Max)/2)
	}
	p.measure = func(ctx context.Context, x []float64, _ int) reading {
		factor := func(x float64) float64 { return setup.Round(math.Exp(x)/w.Rate, 2) }
		next := Pulse{Out: factor(x[0]), Back: factor(x[0])}
		if kind == heldPulses {
			next.Back, next.Hold = factor(x[1]), setup.Round(drag*math.Sinh(x[2]), 2)
		}
		windows, undoing, err := w.windows(ctx, from.pulses, next, w.target)
		from.offer(next, windows)
		return w.margins(windows, undoing, err)
	}
	return p
}

// offer notes a pulse with its turn well inside each window.
func (s *stage) offer(next Pulse, windows []window) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, w := range windows {
		width, grid := min(w.to-w.from, ampleWindow), 1e4
		if width > ampleWindow/2 {
			grid = 1e3
		}
		next.State, next.Turn = w.state, math.Round((w.from+min(w.to-w.from, 3*ampleWindow)/2)*grid)/grid
		if w.state != "" && next.Turn+TurnSlack <= truss.DeltaEnd {
			s.options = append(s.options, option{next, width})
		}
	}
}

// margins gives, for each wrong unit, by how much the turn that sets it right fails to come well before
// the turn that undoes another. The arctangent keeps a hopeless unit from outweighing one within reach.
func (w *writer) margins(windows []window, undoing float64, err error) reading {
	r := reading{residuals: make([]float64, len(w.target)), met: true, err: err}
	for i := range r.residuals {
		right := slices.IndexFunc(windows, func(v window) bool { return v.state != "" && v.state[i] == w.target[i] })
		turn := truss.DeltaEnd + ampleWindow
		if right >= 0 {
			turn = windows[right].from
		}
		r.residuals[i] = math.Sqrt(math.Atan(max(turn+fairWindow-undoing, 0) / fairWindow))
		r.met = r.met && r.residuals[i] == 0
	}
	return r
}
