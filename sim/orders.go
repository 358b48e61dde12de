package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"snapscope/truss"
)

const (
	// ordersPerDecade puts a release inside every interval that is a tenth of a decade wide.
	ordersPerDecade = 12
	// orderResolution is the ratio of two rates whose middle is within 0.01% of a change between them.
	orderResolution = 1.0002
)

// Interval is a range of rates that give one order.
type Interval struct {
	From, To float64
	Order    truss.Order // nil where some unit does not snap
}

// Orders divides the rates from one to another by the order of the snaps, on all cores.
// It finds every interval that is a tenth of a decade wide, and any narrower one that lies
// between two different orders. If progress is not nil, it is told the share that is done.
func (s *AssemblySolver) Orders(ctx context.Context, damping float64, c truss.Criterion, from, to float64,
	progress func(share float64),
) ([]Interval, error) {
	if err := errors.Join(validate(damping, from), validate(damping, to), c.Validate()); err != nil {
		return nil, err
	}
	if from >= to {
		return nil, fmt.Errorf("%w: the rates run from %g to %g, and must rise", truss.ErrParameter, from, to)
	}
	scan := orderScan{solver: s.By(c), damping: damping, criterion: c, progress: progress, width: math.Log(to / from)}
	grid := make([]Interval, 1+int(math.Ceil(ordersPerDecade*math.Log10(to/from))))
	err := inParallel(ctx, len(grid), func(ctx context.Context, i int) (err error) {
		rate := from * math.Pow(to/from, float64(i)/float64(len(grid)-1))
		grid[i], err = scan.at(ctx, rate)
		scan.report(scanShare / float64(len(grid)))
		return err
	})
	if err != nil {
		return nil, err
	}
	changes := make([][]Interval, len(grid)-1)
	err = inParallel(ctx, len(changes), func(ctx context.Context, i int) (err error) {
		changes[i], err = scan.bisect(ctx, grid[i], grid[i+1])
		return err
	})
	if err != nil {
		return nil, err
	}
	intervals := append(grid[:1], slices.Concat(changes...)...)
	for i := len(intervals) - 1; i >= 0; i-- {
		intervals[i].To, to = to, intervals[i].From
	}
	return intervals, nil
}

func inParallel(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := n - 1; i >= 0; i-- { // the fast rates first, which soon show progress
		group.Go(func() error { return do(ctx, i) })
	}
	return group.Wait()
}

// scanShare is the part of the progress that the grid stands for.
const scanShare = 0.2

type orderScan struct {
	solver    *AssemblySolver
	damping   float64
	criterion truss.Criterion

	mu          sync.Mutex
	progress    func(float64)
	width, done float64
}

func (o *orderScan) report(share float64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.done += share
	if o.progress != nil {
		o.progress(min(o.done, 1))
	}
}

// at returns the interval that would start at a rate.
func (o *orderScan) at(ctx context.Context, rate float64) (Interval, error) {
	alive := func(float64) { o.report(0) } // one release of a large assembly takes long
	outcome, err := o.solver.Snaps(ctx, o.damping, rate, Options{Unchecked: true, Progress: alive})
	if err != nil {
		return Interval{}, fmt.Errorf("at rate %.3g: %w", rate, err)
	}
	return Interval{From: rate, Order: outcome.Order(o.criterion)}, nil
}

// bisect returns the intervals that start between two rates.
func (o *orderScan) bisect(ctx context.Context, slow, fast Interval) ([]Interval, error) {
	middle, same := math.Sqrt(slow.From*fast.From), slices.EqualFunc(slow.Order, fast.Order, slices.Equal)
	if same || fast.From < orderResolution*slow.From {
		o.report((1 - scanShare) * math.Log(fast.From/slow.From) / o.width)
		if same {
			return nil, nil
		}
		return []Interval{{From: middle, Order: fast.Order}}, nil
	}
	between, err := o.at(ctx, middle)
	if err != nil {
		return nil, err
	}
	lower, err := o.bisect(ctx, slow, between)
	if err != nil {
		return nil, err
	}
	upper, err := o.bisect(ctx, between, fast)
	return append(lower, upper...), err
}
