// Package background runs the science in the background. An [Engine] holds the workers
// and the cache that all explorers share; a [Session] serves one of them, always
// working on its newest [Request] and streaming [Snapshot]s back, cheapest part first.
package background

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"runtime"
	"sync"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
)

// MaxUnits is the size of the largest assembly that has screens and figures. More would not
// fit a plot, and one visitor's work and memory would weigh on a class.
const MaxUnits = 64

// ErrTooLarge reports an assembly of more than [MaxUnits].
var ErrTooLarge = fmt.Errorf("the explorer and its figures take up to %d units", MaxUnits)

// Engine is safe for concurrent use.
type Engine struct {
	pool    pool
	workers int

	statics statics.Cache
	caches  sync.Map // of each [store]
}

// NewEngine returns an engine with one worker for each core. Its caches grow to 23 MB.
func NewEngine() *Engine {
	workers := runtime.GOMAXPROCS(0)
	return &Engine{pool: pool{free: workers}, workers: workers, statics: statics.NewCache()}
}

// Solve computes all that a request needs and returns when it is complete.
func (e *Engine) Solve(ctx context.Context, r Request) (Snapshot, error) {
	return e.SolveWatched(ctx, r, nil)
}

// SolveWatched is [Engine.Solve], and tells progress, unless that is nil, roughly what share is done.
func (e *Engine) SolveWatched(ctx context.Context, r Request, progress func(share float64)) (Snapshot, error) {
	j := job{engine: e, request: r, publish: func(Snapshot) {}, meter: meter{tell: progress}}
	for range j.due(0, stages) {
		j.meter.steps++
	}
	err := j.run(ctx)
	return j.Snapshot, err
}

// Work runs a long computation on one of the workers. Whenever it reports to [effort.Spend], it takes
// turns with curves and maps, and gives way to keys. Only its own goroutine may use that context.
func (e *Engine) Work(ctx context.Context, work func(context.Context) error) error {
	return e.pool.run(ctx, bulk, work)
}

// job answers one request, starting from the parts of the last answer.
type job struct {
	Snapshot
	engine  *Engine
	request Request
	publish func(Snapshot)
	hand    *hand // the motion that live requests continue
	account account
	meter   meter
}

func (j *job) show() { j.publish(j.Snapshot) }

func (j *job) run(ctx context.Context) error {
	j.Request = j.request
	j.Err = nil
	j.Complete = false
	err := j.compute(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	j.Err = err
	j.Complete = true
	j.show()
	return err
}

func (j *job) compute(ctx context.Context) (err error) {
	defer contain(&err)
	if units := j.request.Setup.Units(); units > MaxUnits {
		return fmt.Errorf("%w, and the assembly has %d", ErrTooLarge, units)
	}
	if j.Statics != nil && j.Statics.Units() != j.request.Setup.Units() {
		j.Snapshot = Snapshot{Request: j.request} // the parts of one answer always agree in their units
	}
	err = j.engine.pool.answer(ctx, &j.account, j.answerKey)
	if err != nil {
		return err
	}
	return j.take(ctx, stageQuick+1, stages)
}

// answerKey computes the parts that a moving slider must show at once.
func (j *job) answerKey(ctx context.Context) error {
	if err := j.findStatics(ctx); err != nil {
		return err
	}
	return cmp.Or(j.take(ctx, 0, stageQuick+1), ctx.Err())
}

// due yields the steps that the request needs, from one stage up to another. It looks at each
// result when its turn has come.
func (j *job) due(from, to stage) iter.Seq2[stage, step] {
	return func(yield func(stage, step) bool) {
		for at := from; at < to; at++ {
			for i, k := range results {
				if j.request.Needs&(1<<i) == 0 || k.steps[at] == nil {
					continue
				}
				finished := k.fresh(&j.Snapshot, j.request) && !k.unfinished(&j.Snapshot)
				if !finished && !yield(at, k.steps[at]) {
					return
				}
			}
		}
	}
}

// take takes those steps. Before a long one it shows what there is.
func (j *job) take(ctx context.Context, from, to stage) error {
	for at, step := range j.due(from, to) {
		if at > stageQuick {
			j.show()
		}
		if err := step(j, ctx); err != nil {
			return err
		}
		j.meter.report(1)
		j.meter.done++
	}
	return nil
}

// solveStatics keeps the motion of a rig whose very slow release is lost. Trusses cannot be framed without their folds.
func (e *Engine) solveStatics(ctx context.Context, s setup.Setup) (*statics.Statics, error) {
	if s.Shows(setup.Walls) {
		return e.statics.Statics(ctx, statics.KeyOf(s), nil)
	}
	return e.statics.ForMotion(ctx, statics.KeyOf(s), nil)
}

// findStatics brings the parts that come with every answer up to date, all or none.
func (j *job) findStatics(ctx context.Context) (err error) {
	s := j.request.Setup
	next := j.Snapshot
	if j.AnyStale(StaticsPart, j.request) {
		next.Diagram = nil
		next.Statics, err = j.engine.solveStatics(ctx, s)
		if err != nil {
			return err
		}
	}
	if next.Diagram == nil && j.request.Needs&(DiagramPart|BarriersPart|TerrainPart) != 0 {
		next.Diagram, err = j.engine.statics.Diagram(next.Statics.Key)
		if err != nil {
			return err
		}
	}
	next.Window, err = j.engine.window(ctx, next.Statics, s)
	if err == nil {
		j.Snapshot = next
	}
	return err
}
