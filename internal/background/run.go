package background

import (
	"context"
	"slices"
	"time"

	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// RunPart is the release.
var RunPart = define(result[Run]{
	in:         func(s *Snapshot) *Run { return s.Run },
	answers:    func(run *Run, r Request) bool { return run.key == releaseKey(r.Setup) },
	unfinished: func(run *Run) bool { return !run.Complete },
	steps:      steps{stageMotion: (*job).traceRelease},
})

// DrivePart is the motion under the drive.
var DrivePart = define(result[Run]{
	in:         func(s *Snapshot) *Run { return s.Drive },
	answers:    func(run *Run, r Request) bool { return run.key == driveKey(r.Setup) && run.Live == r.Live },
	exists:     setup.Setup.HasDrive,
	unfinished: func(run *Run) bool { return !run.Complete },
	steps:      steps{stageMotion: (*job).traceDrive},
})

type runKey struct {
	setup     setup.Setup
	unchecked bool
}

var runCache = &store[runKey, *Run]{4 * cache.Megabyte}

// Sample is a point of a trajectory. Its heights are shared, and never change.
type Sample struct {
	T, Delta float64
	Y        []float64 // of each unit
	Inner    []float64 // the coordinates that give arches their shapes, one unit after another
	Kinetic  float64   // the energy of the motion
	Force    float64   // F = ∂𝒰/∂Δ
	Work     float64   // ∫F·dΔ so far, summed before any sample is thinned out
}

// Configuration returns all coordinates, as the solvers list them.
func (s Sample) Configuration() []float64 {
	if len(s.Inner) == 0 {
		return s.Y
	}
	return slices.Concat(s.Y, s.Inner)
}

// coordinate returns one entry of the [Sample.Configuration].
func (s Sample) coordinate(i int) float64 {
	if i < len(s.Y) {
		return s.Y[i]
	}
	return s.Inner[i-len(s.Y)]
}

// Run is a release or a drive, with its trajectory.
type Run struct {
	Release  setup.Release
	Complete bool            // until then Samples is the trajectory so far, and the results are empty
	Result   sim.Observation // of a release
	Memory   sim.Memory      // of a drive; a live one has only State and Rest, for walls that stay where they are
	Live     bool            // see [Request]
	Still    bool            // a live drive has come to rest, as far as a picture shows
	Samples  []Sample

	key   setup.Setup
	clock []float64 // the playhead's position at each sample
}

// releaseKey returns a setup less what its release does not depend on.
func releaseKey(s setup.Setup) setup.Setup {
	return setup.Setup{Release: s.Release, Criterion: s.Sought()}
}

// driveKey returns a setup less what its drive does not depend on.
func driveKey(s setup.Setup) setup.Setup {
	var plain setup.Setup
	s.Potential = plain.Potential
	s.Criterion = plain.Criterion
	s.Preset = plain.Preset
	s.Scale = plain.Scale
	s.Scatter = plain.Scatter
	return s
}

func (j *job) traceRelease(ctx context.Context) error {
	s := j.request.Setup
	return j.trace(ctx, &j.Run, releaseKey(s), func(o sim.Options, run *Run) (err error) {
		run.Result, err = j.Statics.Solver.By(s.Criterion).Observe(ctx, s.Damping, s.Rate, o)
		return err
	})
}

func (j *job) traceDrive(ctx context.Context) error {
	s := j.request.Setup
	if err := s.CheckDrive(); err != nil {
		return err
	}
	if j.request.Live {
		return j.followHand(ctx)
	}
	j.hand = nil
	return j.trace(ctx, &j.Drive, driveKey(s), func(o sim.Options, run *Run) (err error) {
		o.Unchecked = j.request.Unchecked
		run.Memory, err = j.Statics.Solver.Drive(ctx, s.Damping, s.Rate, s.Drive(), o)
		return err
	})
}

// trace sets a part to the run that integrate gives, and shows it as it grows if that takes long.
func (j *job) trace(ctx context.Context, part **Run, key setup.Setup, integrate func(sim.Options, *Run) error) error {
	run, err := runCache.of(j.engine).Get(runKey{key, j.request.Unchecked}, func() (*Run, int, error) {
		path, err := newThinner(ctx, j.Statics)
		if err != nil {
			return nil, 0, err
		}
		due := time.Now().Add(firstReport)
		options := sim.Options{
			Trace: path.record,
			Progress: func(share float64) {
				j.meter.report(share)
				if time.Now().After(due) {
					due = time.Now().Add(nextReport)
					*part = j.withPath(&Run{}, key, path)
					j.show()
				}
			},
		}
		run := &Run{Complete: true}
		if err := integrate(options, run); err != nil {
			return nil, 0, err
		}
		const sampleBytes, legBytes = 96, 24 // besides the coordinates
		return j.withPath(run, key, path), len(path.samples)*(sampleBytes+8*len(path.rig.Mass)) + legBytes*key.Legs(), nil
	})
	if err == nil {
		*part = run
	}
	return err
}

// withPath completes a run with the trajectory so far.
func (j *job) withPath(run *Run, key setup.Setup, path *thinner) *Run {
	run.key = key
	run.Release = key.Release
	run.Samples = slices.Clone(path.samples)
	if !j.Window.Approach {
		run.setClock(run.rigProgress(j.Statics.Middles))
		return run
	}
	action := key.Delta0
	if changes := j.Statics.Exact.Sequence.Changes; len(changes) > 0 && changes[0].Fold {
		action = changes[0].Delta - min(0.75*j.Window.Gap, 0.02)
	}
	run.setClock(run.trussProgress(action))
	return run
}
