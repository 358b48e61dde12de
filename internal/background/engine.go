// Package background runs the science in the background. An [Engine] holds the workers
// and the cache that all explorers share; a [Session] serves one of them, always
// working on its newest [Request] and streaming [Snapshot]s back, cheapest part first.
package background

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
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

	statics   statics.Cache
	extents   *cache.Cache[setup.Structure, extent]
	runs      *cache.Cache[setup.Setup, *Run]
	loops     *cache.Cache[loopKey, *Loop]
	curves    *cache.Cache[curveKey, *progress[sim.Outcome]]
	couplings *cache.Cache[statics.Key, *progress[*Coupling]]
	sequences *cache.Cache[statics.Key, *progress[SlowSnaps]]
	maps      *cache.Cache[mapKey, *progress[Outcome]]
	memories  *cache.Cache[memoryKey, *progress[truss.Signs]]
	odds      *cache.Cache[batch, *progress[odds.Outcome]]
	bands     *cache.Cache[bandsKey, *progress[[][]float64]]
	criticals *cache.Cache[criticalKey, *progress[statics.Critical]]
}

// NewEngine returns an engine with one worker for each core, and 23 MB of caches.
func NewEngine() *Engine {
	workers := runtime.GOMAXPROCS(0)
	return &Engine{
		pool:      pool{free: workers},
		workers:   workers,
		statics:   statics.NewCache(),
		extents:   cache.New[setup.Structure, extent](cache.Megabyte / 4),
		runs:      cache.New[setup.Setup, *Run](4 * cache.Megabyte),
		loops:     cache.New[loopKey, *Loop](2 * cache.Megabyte),
		curves:    cache.New[curveKey, *progress[sim.Outcome]](cache.Megabyte),
		couplings: cache.New[statics.Key, *progress[*Coupling]](cache.Megabyte),
		sequences: cache.New[statics.Key, *progress[SlowSnaps]](cache.Megabyte / 2),
		maps:      cache.New[mapKey, *progress[Outcome]](4 * cache.Megabyte),
		memories:  cache.New[memoryKey, *progress[truss.Signs]](2 * cache.Megabyte),
		odds:      cache.New[batch, *progress[odds.Outcome]](2 * cache.Megabyte),
		bands:     cache.New[bandsKey, *progress[[][]float64]](cache.Megabyte),
		criticals: cache.New[criticalKey, *progress[statics.Critical]](cache.Megabyte / 4),
	}
}

// Solve computes all that a request needs and returns when it is complete.
func (e *Engine) Solve(ctx context.Context, r Request) (Snapshot, error) {
	j := job{engine: e, request: r, publish: func(Snapshot) {}}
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
	for _, stage := range []struct {
		part Part
		run  func(context.Context) error
	}{
		{OddsPart, j.startOdds}, {PathPart, j.findPath}, {CurvePart, j.fillCurve}, {BandsPart, j.fillBands},
		{CouplingPart, j.fillCoupling}, {SequencesPart, j.fillSequences}, {OddsPart, j.finishOdds},
		{MapPart, j.fillMap}, {CriticalPart, j.fillCritical}, {MemoryPart, j.fillMemory},
	} {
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
	stale := j.Stale(r)
	if err := j.findStatics(ctx, stale); err != nil {
		return err
	}
	for _, stage := range []struct {
		part   Part
		always bool
		run    func(context.Context) error
	}{
		{RunPart, j.Run != nil && !j.Run.Complete, j.traceRelease},
		{DrivePart, j.Drive != nil && !j.Drive.Complete, j.traceDrive},
		{LoopPart, false, j.findLoop},
		{GraphPart, false, j.findGraph},
		{DescentPart, false, j.findDescent},
		{BarriersPart, false, j.findBarriers},
		{TerrainPart, true, j.findTerrain},
	} {
		if r.Needs&stage.part != 0 && (stale&stage.part != 0 || stage.always) {
			if err := stage.run(ctx); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// findStatics brings the parts that come with every answer up to date, all or none.
func (j *job) findStatics(ctx context.Context, stale Part) (err error) {
	s := j.request.Setup
	next := j.Snapshot
	if stale&StaticsPart != 0 {
		next.Diagram = nil
		next.Statics, err = j.engine.statics.Statics(ctx, statics.KeyOf(s), nil)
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
	if err != nil {
		return err
	}
	next.Laws, err = j.newLaws(ctx, next.Statics, next.Window)
	if err == nil {
		j.Snapshot = next
	}
	return err
}

func (j *job) findBarriers(context.Context) error {
	barriers, err := newBarriers(j.Diagram, j.Statics.Key, j.Window)
	if err == nil {
		j.Barriers = barriers
	}
	return err
}

func (j *job) findTerrain(context.Context) error {
	r := j.request
	terrain := newTerrain(j.Diagram, j.Statics.Key, j.Window, cmp.Or(r.At, j.Played(r).At(r.Playhead).Delta), r.Basins)
	if terrain.Err == nil {
		j.Terrain = terrain
	}
	return terrain.Err
}
