package odds

import (
	"cmp"
	"context"
	"runtime"
	"slices"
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
	Shares     []Share     // the likeliest first
	Influences []Influence // the strongest first
	Failure    error       // why the first build with [NoAnswer] has none
}

// Count tries builds of s. If nothing scatters, all are s itself, and its outcome is certain.
func Count(ctx context.Context, s setup.Setup, o Options) (Odds, error) {
	builds := NewBuilds(s, o.Seed)
	if len(builds.Variations) == 0 {
		outcome, err := OutcomeOf(ctx, s)
		return Odds{Shares: []Share{{outcome, 1, 1, 1}}, Failure: err}, ctx.Err()
	}
	outcomes := make([]Outcome, o.Samples)
	err := o.each(ctx, func(build int) {
		outcome, _ := OutcomeOf(ctx, builds.Of(s, build)) // the first failure is repeated below
		outcomes[build] = unique.Make(outcome).Value()
	})
	if err != nil {
		return Odds{}, err
	}
	odds := Odds{Shares: Shares(outcomes), Influences: builds.Influences(outcomes)}
	if build := slices.Index(outcomes, NoAnswer); build >= 0 {
		_, odds.Failure = OutcomeOf(ctx, builds.Of(s, build))
	}
	return odds, ctx.Err()
}
