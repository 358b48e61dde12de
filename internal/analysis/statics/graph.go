package statics

import (
	"context"
	"math"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/truss"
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

// Route follows a graph's edges from the state with all units up, taking the next that a growing Δ meets.
func Route(edges []bifurcation.Switch, units int) (route []bifurcation.Switch) {
	state := truss.Signs(strings.Repeat("u", units))
	for delta := math.Inf(-1); ; {
		var next bifurcation.Switch
		for _, edge := range edges {
			ahead := edge.Direction == bifurcation.Rising && edge.From == state && edge.Delta > delta
			if ahead && (next.To == "" || edge.Delta < next.Delta) {
				next = edge
			}
		}
		if next.To == "" {
			return route
		}
		route = append(route, next)
		state = next.To
		delta = next.Delta
	}
}
