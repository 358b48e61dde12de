package background

import (
	"context"
	"iter"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/shallow"
	"snapscope/truss"
)

const (
	// mostPathPoints draw the 3⁸ branches of the longest path, and take a few milliseconds.
	mostPathPoints = 20_000
	// mostPathArches have a path that comes within a second or so. Each further one triples its branches.
	mostPathArches = 3
)

// PathPart is the [Path].
var PathPart = define(result[Path]{
	in:      func(s *Snapshot) *Path { return s.Path },
	answers: func(p *Path, r Request) bool { return p.structure == r.Setup.Structure },
	exists: func(s setup.Setup) bool {
		return s.Shows(setup.WholePath) && (!s.Shows(setup.Shapes) || s.Units() <= mostPathArches)
	},
	steps: steps{stageGlimpse: (*job).findPath},
})

// Path is the whole curve of equilibria through the start, thinned to what a plot shows.
type Path struct {
	Points []bifurcation.Equilibrium // with a Jump after each part that is left out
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
		if path.structure.Shows(setup.Shapes) {
			path.Points = nearStable(points, 0)
		}
		if path.structure.Shows(setup.Sway) {
			path.addTwin(ctx, j.Statics.Rig, points)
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

// nearStable leaves out the unstable points that lie more than so many turns of Δ from any stable one. Those of an arch
// are its higher modes of buckling, whose many branches would bury the rest.
func nearStable(points []bifurcation.Equilibrium, mostTurns int) (kept []bifurcation.Equilibrium) {
	turnsAt := func(i int) bool {
		if i == 0 || i == len(points)-1 || points[i-1].Stable || points[i+1].Stable {
			return false
		}
		return (points[i].Delta-points[i-1].Delta)*(points[i+1].Delta-points[i].Delta) < 0
	}
	near := make([]bool, len(points))
	for _, way := range []iter.Seq2[int, bifurcation.Equilibrium]{slices.All(points), slices.Backward(points)} {
		turns := mostTurns + 1
		for i, at := range way {
			if at.Stable {
				turns = 0
			}
			near[i] = near[i] || turns <= mostTurns
			if turnsAt(i) {
				turns++
			}
		}
	}
	for i, at := range points {
		if near[i] {
			at.Jump = i > 0 && !near[i-1]
			kept = append(kept, at)
		}
	}
	return kept
}

// addTwin sets the paths of a lone arch and of its twin, which has a flaw just if it has none. The twin is only
// for comparison, and so is left out if it has no path.
func (p *Path) addTwin(ctx context.Context, r truss.Rig, points []bifurcation.Equilibrium) {
	arch, _ := shallow.Of(r.Units[0].Law)
	own, other := &p.Flawed, &p.Perfect
	if arch.Flaw == 0 {
		own, other = other, own
	}
	*own = Branch{arch, points}
	twin := p.structure.WithOtherFlaw().Rig(truss.Exact)
	if points, err := thinnedPath(ctx, twin); err == nil {
		other.Arch, _ = shallow.Of(twin.Units[0].Law)
		other.Points = points
	}
	p.Flawed.Points = nearStable(p.Flawed.Points, 0)
	p.Perfect.Points = nearStable(p.Perfect.Points, 1) // past its pitchfork, and round its fold
}
