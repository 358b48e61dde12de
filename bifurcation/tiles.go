package bifurcation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/tiling"
	"snapscope/truss"
)

const (
	// tileMargin units take the error at a cut below tileAgreement, if each passes on a few per cent.
	tileMargin = 5
	// tileAgreement keeps folds that coincide within [truss.Simultaneous] of each other.
	tileAgreement = truss.Simultaneous / 4
)

// unitsPart is what a tile knows of one unit.
type unitsPart struct {
	changes []Change // that it leads, or in which it passes through zero
	jump    Jump
}

// followTiles returns the release of a long, weakly coupled assembly, and otherwise reports false.
// Tiles must agree on the changes of the units at their seam.
func followTiles(ctx context.Context, m *mechanism.Mechanism, progress func(float64)) (all released, ok bool) {
	solve := func(tile tiling.Part, progress func(float64)) ([]unitsPart, error) {
		start, err := equilibrium.Start(ctx, tile.Mechanism)
		if err != nil {
			return nil, err
		}
		released, err := followGroups(ctx, tile.Mechanism, start, progress)
		parts := make([]unitsPart, len(tile.Units))
		for unit, jump := range released.jumps {
			parts[unit].jump = jump
		}
		for _, c := range released.changes {
			units := slices.Concat(c.Down, c.Up)
			if !slices.Contains(units, c.leader()) {
				units = append(units, c.leader())
			}
			c.renumber(tile.Members)
			for _, unit := range units {
				parts[unit].changes = append(parts[unit].changes, c)
			}
		}
		return parts, err
	}
	agree := func(a, b unitsPart) bool { return slices.EqualFunc(a.changes, b.changes, sameChange) }
	parts, ok := tiling.Tiling[unitsPart]{Margin: tileMargin, Solve: solve, Agree: agree, Progress: progress}.Run(m)
	for unit, part := range parts {
		all.changes = append(all.changes, slices.DeleteFunc(part.changes, func(c Change) bool { return c.leader() != unit })...)
		all.jumps = append(all.jumps, part.jump)
	}
	return all, ok
}

// leader returns the unit with the largest entry of ψ, or the one that is dragged through zero.
func (c Change) leader() int {
	if !c.Fold {
		return slices.Concat(c.Down, c.Up)[0]
	}
	return slices.MaxFunc(c.Moves, func(a, b Move) int { return cmp.Compare(math.Abs(a.Psi), math.Abs(b.Psi)) }).Unit
}

func sameChange(a, b Change) bool {
	return math.Abs(a.Delta-b.Delta) < tileAgreement && a.leader() == b.leader() &&
		slices.Equal(a.Down, b.Down) && slices.Equal(a.Up, b.Up)
}
