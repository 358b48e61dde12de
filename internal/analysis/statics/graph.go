package statics

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
)

// AlwaysBothWays reports whether a graph needs falling changes too. Trusses between walls have none.
func AlwaysBothWays(s setup.Structure) bool { return !s.Shows(setup.Walls) }

// Graph returns the changes of state that slow motion to and fro can reach from the start. Unless
// bothWays is set it returns, for trusses between walls, those of the releases from every stable state.
func Graph(ctx context.Context, k Key, bothWays bool) ([]bifurcation.Switch, error) {
	if bothWays || AlwaysBothWays(k.Structure) {
		return bifurcation.BothWays(ctx, k.Structure.Rig(k.Potential))
	}
	transitions, err := bifurcation.Transitions(ctx, k.Structure.Assembly(), k.Potential)
	edges := make([]bifurcation.Switch, len(transitions))
	for i, t := range transitions {
		edges[i] = bifurcation.Switch{Transition: t, Direction: bifurcation.Rising}
	}
	return edges, err
}
