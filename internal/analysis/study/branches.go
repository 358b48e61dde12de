package study

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
)

// BranchPoint is an equilibrium on a branch, counted from 1.
type BranchPoint struct {
	bifurcation.Equilibrium
	branch int
	fold   bool
}

// Branches returns each point of the equilibrium path, or of the diagram of two trusses.
func Branches(ctx context.Context, at setup.Setup) ([]BranchPoint, error) {
	if at.Shows(setup.PairDiagram) {
		return diagramPoints(ctx, at)
	}
	return pathPoints(ctx, at)
}

// BranchFields describes such a point.
func BranchFields() (t Table[BranchPoint]) {
	t.Always(Spec{Name: "branch", Meaning: "The number of the branch. Branch 1 begins at the start."},
		func(p BranchPoint) float64 { return float64(p.branch) })
	t.Always(Spec{Name: "delta", Dimension: measure.Control, Meaning: "The control."},
		func(p BranchPoint) float64 { return p.Delta })
	t.Numbers(Spec{Name: "y#", Dimension: measure.Length, Meaning: "The unit's y."},
		func(p BranchPoint, unit int) (float64, bool) { return p.Y[unit], true })
	t.Bool(Spec{Name: "stable", Meaning: "Whether the equilibrium is stable."},
		func(p BranchPoint) (bool, bool) { return p.Stable, true })
	t.Bool(Spec{Name: "fold", Meaning: "Whether the control turns back here."},
		func(p BranchPoint) (bool, bool) { return p.fold, true })
	t.Twins("delta", "y#")
	t.Always(Spec{Name: "force", Dimension: measure.Reaction, Meaning: "The reaction F = ∂𝒰/∂Δ."},
		func(p BranchPoint) float64 { return p.Force })
	t.Always(Spec{Name: "energy", Dimension: measure.Energy, Meaning: "The stored energy 𝒰."},
		func(p BranchPoint) float64 { return p.Energy })
	return t
}

// pathPoints marks as folds the points at which the control turns back.
func pathPoints(ctx context.Context, at setup.Setup) ([]BranchPoint, error) {
	path, err := bifurcation.EquilibriumPath(ctx, at.Rig())
	points := make([]BranchPoint, len(path))
	for i, p := range path {
		turns := i > 0 && i+1 < len(path) && (p.Delta > path[i-1].Delta) != (path[i+1].Delta > p.Delta)
		p.Stable = p.Stable && !turns
		points[i] = BranchPoint{Equilibrium: p, branch: 1, fold: turns}
	}
	return points, err
}

func diagramPoints(ctx context.Context, at setup.Setup) (points []BranchPoint, err error) {
	d, err := statics.Cache{}.Diagram(statics.KeyOf(at))
	if err != nil {
		return nil, err
	}
	m, err := mechanism.New(ctx, at.Rig())
	if err != nil {
		return nil, err
	}
	gauge := m.NewGauge()
	for i, branch := range d.Branches {
		for _, p := range branch {
			e := bifurcation.Equilibrium{Delta: p.Delta, Y: p.Y[:], Stable: p.Stable}
			e.Force = gauge.Force(e.Y, e.Delta)
			e.Energy = gauge.Energy(e.Y, e.Delta)
			points = append(points, BranchPoint{Equilibrium: e, branch: i + 1, fold: p.Fold})
		}
	}
	return points, nil
}
