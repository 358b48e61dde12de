package design

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/analysis/odds"
)

const (
	yieldBudget = 8 * second
	// hardPerRound failed builds join the search in each round. A design that passes them fails about
	// a ninth as often as before, so few rounds suffice and the last does not overshoot by much.
	hardPerRound = 8
	// mostHard bounds the cost of a step. The oldest make way.
	mostHard = 6 * hardPerRound
	// Rounds without a better yield: after the first few the search looks further afield, and then it ends.
	localRounds, idleRounds = 2, 7
)

// tolerate moves a design at x to where it works in enough builds, and measures its yield. In each
// round a few builds that fail become further trials, whose margins the usual search makes positive.
func (d *designer) tolerate(design Design, x []float64, y *sampler) Design {
	before := d.runner.spent
	latest := y.try(design.Setup, y.size, 0, d.test)
	const samples = 16 // of this cost, which a large assembly may take in spite of the budget
	d.runner.budget = d.runner.spent + max(yieldBudget, samples*(d.runner.spent-before))
	best := latest
	var hard []int
	for idle := 0; !best.enough && len(d.free) > 0 && idle < idleRounds && !d.runner.done(); idle++ {
		added := slices.DeleteFunc(slices.Clone(latest.failed), func(i int) bool { return slices.Contains(hard, i) })
		hard = append(hard, added[:min(len(added), hardPerRound)]...)
		hard = hard[max(len(hard)-mostHard, 0):]

		search := &searcher{problem: d.withBuilds(y.seen, hard), runner: d.runner}
		var p point
		if idle < localRounds {
			p = search.descendFrom(x)
		} else {
			search.start = x
			search.rounds = idle - localRounds
			p = search.next()
		}
		p = d.robust.descendFrom(p.x) // where the builds cannot all work, they may have cost a wish
		if !p.met {
			continue
		}
		attempt := d.finish(p.x)
		if !attempt.Met {
			continue
		}
		latest = y.try(attempt.Setup, y.size, best.yield, d.test)
		if latest.yield > best.yield || latest.enough {
			const progress = 0.95 // of the share of failures; less may be the noise of the sample
			if 1-latest.yield < progress*(1-best.yield) {
				idle = -1
			}
			best = latest
			design = attempt
			x = p.x
			d.runner.best = design.Setup
		}
	}
	design.Yield = y.measure(design.Setup, d.test)
	design.Met = design.Yield.Reached()
	return design
}

// test is the [buildTest] of the wished outcomes. Numbers scatter with the parts, so they do not count.
func (d *designer) test(ctx context.Context, b build) odds.Outcome {
	for _, w := range d.outcomes() {
		if got := w.outcome(ctx, b.of(w.Over(b.nominal))); got != w.Want.Text {
			return odds.Outcome(w.String() + " gives " + got)
		}
	}
	return works
}

// withBuilds returns the problem of the robust design, with a further part for each outcome in each build.
func (d *designer) withBuilds(builds odds.Builds, hard []int) problem {
	p := d.robust.problem
	own, measure := p.parts, p.measure
	wishes := d.outcomes()
	p.parts += len(hard) * len(wishes)
	p.samples = min(p.samples, 2*mostHard/3) // each takes many releases
	p.steps = 8
	p.measure = func(ctx context.Context, x []float64, part int) reading {
		if part < own {
			return measure(ctx, x, part)
		}
		w := wishes[(part-own)%len(wishes)]
		r := w.measure(ctx, builds.Of(w.Over(d.at(x)), hard[(part-own)/len(wishes)]))
		if r.err != nil { // one build without an answer does not rule the design out
			return reading{residuals: []float64{shortfall(-1)}}
		}
		return reading{residuals: []float64{floats.Norm(r.residuals, 2)}, met: r.met}
	}
	return p
}
