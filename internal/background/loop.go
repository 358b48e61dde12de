package background

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/shallow"
	"snapscope/truss"
)

// LoopPart is the [Loop].
var LoopPart = define(result[Loop]{
	in:      func(s *Snapshot) *Loop { return s.Loop },
	answers: func(l *Loop, r Request) bool { return l.key == newLoopKey(r) },
	steps:   steps{stageQuick: (*job).findLoop},
})

var loopCache = &store[loopKey, *Loop]{2 * cache.Megabyte}

const (
	// mostSlowLegs bounds the work for a loop. A longer drive is shown over the loop of the whole range.
	mostSlowLegs = 16
	// mostPathPoints draw the 3⁸ branches of the longest path, and take a few milliseconds.
	mostPathPoints = 20_000
)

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

// PathPart is the [Path].
var PathPart = define(result[Path]{
	in:      func(s *Snapshot) *Path { return s.Path },
	answers: func(p *Path, r Request) bool { return p.structure == r.Setup.Structure },
	exists:  showing(setup.WholePath),
	steps:   steps{stageGlimpse: (*job).findPath},
})

// Path is the whole curve of equilibria through the start, thinned to what a plot shows.
type Path struct {
	Points []bifurcation.Equilibrium
	// Perfect and Flawed are those of a lone arch that can sway, without a flaw and with one. One of the two is the setup's.
	Perfect, Flawed Branch

	structure setup.Structure
}

// Branch is the path of one arch.
type Branch struct {
	Arch   *shallow.Arch
	Points []bifurcation.Equilibrium
}

func (j *job) findPath(ctx context.Context) error {
	return j.engine.Work(ctx, func(ctx context.Context) error {
		points, err := thinnedPath(ctx, j.Statics.Rig)
		if err != nil {
			return err
		}
		path := &Path{Points: points, structure: j.Statics.Structure}
		if path.structure.Shows(setup.Sway) {
			path.addTwin(ctx, j.Statics.Rig)
		}
		if ctx.Err() == nil {
			j.Path = path
		}
		return ctx.Err()
	})
}

func thinnedPath(ctx context.Context, r truss.Rig) (kept []bifurcation.Equilibrium, err error) {
	points, err := bifurcation.EquilibriumPath(ctx, r)
	stride := 1 + len(points)/mostPathPoints
	for i, at := range points {
		if i%stride == 0 || i == len(points)-1 || at.Stable != points[i+1].Stable {
			kept = append(kept, at)
		}
	}
	return kept, err
}

// addTwin sets the paths of a lone arch and of its twin, which has a flaw just if it has none. The twin is only
// for comparison, and so is left out if it has no path.
func (p *Path) addTwin(ctx context.Context, r truss.Rig) {
	arch, _ := shallow.Of(r.Units[0].Law)
	own, other := &p.Flawed, &p.Perfect
	if arch.Flaw == 0 {
		own, other = other, own
	}
	*own = Branch{arch, p.Points}
	twin := p.structure.WithOtherFlaw().Rig(truss.Exact)
	if points, err := thinnedPath(ctx, twin); err == nil {
		other.Arch, _ = shallow.Of(twin.Units[0].Law)
		other.Points = points
	}
}
