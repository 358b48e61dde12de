package design

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"snapscope/internal/files/setup"
)

// Options says how a search runs. It has no bearing on the answer.
type Options struct {
	// Workers is the number of goroutines, or 0 for one on each core. With 1, all the work is
	// done on the caller's goroutine, which calls its context's Err about every millisecond.
	Workers int
	// Progress, if set, is called often, on the caller's goroutine.
	Progress func(Progress)
}

// Progress tells how far a search has come.
type Progress struct {
	Best  setup.Setup // so far, and not confirmed
	Share float64     // of the work after which the search gives up; most end much sooner
}

// work counts effort by the solvers' calls of their context's Err. Unlike time, it is the same
// on every machine and for any number of cores, so a limit on it leaves the answer repeatable.
type work int

// second is roughly the work that one core does in a second.
const second work = 30_000

var errCostly = errors.New("the motion takes too many steps to be searched; raise the rate or the damping")

// meter is the context of one job. It ends the job at a limit of work.
type meter struct {
	context.Context
	cancel       context.CancelFunc
	caller       context.Context
	spent, limit work
}

func (m *meter) Err() error {
	if err := m.caller.Err(); err != nil {
		return err
	}
	m.spent++
	if m.spent > m.limit {
		m.cancel()
		return errCostly
	}
	return nil
}

// charge counts work that polls no context.
func charge(ctx context.Context, w work) {
	if m, ok := ctx.(*meter); ok {
		m.spent += w
	}
}

// crew runs the jobs of one search, and keeps its account.
type crew struct {
	Options
	ctx           context.Context
	spent, budget work
	limit         work // of one job
	best          setup.Setup
	share         float64
}

func newCrew(ctx context.Context, o Options, start setup.Setup, budget, limit work) *crew {
	if o.Workers < 1 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return &crew{Options: o, ctx: ctx, budget: budget, limit: limit, best: start}
}

// done reports whether the search must end.
func (c *crew) done() bool { return c.spent >= c.budget || c.ctx.Err() != nil }

// each runs n jobs, in any order. Once the search is cancelled, they fail at their first poll.
func (c *crew) each(n int, job func(ctx context.Context, i int)) {
	var next, spent atomic.Int64
	worker := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			ctx, cancel := context.WithCancel(c.ctx)
			m := &meter{Context: ctx, cancel: cancel, caller: c.ctx, spent: 1, limit: c.limit}
			job(m, i)
			cancel()
			spent.Add(int64(m.spent))
		}
	}
	var others sync.WaitGroup
	for range min(c.Workers, n) - 1 {
		others.Go(worker)
	}
	worker()
	others.Wait()
	c.spent += work(spent.Load())
	c.report()
}

// read measures all parts at each of some places, side by side, and returns the readings by place.
func (c *crew) read(places, parts int, measure func(ctx context.Context, place, part int) reading) [][]reading {
	readings := make([]reading, places*parts)
	c.each(len(readings), func(ctx context.Context, i int) {
		readings[i].err = ctx.Err()
		if readings[i].err == nil {
			readings[i] = measure(ctx, i/parts, i%parts)
		}
	})
	return slices.Collect(slices.Chunk(readings, parts))
}

// unlimited lifts the limit on jobs, for what the ordinary commands would compute at any cost.
func (c *crew) unlimited(do func()) {
	limit := c.limit
	c.limit = math.MaxInt
	do()
	c.limit = limit
}

func (c *crew) report() {
	if c.Progress != nil && c.ctx.Err() == nil {
		c.share = max(c.share, min(float64(c.spent)/float64(c.budget), 1))
		c.Progress(Progress{Best: c.best, Share: c.share})
	}
}
