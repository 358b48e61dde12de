package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/files/setup"
)

const (
	// MaxWishes is the most wishes of one design.
	MaxWishes = 64

	designBudget = 7 * second
	// roundsPerParameter ends a search of few parameters before its budget: five rounds reach the ends of
	// every range, and the further ones find little that is new.
	roundsPerParameter = 8
	// gain is the ratio of distances from the start at which one answer is better than another.
	gain = 0.98
)

// CheckWishes returns an error if [Meet] cannot search for the wishes.
func CheckWishes(s setup.Setup, free []Free, wishes []Wish) error {
	if err := checkFree(s, free); err != nil {
		return err
	}
	if len(wishes) == 0 || len(wishes) > MaxWishes {
		return fmt.Errorf("there are %d wishes; a design takes 1 to %d", len(wishes), MaxWishes)
	}
	for _, p := range Parameters(free) {
		if s.Legs() > 0 && (p == setup.Turn || p == setup.Hold) {
			return fmt.Errorf("%s belongs to a pulse, and the drive has legs; give a turn to replace them", p.Name)
		}
	}
	s = newDesigner(s, free, wishes).start
	for _, w := range wishes {
		if err := w.study.Check(w.Over(s)); err != nil {
			return fmt.Errorf("%s: %w", w, err)
		}
	}
	return nil
}

// Meet moves the free parameters of s until all wishes are met, and prefers to move them little. If it
// fails, the answer is not Met and holds what came closest. An error is a wrong call or a cancellation.
func Meet(ctx context.Context, s setup.Setup, free []Free, wishes []Wish, o Options) (Design, error) {
	if err := CheckWishes(s, free, wishes); err != nil {
		return Design{}, err
	}
	d := newDesigner(s, free, wishes)
	d.runner = newRunner(ctx, o, d.start, designBudget, second/5)
	design := d.find()
	if design.Met && len(d.outcomes()) > 0 {
		if sampler := newSampler(d.runner, d.start); sampler != nil {
			design = d.tolerate(design, d.coordinates(design.Setup), sampler)
		}
		design.Tolerance = d.tolerance(design.Setup)
		design.Delicate = d.delicacy(design.Setup)
	}
	if design.Met {
		d.runner.best = design.Setup
		d.runner.report()
	}
	design.markSmooth(ctx)
	design.AtBounds = d.atBounds(design.Setup)
	design.Idle = d.idle
	return design, ctx.Err()
}

type designer struct {
	space
	idle   []*setup.Parameter
	wishes []Wish
	runner *runner
	robust *searcher // of the wishes with all their trials
}

// newDesigner leaves out the free parameters on which no wish depends.
func newDesigner(s setup.Setup, free []Free, wishes []Wish) *designer {
	if slices.Contains(Parameters(free), setup.Turn) {
		s = s.Driven()
	}
	d := &designer{space: space{start: newSpace(s, free).start}, wishes: wishes}
	for _, f := range free {
		if slices.ContainsFunc(wishes, func(w Wish) bool { return w.dependsOn(f.Parameter, d.start) }) {
			d.free = append(d.free, f)
		} else {
			d.idle = append(d.idle, f.Parameter)
		}
	}
	return d
}

// outcomes returns the wishes for an order, a pathway or a state.
func (d *designer) outcomes() []Wish {
	return slices.DeleteFunc(slices.Clone(d.wishes), func(w Wish) bool { return !w.IsOutcome() })
}

// find searches on the wishes alone, which is cheap, and makes each point that meets them robust.
func (d *designer) find() Design {
	if len(d.free) == 0 {
		return d.confirm(d.start)
	}
	plain := d.problemOf(d.trials(0))
	plain.improved = func(x []float64) { d.runner.best = d.at(x) }
	search := d.runner.begin(plain)
	d.robust = &searcher{problem: d.problemOf(d.trials(Robustness)), runner: d.runner}
	misses := []point{search.best}
	for !d.runner.done() && search.rounds <= roundsPerParameter*len(d.free) {
		p := search.next()
		misses = append(misses, p)
		x, ok := d.harden(p)
		if !ok {
			continue
		}
		if design := d.finish(x); design.Met {
			return d.nearest(design, x)
		}
	}
	return d.closest(misses)
}

// harden moves a point that meets the wishes to where its outcomes are robust.
func (d *designer) harden(p point) (x []float64, ok bool) {
	if p.met {
		p = d.robust.descendFrom(p.x)
	}
	return p.x, p.met
}

// nearest improves on a design at x, by searching again in ever smaller boxes around the start.
func (d *designer) nearest(design Design, x []float64) Design {
	// The user has an answer by now, and should not wait long for a better one.
	d.runner.budget = min(d.runner.budget, 2*d.runner.spent+second)
	adopt := func(nearer []float64) bool {
		if d.robust.distance(nearer) >= gain*d.robust.distance(x) {
			return false
		}
		attempt := d.finish(nearer)
		if attempt.Met {
			design = attempt
			x = nearer
			d.runner.best = attempt.Setup
		}
		return attempt.Met
	}
	const near = 0.05 // within it, the wishes are nearly linear and have no second answer
	adopt(d.approach(x))
	for found := true; found && d.robust.distance(x) > near && !d.runner.done(); {
		search := &searcher{problem: d.problemOf(d.trials(0)).within(0.8 * d.robust.distance(x)), runner: d.runner}
		search.sample()
		found = false
		for !found && len(search.starts) > 0 && !d.runner.done() {
			if other, ok := d.harden(search.next()); ok {
				found = adopt(d.approach(other))
			}
		}
	}
	return design
}

// closest returns the best of the points at which a failed search came to rest: one that meets the most
// wishes, and misses the others least. Of those that miss alike, it is the nearest to the start.
func (d *designer) closest(misses []point) Design {
	// Outcomes that exclude each other cost about this wherever their margins vanish.
	tie := 0.0
	for _, w := range d.wishes {
		if w.IsOutcome() {
			tie += 4 * shortfall(0) * shortfall(0)
		}
	}
	const tries = 4 // the commands refuse some setups that can be simulated, as for the quartic potential
	for range min(tries, len(misses)) {
		best := slices.MinFunc(misses, func(p, q point) int {
			return cmp.Or(cmp.Compare(q.partsMet, p.partsMet), cmp.Compare(p.cost, q.cost))
		})
		at := -1
		for i, p := range misses {
			alike := p.partsMet == best.partsMet && p.cost <= best.cost*(1+1e-6)+tie
			if alike && (at < 0 || d.robust.distance(p.x) < d.robust.distance(misses[at].x)) {
				at = i
			}
		}
		design := d.finish(misses[at].x)
		if !slices.ContainsFunc(design.Verdicts, func(v Verdict) bool { return v.Err != nil }) {
			return design
		}
		misses = slices.Delete(misses, at, at+1)
	}
	return d.confirm(d.start)
}

// approach draws an answer towards the start, as far as it stays one.
func (d *designer) approach(x []float64) []float64 {
	s := d.robust
	roomy := func(w Wish) bool { return w.IsOutcome() || w.IsBound() }
	if len(slices.DeleteFunc(slices.Clone(d.wishes), roomy)) >= len(d.free) { // the numbers leave it no room
		return x
	}
	const tries = 8
	pull := 0.5
	for try := 0; try < tries && s.distance(x) > 0 && !d.runner.done(); try++ {
		between := floats.ScaleTo(make([]float64, len(x)), 1-pull, x)
		floats.AddScaled(between, pull, s.start)
		if p := s.descendFrom(between); p.met && s.distance(p.x) < gain*s.distance(x) {
			x = p.x
		} else {
			pull /= 2
		}
	}
	return x
}

// finish confirms a point, with as few digits as serve.
func (d *designer) finish(x []float64) (design Design) {
	digits := []int{4, 6, 15}
	if len(d.outcomes()) < len(d.wishes) {
		digits = digits[1:]
	}
	for i, n := range digits {
		attempt := d.confirm(d.rounded(d.at(x), n))
		if attempt.Met {
			return attempt
		}
		if i == 0 {
			design = attempt
		}
	}
	return design
}

// trial is one wish, with one parameter changed by a factor or with none.
type trial struct {
	wish   int
	free   Free // zero for none
	factor float64
}

// trials returns each wish as it is, and then each outcome with each free parameter changed both ways.
func (d *designer) trials(change float64) (trials []trial) {
	for i := range d.wishes {
		trials = append(trials, trial{wish: i})
	}
	for i, w := range d.wishes {
		for _, f := range d.free {
			if change > 0 && w.IsOutcome() && w.dependsOn(f.Parameter, d.start) {
				trials = append(trials, trial{i, f, 1 - change}, trial{i, f, 1 + change})
			}
		}
	}
	return trials
}

func (t trial) over(s setup.Setup) setup.Setup {
	if t.free.Parameter == nil {
		return s
	}
	return t.free.changed(s, t.factor)
}

func (d *designer) problemOf(trials []trial) problem {
	p := d.problem()
	p.parts = len(trials)
	p.stall = 0.01
	p.radius = 1
	p.measure = func(ctx context.Context, x []float64, part int) reading {
		w := d.wishes[trials[part].wish]
		return w.measure(ctx, trials[part].over(w.Over(d.at(x))))
	}
	return p
}
