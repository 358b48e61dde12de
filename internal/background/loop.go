package background

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// LoopPart is the [Loop].
var LoopPart = define(result[Loop]{
	in:      func(s *Snapshot) *Loop { return s.Loop },
	answers: func(l *Loop, r Request) bool { return l.key == newLoopKey(r) },
	steps:   steps{stageQuick: (*job).findLoop},
})

var loopCache = &store[loopKey, *Loop]{2 * cache.Megabyte}

// mostSlowLegs bounds the work for a loop. A longer drive is shown over the loop of the whole range.
const mostSlowLegs = 16

// Loop is the quasi-static motion through the turns of a drive, or else over the whole range and back.
type Loop struct {
	Points []bifurcation.Equilibrium
	Escape error // why the points end early, if the rig runs away

	key loopKey
}

type loopKey struct {
	structure setup.Structure
	turns     [mostSlowLegs]float64
	legs      int
}

func newLoopKey(r Request) loopKey {
	s := r.Setup
	drive := truss.Pulse(s.Delta0, s.DeltaEnd(), 0)
	if s.HasDrive() && !r.Live && s.Legs() <= mostSlowLegs {
		drive = s.Drive()
	}
	key := loopKey{structure: s.Structure, legs: len(drive)}
	for i, leg := range drive {
		key.turns[i] = leg.To
	}
	return key
}

func (j *job) findLoop(ctx context.Context) error {
	key := newLoopKey(j.request)
	loop, err := loopCache.of(j.engine).Get(key, func() (*Loop, int, error) {
		points, err := bifurcation.SlowDrive(ctx, j.Statics.Rig, key.turns[:key.legs]...)
		if err != nil && (!mechanism.Escaped(err) || len(points) == 0) {
			return nil, 0, err
		}
		const pointBytes = 56 // besides the y
		size := cache.Kilobyte + len(points)*(pointBytes+8*key.structure.Units())
		return &Loop{Points: points, Escape: err, key: key}, size, nil
	})
	if err == nil {
		j.Loop = loop
	}
	return err
}
