// Package solver runs the science in the background. An [Engine] holds the workers
// and the cache that all explorers share; a [Session] serves one of them, always
// working on its newest [Request] and streaming [Snapshot]s back, cheapest part first.
package solver

import (
	"cmp"
	"context"
	"runtime"

	lru "github.com/hashicorp/golang-lru/v2"

	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// Engine is safe for concurrent use.
type Engine struct {
	pool    pool
	workers int

	// The sizes of the caches bound them to about 12 MB together.
	statics   *lru.Cache[staticsKey, *Statics]
	runs      *lru.Cache[setup.Release, *Run]
	curves    *lru.Cache[curveKey, *progress[sim.Result]]
	couplings *lru.Cache[staticsKey, *progress[*Coupling]]
	maps      *lru.Cache[mapKey, *progress[truss.Pathway]]
	criticals *lru.Cache[criticalKey, *progress[Critical]]
	extents   *lru.Cache[setup.Structure, extent]
}

// NewEngine returns an engine with one worker for each core.
func NewEngine() *Engine {
	workers := runtime.GOMAXPROCS(0)
	return &Engine{
		pool: pool{free: workers}, workers: workers,
		statics:   newCache[staticsKey, *Statics](24),
		runs:      newCache[setup.Release, *Run](12),
		curves:    newCache[curveKey, *progress[sim.Result]](32),
		couplings: newCache[staticsKey, *progress[*Coupling]](6),
		maps:      newCache[mapKey, *progress[truss.Pathway]](12),
		criticals: newCache[criticalKey, *progress[Critical]](32),
		extents:   newCache[setup.Structure, extent](256),
	}
}

func newCache[K comparable, V any](size int) *lru.Cache[K, V] {
	cache, err := lru.New[K, V](size)
	if err != nil {
		panic(err) // only for a size below 1
	}
	return cache
}

// cached returns the value under key, making it if there is none. Of two made at
// once, both callers get the same one.
func cached[K comparable, V any](cache *lru.Cache[K, V], key K, create func() (V, error)) (V, error) {
	if value, ok := cache.Get(key); ok {
		return value, nil
	}
	value, err := create()
	if err == nil {
		if earlier, ok, _ := cache.PeekOrAdd(key, value); ok {
			return earlier, nil
		}
	}
	return value, err
}

// series returns the shared progress under key, for a grid of the given size.
func series[K comparable, T any](cache *lru.Cache[K, *progress[T]], key K, columns, rows int) *progress[T] {
	p, _ := cached(cache, key, func() (*progress[T], error) { return newProgress[T](coarseToFine(columns, rows)), nil })
	return p
}

// Solve computes all that a request needs and returns when it is complete.
func (e *Engine) Solve(ctx context.Context, r Request) (Snapshot, error) {
	j := job{engine: e, request: r, publish: func(Snapshot) {}}
	err := j.run(ctx)
	return j.Snapshot, err
}

// job answers one request, starting from the parts of the last answer.
type job struct {
	Snapshot
	engine  *Engine
	request Request
	publish func(Snapshot)
}

func (j *job) show() { j.publish(j.Snapshot) }

func (j *job) run(ctx context.Context) error {
	j.Request, j.Err, j.Complete = j.request, nil, false
	err := j.compute(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	j.Err, j.Complete = err, true
	j.show()
	return err
}

func (j *job) compute(ctx context.Context) (err error) {
	defer contain(&err)
	err = j.engine.pool.run(ctx, urgent, j.answerKey)
	for _, stage := range []struct {
		part Part
		run  func(context.Context) error
	}{{CurvePart, j.fillCurve}, {CouplingPart, j.fillCoupling}, {MapPart, j.fillMap}, {CriticalPart, j.fillCritical}} {
		if err == nil && j.request.Needs&stage.part != 0 {
			j.show()
			err = stage.run(ctx)
		}
	}
	return err
}

// answerKey computes the parts that a moving slider must show at once.
func (j *job) answerKey(ctx context.Context) error {
	r := j.request
	if j.Stale(r)&StaticsPart != 0 {
		statics, err := j.engine.Statics(r.Setup.Structure, r.Setup.Potential)
		if err != nil {
			return err
		}
		j.Statics = statics
	}
	j.Window = j.engine.window(j.Statics, r.Setup)
	j.Laws = newLaws(j.Statics, r.Setup, j.Window)
	if r.Needs&RunPart != 0 && (j.Stale(r)&RunPart != 0 || !j.Run.Complete) {
		if err := j.trace(ctx); err != nil {
			return err
		}
	}
	if r.Needs&BarriersPart != 0 && j.Stale(r)&BarriersPart != 0 {
		j.Barriers = newBarriers(j.Statics, j.Window)
	}
	if r.Needs&TerrainPart != 0 {
		j.Terrain = newTerrain(j.Statics, j.Window, cmp.Or(r.At, j.Run.At(r.Playhead).Delta), r.Basins)
	}
	return ctx.Err()
}
