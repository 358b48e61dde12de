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

// followTiles returns the changes of a long, weakly coupled assembly, and otherwise reports false.
// Tiles must agree on each change that a unit leads, or in which it passes through zero.
func followTiles(ctx context.Context, m *mechanism.Mechanism, progress func(float64)) ([]Change, bool) {
	solve := func(tile tiling.Part, progress func(float64)) ([][]Change, error) {
		start, err := equilibrium.Start(ctx, tile.Mechanism)
		if err != nil {
			return nil, err
		}
		released, err := followGroups(ctx, tile.Mechanism, start, progress)
		byUnit := make([][]Change, len(tile.Units))
		for _, c := range released.changes {
			units := slices.Concat(c.Down, c.Up)
			if !slices.Contains(units, c.leader()) {
				units = append(units, c.leader())
			}
			c.renumber(tile.Members)
			for _, unit := range units {
				byUnit[unit] = append(byUnit[unit], c)
			}
		}
		return byUnit, err
	}
	agree := func(a, b []Change) bool { return slices.EqualFunc(a, b, sameChange) }
	byUnit, ok := tiling.Tiling[[]Change]{Margin: tileMargin, Solve: solve, Agree: agree, Progress: progress}.Run(m)
	var changes []Change
	for unit, own := range byUnit {
		changes = append(changes, slices.DeleteFunc(own, func(c Change) bool { return c.leader() != unit })...)
	}
	return changes, ok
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
