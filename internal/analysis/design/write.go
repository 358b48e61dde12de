package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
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
	// triesPerState is how many of the widest windows are tried for a state, after each descent.
	triesPerState = 4
	// stageBuilds tell a pulse that scatter undoes from one that it does not.
	stageBuilds = 50
)

// Written is the answer of [Write].
type Written struct {
	Pulses []Pulse
	State  truss.Signs // the one wanted, or else the nearest that was reached
	Setup  setup.Setup // with the pulses as its legs

	// The rest holds only if the state is the one wanted.
	TurnSlack float64 // by which every turn may slip either way
	Delicate  Delicacy
	Yield     *Yield // nil unless one was sought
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

// Write finds few pulses that leave the target state, even if each turn slips a little and the rate by
// [RateSlack]. If it finds none, the answer's State is another. A rig that keeps nothing at Δ0 gets strokes.
//
// It goes from state to state, always on from the most promising. From each it searches the speeds and
// the hold of one more pulse, for the margin between the turns that set units right and the turn that
// sets one wrong. With a scatter it goes on until the pulses have the yield, and keeps the best.
func Write(ctx context.Context, s setup.Setup, target truss.Signs, o Options) (Written, error) {
	if err := CheckWrite(s, target); err != nil {
		return Written{}, err
	}
	d, err := newDriver(ctx, s)
	if err != nil {
		return Written{}, err
	}
	w := &writer{driver: d, target: target, most: maxPulses, shapes: pulseShapes}
	w.runner = newRunner(ctx, o, s, writeBudget*effort.Work(s.Units()), second/4)
	w.sampler = newSampler(w.runner, s)
	w.stages = []*stage{{proved: true, yield: 1}}
	w.nearest = Written{State: w.stateAfter(nil), Setup: s}
	w.setWindows(ctx)
	if d.forgets(ctx) {
		w.shapes = strokeShapes
	}
	for !w.finished() {
		next := slices.MinFunc(w.stages, func(a, b *stage) int { return cmp.Compare(w.remaining(a), w.remaining(b)) })
		if next.proved || !w.outdone(next) && w.prove(next) {
			w.extend(next)
		} else {
			w.stages = slices.DeleteFunc(w.stages, func(s *stage) bool { return s == next })
		}
	}
	if w.nearest.Pulses != nil && w.nearest.State == target {
		w.appraise(&w.nearest)
	}
	return w.nearest, ctx.Err()
}

type writer struct {
	driver
	target  truss.Signs
	runner  *runner
	sampler *sampler // nil without a scatter
	shapes  []shape
	// A fair window has room for the slacks and the scatter. One wider than an ample one is no better.
	fair, ample float64

	stages  []*stage
	nearest Written
	yield   float64 // of the nearest, once that is the target
	most    int     // pulses in an answer that would be of use
}

// stage is a state that some pulses leave, and the searches for a further pulse.
type stage struct {
	pulses   []Pulse
	proved   bool    // to be robust; that waits until the stage is needed
	yield    float64 // roughly; until it is proved, that of the stage before
	searches map[shape]*searcher
	visits   int

	mutex      sync.Mutex
	candidates []candidate // found since the last visit
}

// setWindows allows for the slack of a turn both ways, that of the rate, and the scatter of the folds.
func (w *writer) setWindows(ctx context.Context) {
	const builds = 20 // give a standard deviation to 16%
	w.fair = 6 * turnSlack
	w.ample = 20 * turnSlack
	if w.sampler == nil {
		return
	}
	folds := make([][]float64, w.Units())
	for i := range builds {
		built, err := statics.Cache{}.Folds(ctx, statics.KeyOf(w.sampler.seen.Of(w.Setup, i)), nil)
		for unit := 0; err == nil && unit < len(folds); unit++ {
			if change, snaps := built.Sequence.Snap(unit); snaps {
				folds[unit] = append(folds[unit], change.Delta/w.span)
			}
		}
	}
	deviations := distuv.UnitNormal.Quantile((1 + w.sampler.aim) / 2) // at each edge
	for _, of := range folds {
		if len(of) > 1 {
			w.fair = max(w.fair, 2*deviations*stat.StdDev(of, nil))
		}
	}
	w.ample = max(w.ample, 2*w.fair)
}

// remaining guesses at the effort left from a stage, in visits. With pulses, a unit that must come up
// again counts most, since only a swing through its middle can raise it.
func (w *writer) remaining(s *stage) float64 {
	const raising, lostYield = 3, 10
	if len(s.pulses) >= w.most {
		return math.Inf(1)
	}
	left := float64(s.visits) + 0.5*float64(len(s.pulses)) + lostYield*(1-s.yield)
	for i, letter := range []byte(w.stateAfter(s.pulses)) {
		switch {
		case letter == w.target[i]:
		case w.target.Down(i) || w.shapes[0].stroke:
			left++
		default:
			left += raising
		}
	}
	return left
}

// extend searches on from a stage, and makes stages of the states that it reaches.
func (w *writer) extend(from *stage) {
	kind := w.shapes[from.visits%len(w.shapes)]
	from.visits++
	if kind.falling && len(from.pulses) == 0 {
		return
	}
	if from.searches == nil {
		from.searches = map[shape]*searcher{}
	}
	if from.searches[kind] == nil {
		from.searches[kind] = newSearcher(w.runner, w.furtherPulse(from, kind))
	}
	search := from.searches[kind]
	search.starts = nil
	search.next()

	tries := map[truss.Signs]int{}
	for _, c := range w.ranked(from) {
		next := &stage{pulses: append(slices.Clone(from.pulses), c.Pulse), yield: from.yield}
		tries[c.State]++
		switch {
		case w.finished(), len(next.pulses) > w.most:
			return
		case w.sampler != nil && tries[c.State] > triesPerState:
		case c.State == w.target || w.wrong(c.State) < w.wrong(w.nearest.State):
			if w.prove(next) {
				w.stages = append(w.stages, next)
			}
		case tries[c.State] <= triesPerState && !w.outdone(next):
			w.stages = append(w.stages, next)
		}
	}
}

func (w *writer) finished() bool { return w.runner.done() || w.most == 0 }

// outdone reports whether a stage's state is proved to need no more pulses than it has, at no loss of yield.
func (w *writer) outdone(s *stage) bool {
	return slices.ContainsFunc(w.stages, func(other *stage) bool {
		return other.proved && w.stateAfter(other.pulses) == w.stateAfter(s.pulses) &&
			len(other.pulses) <= len(s.pulses) && other.yield >= s.yield
	})
}

// prove reports whether a stage's pulses are robust, and may yet lead to the best yield. If they are also
// the nearest so far, they are checked in every way, as the drive command would, and become the answer.
func (w *writer) prove(s *stage) bool {
	state := w.stateAfter(s.pulses)
	n := len(s.pulses)
	for slips := range slices.Chunk(evenSlips(n), 2) {
		if !w.survives(s.pulses, slips, sim.Options{Unchecked: true}) {
			return false
		}
	}
	driven, err := w.WithLegs(w.legs(s.pulses, slip{}))
	if err != nil {
		return false
	}
	tried := w.try(driven, state)
	s.yield = tried.yield
	if !tried.enough && tried.yield <= w.yield && w.yield > 0 {
		return false
	}
	if state == w.target || w.wrong(state) < w.wrong(w.nearest.State) {
		slips := []slip{{}}
		if state == w.target {
			slips = allSlips(n)
		}
		if !w.survives(s.pulses, slips, sim.Options{}) {
			return false
		}
		w.nearest = Written{Pulses: slices.Clone(s.pulses), State: state, Setup: driven}
		w.runner.best = driven
	}
	if state == w.target {
		w.yield = tried.yield
		if tried.enough { // look a little longer for fewer pulses
			w.most = n - 1
			w.runner.budget = min(w.runner.budget, w.runner.spent+second)
		}
	}
	s.proved = true
	s.pulses[n-1].Pause = w.pause(s.pulses[n-1])
	return true
}

// try returns how many builds a drive leaves in a state: of a few, or for the target, of a full sample.
func (w *writer) try(driven setup.Setup, state truss.Signs) sample {
	switch {
	case w.sampler == nil:
		return sample{yield: 1, enough: true}
	case state == w.target:
		return w.sampler.try(driven, w.sampler.size, w.yield, leaving(state))
	}
	tried := w.sampler.try(driven, stageBuilds, 0, leaving(state))
	tried.enough = tried.yield == 1
	return tried
}

func leaving(state truss.Signs) buildTest {
	return func(ctx context.Context, b build) odds.Outcome {
		outcome, _ := odds.OutcomeOf(ctx, b.of(b.nominal)) // a failure is an outcome too
		if outcome == odds.Outcome(state) {
			return works
		}
		return outcome
	}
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

// appraise finds what an answer that leaves the target can stand.
func (w *writer) appraise(answer *Written) {
	answer.TurnSlack = turnSlack * w.span
	if w.sampler != nil {
		answer.Yield = w.sampler.measure(answer.Setup, leaving(w.target))
	}
	answer.Delicate = w.runner.delicacy(answer.Setup, study.Drive.Inputs(answer.Setup),
		func(ctx context.Context, f Free, factor float64) bool {
			outcome, _ := odds.OutcomeOf(ctx, f.changed(answer.Setup, factor))
			return outcome == odds.Outcome(w.target)
		})
}
