package design

import (
	"context"
	"fmt"
	"math"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// The yields that can be asked for.
const (
	DefaultYield = 0.9
	// MaxYield takes 50,000 builds to measure.
	MaxYield = 0.999
)

// Yield tells how many builds of an answer work. They are fresh builds, which its search never saw:
// those that the command odds tries for the same seed.
type Yield struct {
	odds.Share
	Wanted    float64
	Builds    int
	Costliest *setup.Parameter // whose scatter has most to do with the failures; nil if nothing tells
}

// Reached reports whether the yield is as wanted. Without a yield, none was.
func (y *Yield) Reached() bool { return y == nil || y.Value >= y.Wanted }

// Shortcoming says in one sentence, with no full stop, that the yield is not reached.
func (y *Yield) Shortcoming() string {
	text := fmt.Sprintf("a yield of %s is not reached: the best found is %s",
		numeral.Percent(y.Wanted), numeral.Percent(numeral.Round(y.Value, 3)))
	if y.Costliest != nil {
		text += ", and the scatter of " + y.Costliest.Name + " costs most"
	}
	return text
}

// works is the outcome of a build that does as wished.
const works odds.Outcome = "works"

// build is one build of a setup.
type build struct {
	nominal setup.Setup
	builds  odds.Builds
	number  int
}

// of returns the build of another setup, with the same errors.
func (b build) of(s setup.Setup) setup.Setup { return b.builds.Of(s, b.number) }

// buildTest returns [works], or else what a build does.
type buildTest func(ctx context.Context, b build) odds.Outcome

// sampler measures yields for a search.
type sampler struct {
	runner      *runner
	seen, fresh odds.Builds
	size        int // of a full sample
	// aim is the yield among the seen builds at which the fresh ones will reach the wanted one, but
	// for bad luck in both samples.
	aim float64
}

// newSampler returns nil unless a yield is wanted and something scatters.
func newSampler(r *runner, s setup.Setup) *sampler {
	const (
		failures = 50  // that a sample has at the wanted yield, so that it tells their share to 15%
		luck     = 2.5 // standard errors: a search that reaches its aim then fails once in 160 times at most
	)
	if r.Yield == 0 || len(s.Variations()) == 0 {
		return nil
	}
	y := &sampler{runner: r, seen: odds.NewBuilds(s, ^r.Seed), fresh: odds.NewBuilds(s, r.Seed)}
	y.size = max(odds.DefaultSamples, int(math.Round(failures/(1-r.Yield))))
	y.aim = r.Yield + luck*math.Sqrt(2*r.Yield*(1-r.Yield)/float64(y.size))
	return y
}

// sample is what some of the seen builds did.
type sample struct {
	yield  float64
	failed []int // the numbers of those builds
	enough bool  // it is a full sample, and has reached the aim
}

// try tries up to n of the seen builds of s. It stops once they clearly fall short of a yield.
func (y *sampler) try(s setup.Setup, n int, rival float64, test buildTest) (got sample) {
	const batch = 50
	tried := 0
	for tried < n && y.runner.ctx.Err() == nil {
		outcomes := y.outcomes(y.seen, s, tried, min(batch, n-tried), test)
		for i, outcome := range outcomes {
			if outcome != works {
				got.failed = append(got.failed, tried+i)
			}
		}
		tried += len(outcomes)
		share := odds.NewShare(works, tried-len(got.failed), tried)
		got.yield = share.Value
		// A rough figure ranks an answer that is far from the aim well enough.
		if share.High < rival || tried >= y.size/4 && share.High < y.runner.Yield {
			break
		}
	}
	got.enough = tried == y.size && got.yield >= y.aim
	return got
}

func (y *sampler) outcomes(builds odds.Builds, s setup.Setup, from, n int, test buildTest) []odds.Outcome {
	outcomes := make([]odds.Outcome, n)
	y.runner.each(n, func(ctx context.Context, i int) {
		if ctx.Err() == nil {
			outcomes[i] = test(ctx, build{s, builds, from + i})
		}
	})
	return outcomes
}

// measure returns the yield of an answer, on the fresh builds.
func (y *sampler) measure(s setup.Setup, test buildTest) *Yield {
	var outcomes []odds.Outcome
	y.runner.unlimited(func() { outcomes = y.outcomes(y.fresh, s, 0, y.size, test) })
	working := 0
	for _, outcome := range outcomes {
		if outcome == works {
			working++
		}
	}
	yield := &Yield{Share: odds.NewShare(works, working, y.size), Wanted: y.runner.Yield, Builds: y.size}
	if influences := y.fresh.Influences(outcomes); len(influences) > 0 && influences[0].Weight > 0 {
		yield.Costliest = influences[0].Parameter
	}
	return yield
}
