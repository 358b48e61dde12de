package design

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/parallel"
)

// Options says how a search runs.
type Options struct {
	// Yield is the least share of builds in which the outcomes of [Meet] and [Write] must hold, up to
	// [MaxYield]. With 0 the setup's scatter is ignored.
	Yield float64
	Seed  uint64 // of the builds
	// Workers is the number of goroutines, or 0 for one on each core. It has no bearing on the answer.
	// With 1, all the work is done on the caller's goroutine, and reported through [effort.Spend].
	Workers int
	// Progress, if set, is called often, on the caller's goroutine.
	Progress func(Progress)
}

// Progress tells how far a search has come.
type Progress struct {
	Best  setup.Setup // so far, and not confirmed
	Share float64     // of the work after which the search gives up; most end much sooner
}

// Budgets count work and not time, so that an answer is the same on any machine and number of cores.
const (
	// second is roughly the work that one core does in a second.
	second effort.Work = 3_000_000
	// jobWork stands for what a job does outside the solvers. It lets a search of failing jobs end.
	jobWork effort.Work = 100
)

var errCostly = errors.New("the motion takes too many steps to be searched; raise the rate or the damping")

// runner runs the jobs of one search, and counts their work.
type runner struct {
	Options
	ctx           context.Context
	spent, budget effort.Work
	limit         effort.Work // of one job
	best          setup.Setup
	share         float64
}

func newRunner(ctx context.Context, o Options, start setup.Setup, budget, limit effort.Work) *runner {
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	return &runner{Options: o, ctx: ctx, budget: budget, limit: limit, best: start}
}

// done reports whether the search must end.
func (r *runner) done() bool { return r.spent >= r.budget || r.ctx.Err() != nil }

// each runs n jobs, in any order. A job that passes the limit gets errCostly from its solver.
func (r *runner) each(n int, job func(ctx context.Context, i int)) {
	var total atomic.Int64
	parallel.Each(r.Workers, n, func(i int) {
		spent := jobWork
		job(effort.With(r.ctx, func(w effort.Work) error {
			spent += w
			if spent > r.limit {
				return errCostly
			}
			return nil
		}), i)
		total.Add(int64(spent))
	})
	r.spent += effort.Work(total.Load())
	r.report()
}

// read measures all parts at each of some places, side by side, and returns the readings by place.
func (r *runner) read(places, parts int, measure func(ctx context.Context, place, part int) reading) [][]reading {
	readings := make([]reading, places*parts)
	r.each(len(readings), func(ctx context.Context, i int) {
		readings[i].err = ctx.Err()
		if readings[i].err == nil {
			readings[i] = measure(ctx, i/parts, i%parts)
		}
	})
	return slices.Collect(slices.Chunk(readings, parts))
}

// unlimited lifts the limit on jobs, for what the ordinary commands would compute at any cost.
func (r *runner) unlimited(do func()) {
	limit := r.limit
	r.limit = math.MaxInt
	do()
	r.limit = limit
}

func (r *runner) report() {
	if r.Progress != nil && r.ctx.Err() == nil {
		r.share = max(r.share, min(float64(r.spent)/float64(r.budget), 1))
		r.Progress(Progress{Best: r.best, Share: r.share})
	}
}
