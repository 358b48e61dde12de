package statics

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
)

// Graph returns the changes of state that slow motion to and fro can reach from the start. Unless
// bothWays is set it returns, for trusses between walls, those of the releases from every stable state.
func Graph(ctx context.Context, k Key, bothWays bool) ([]bifurcation.Switch, error) {
	if bothWays || !k.Structure.Shows(setup.Walls) {
		return bifurcation.BothWays(ctx, k.Structure.Rig(k.Potential))
	}
	transitions, err := bifurcation.Transitions(ctx, k.Structure.Assembly(), k.Potential)
	edges := make([]bifurcation.Switch, len(transitions))
	for i, t := range transitions {
		edges[i] = bifurcation.Switch{Transition: t, Direction: bifurcation.Rising}
	}
	return edges, err
}
