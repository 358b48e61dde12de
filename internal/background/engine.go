// Package background runs the science in the background. An [Engine] holds the workers
// and the cache that all explorers share; a [Session] serves one of them, always
// working on its newest [Request] and streaming [Snapshot]s back, cheapest part first.
package background

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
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

	solvers   *cache[setup.Structure, *sim.AssemblySolver]
	folds     *cache[staticsKey, Folds]
	matches   *cache[matchKey, *theory.Matched]
	extents   *cache[setup.Structure, extent]
	runs      *cache[setup.Setup, *Run]
	curves    *cache[curveKey, *progress[sim.Outcome]]
	couplings *cache[staticsKey, *progress[*Coupling]]
	sequences *cache[staticsKey, *progress[*bifurcation.Sequence]]
	maps      *cache[mapKey, *progress[Outcome]]
	memories  *cache[memoryKey, *progress[truss.Signs]]
	criticals *cache[criticalKey, *progress[Critical]]
}

// NewEngine returns an engine with one worker for each core, and 18 MB of caches.
func NewEngine() *Engine {
	workers := runtime.GOMAXPROCS(0)
	return &Engine{
		pool: pool{free: workers}, workers: workers,
		solvers:   newCache[setup.Structure, *sim.AssemblySolver](megabyte),
		folds:     newCache[staticsKey, Folds](2 * megabyte),
		matches:   newCache[matchKey, *theory.Matched](2 * megabyte),
		extents:   newCache[setup.Structure, extent](megabyte / 4),
		runs:      newCache[setup.Setup, *Run](4 * megabyte),
		curves:    newCache[curveKey, *progress[sim.Outcome]](megabyte),
		couplings: newCache[staticsKey, *progress[*Coupling]](megabyte),
		sequences: newCache[staticsKey, *progress[*bifurcation.Sequence]](megabyte / 2),
		maps:      newCache[mapKey, *progress[Outcome]](4 * megabyte),
		memories:  newCache[memoryKey, *progress[truss.Signs]](2 * megabyte),
		criticals: newCache[criticalKey, *progress[Critical]](megabyte / 4),
	}
}

// Solve computes all that a request needs and returns when it is complete.
func (e *Engine) Solve(ctx context.Context, r Request) (Snapshot, error) {
	j := job{engine: e, request: r, publish: func(Snapshot) {}}
	err := j.run(ctx)
	return j.Snapshot, err
}

// Work runs a long computation on one of the workers. Whenever it polls ctx.Err, it takes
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
	if units := j.request.Setup.Units(); units > MaxUnits {
		return fmt.Errorf("%w, and the assembly has %d", ErrTooLarge, units)
	}
	if j.Statics != nil && j.Statics.structure.Units() != j.request.Setup.Units() {
		j.Snapshot = Snapshot{Request: j.request} // the parts of one answer always agree in their units
	}
	err = j.engine.pool.answer(ctx, &j.account, j.answerKey)
	for _, stage := range []struct {
		part Part
		run  func(context.Context) error
	}{
		{CurvePart, j.fillCurve}, {CouplingPart, j.fillCoupling}, {SequencesPart, j.fillSequences},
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
	statics := j.Statics
	if stale&StaticsPart != 0 {
		var err error
		statics, err = j.engine.Statics(ctx, r.Setup.Structure, r.Setup.Potential)
		if err != nil {
			return err
		}
	}
	window, err := j.engine.window(ctx, statics, r.Setup)
	if err != nil {
		return err
	}
	laws, err := j.newLaws(ctx, statics, window)
	if err != nil {
		return err
	}
	j.Statics, j.Window, j.Laws = statics, window, laws

	for _, stage := range []struct {
		part   Part
		always bool
		run    func(context.Context) error
	}{
		{RunPart, j.Run != nil && !j.Run.Complete, j.traceRelease},
		{DrivePart, j.Drive != nil && !j.Drive.Complete, j.traceDrive},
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

func (j *job) findBarriers(context.Context) error {
	barriers, err := newBarriers(j.Statics, j.Window)
	if err == nil {
		j.Barriers = barriers
	}
	return err
}

func (j *job) findTerrain(context.Context) error {
	r := j.request
	terrain := newTerrain(j.Statics, j.Window, cmp.Or(r.At, j.Played(r).At(r.Playhead).Delta), r.Basins)
	if terrain.Err == nil {
		j.Terrain = terrain
	}
	return terrain.Err
}
