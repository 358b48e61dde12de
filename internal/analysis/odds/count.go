package odds

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"unique"

	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/parallel"
)

const (
	// DefaultSamples give a share to ±3 points at worst.
	DefaultSamples = 1000
	// MaxSamples give it to ±0.1 points, which is finer than any scatter is known.
	MaxSamples = 1_000_000
)

// Options says which builds are counted, and how.
type Options struct {
	Samples int
	Seed    uint64
	Workers int // 0 for one on each core; it has no bearing on the answer
	// Progress, if set, is told the share that is done, by any of the workers.
	Progress func(share float64)
}

// each runs a job for every build, until the context ends.
func (o Options) each(ctx context.Context, job func(build int)) error {
	var done atomic.Int64
	parallel.Each(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), o.Samples, func(build int) {
		if ctx.Err() != nil {
			return
		}
		job(build)
		if o.Progress != nil {
			o.Progress(float64(done.Add(1)) / float64(o.Samples))
		}
	})
	return ctx.Err()
}

// Odds is the answer of [Count].
type Odds struct {
	Builds     int         // that were counted
	Shares     []Share     // the likeliest first
	Influences []Influence // the strongest first
	Failure    error       // why the first build with [NoAnswer] has none
}

// Count tries builds of s. If nothing scatters, all are s itself, and its outcome is certain.
//
// If the context ends, its error comes with the odds of the builds before the first unfinished one. Counting
// later ones too would favour the outcomes that are quick to compute.
func Count(ctx context.Context, s setup.Setup, o Options) (Odds, error) {
	builds := NewBuilds(s, o.Seed)
	if len(builds.Variations) == 0 {
		outcome, err := OutcomeOf(ctx, s)
		if ctx.Err() != nil {
			return Odds{}, ctx.Err()
		}
		return Odds{Builds: o.Samples, Shares: []Share{{outcome, 1, 1, 1}}, Failure: err}, nil
	}
	var odds Odds
	var mutex sync.Mutex
	firstFailed := o.Samples
	outcomes := make([]Outcome, o.Samples)
	err := o.each(ctx, func(build int) {
		outcome, err := OutcomeOf(ctx, builds.Of(s, build))
		if ctx.Err() != nil {
			return
		}
		outcomes[build] = unique.Make(outcome).Value()
		mutex.Lock()
		defer mutex.Unlock()
		if err != nil && build < firstFailed {
			firstFailed, odds.Failure = build, err
		}
	})
	if unfinished := slices.Index(outcomes, ""); unfinished >= 0 {
		outcomes = outcomes[:unfinished]
	}
	odds.Builds = len(outcomes)
	odds.Shares = Shares(outcomes)
	odds.Influences = builds.Influences(outcomes)
	if firstFailed >= odds.Builds {
		odds.Failure = nil
	}
	return odds, err
}
