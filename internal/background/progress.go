package background

import (
	"context"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"snapscope/internal/cache"
	"snapscope/internal/numeric/effort"
)

// How often partial results are shown.
const (
	firstReport = 15 * time.Millisecond
	nextReport  = 80 * time.Millisecond
)

// Cell is one value of a series that fills in over time.
type Cell[T any] struct {
	Value T
	Done  bool
	Err   error // why a cell that is done has no value, or only part of one
}

// task computes the cell with index i. Its error fails that cell alone.
type task[T any] func(ctx context.Context, i int) (T, error)

func countDone[T any](cells []Cell[T]) (n int) {
	for _, cell := range cells {
		if cell.Done {
			n++
		}
	}
	return n
}

func allDone[T any](cells []Cell[T]) bool { return countDone(cells) == len(cells) }

// progress is a series under computation. It lives in the cache, so a cancelled
// series resumes where it stopped, and sessions that want the same one share the work.
type progress[T any] struct {
	mu      sync.Mutex
	cells   []Cell[T]
	todo    []int // the next is last
	pending int   // cells not done, claimed or not
	changed chan struct{}
}

// newProgress returns a series whose cells are computed in the given order.
func newProgress[T any](order []int) *progress[T] {
	slices.Reverse(order)
	return &progress[T]{
		cells: make([]Cell[T], len(order)), todo: order, pending: len(order), changed: make(chan struct{}),
	}
}

// coarseToFine orders the cells of a grid, stored by columns, by halving strides.
func coarseToFine(columns, rows int) (order []int) {
	for stride := coarsest; stride > 0; stride /= 2 {
		for x := 0; x < columns; x += stride {
			for y := 0; y < rows; y += stride {
				if stride == coarsest || x%(2*stride) != 0 || y%(2*stride) != 0 {
					order = append(order, x*rows+y)
				}
			}
		}
	}
	return order
}

const coarsest = 8

// claim takes the next cell. If others hold all that remain, it returns a channel
// that closes when there is news; if none remain, neither.
func (p *progress[T]) claim() (i int, wait <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if n := len(p.todo); n > 0 {
		i = p.todo[n-1]
		p.todo = p.todo[:n-1]
		return i, nil
	}
	if p.pending > 0 {
		wait = p.changed
	}
	return -1, wait
}

// settle stores a claimed cell, or hands it back if it is not done.
func (p *progress[T]) settle(i int, cell Cell[T]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cells[i] = cell
	if cell.Done {
		p.pending--
	} else {
		p.todo = append(p.todo, i)
	}
	if p.pending == 0 || !cell.Done {
		close(p.changed)
		p.changed = make(chan struct{})
	}
}

func (p *progress[T]) snapshot() (cells []Cell[T], pending int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.cells), p.pending
}

// drain computes cells until none is free.
func (p *progress[T]) drain(ctx context.Context, compute task[T]) (wait <-chan struct{}) {
	for effort.Spend(ctx, 0) == nil {
		i, wait := p.claim()
		if i < 0 {
			return wait
		}
		func() {
			var cell Cell[T]
			defer func() { p.settle(i, cell) }()
			value, err := compute(ctx, i)
			if ctx.Err() == nil {
				cell = Cell[T]{Value: value, Done: true, Err: err}
			}
		}()
	}
	return nil
}

// fill completes the series on up to the given number of workers. It calls show,
// on this goroutine, with copies of the cells as they grow and once when they are whole.
func (p *progress[T]) fill(
	ctx context.Context, pool *pool, workers int, compute task[T], show func([]Cell[T]),
) error {
	cells, shown := p.snapshot()
	if shown == 0 {
		show(cells)
		return nil
	}
	group, groupCtx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error {
			for {
				var wait <-chan struct{}
				err := pool.run(groupCtx, bulk, func(ctx context.Context) error {
					wait = p.drain(ctx, compute)
					return ctx.Err()
				})
				if err != nil || wait == nil {
					return err
				}
				select {
				case <-wait:
				case <-groupCtx.Done():
				}
			}
		})
	}
	finished := make(chan error, 1)
	go func() { finished <- group.Wait() }()

	timer := time.NewTimer(firstReport)
	defer timer.Stop()
	for shown = len(cells); ; timer.Reset(nextReport) {
		var err error
		over := false
		select {
		case <-timer.C:
		case err = <-finished:
			over = true
		}
		if cells, pending := p.snapshot(); pending < shown {
			shown = pending
			show(cells)
		}
		if over {
			return err
		}
	}
}

// fillFor is fill on all of a job's workers, and on its meter.
func (p *progress[T]) fillFor(ctx context.Context, j *job, compute task[T], show func([]Cell[T])) error {
	return p.fill(ctx, &j.engine.pool, j.engine.workers, compute, func(cells []Cell[T]) {
		j.meter.report(float64(countDone(cells)) / float64(len(cells)))
		show(cells)
	})
}

// cellBytes is about what a cell and its place in the queue take.
const cellBytes = 64

// series returns the shared progress under key, for a grid whose values will each point to about so many bytes.
func series[K comparable, T any](c *cache.Cache[K, *progress[T]], key K, columns, rows, bytes int) *progress[T] {
	p, _ := c.Get(key, func() (*progress[T], int, error) {
		return newProgress[T](coarseToFine(columns, rows)), columns * rows * (cellBytes + bytes), nil
	})
	return p
}

// stream is [series] for cells that are wanted from the first to the last.
func stream[K comparable, T any](c *cache.Cache[K, *progress[T]], key K, cells, bytes int) *progress[T] {
	p, _ := c.Get(key, func() (*progress[T], int, error) {
		order := make([]int, cells)
		for i := range order {
			order[i] = i
		}
		return newProgress[T](order), cells * (cellBytes + bytes), nil
	})
	return p
}

// leadingValues returns those of the cells before the first that is not done.
func leadingValues[T any](cells []Cell[T]) (values []T) {
	for _, cell := range cells {
		if !cell.Done {
			break
		}
		values = append(values, cell.Value)
	}
	return values
}
