package study

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
)

// branchPoint is an equilibrium on a branch, counted from 1.
type branchPoint struct {
	bifurcation.Equilibrium
	branch int
	fold   bool
}

// Branches returns a record for each point of the equilibrium path, or of the diagram of two trusses.
func Branches(ctx context.Context, at setup.Setup) ([]Record, error) {
	trace := pathPoints
	if at.Shows(setup.PairDiagram) {
		trace = diagramPoints
	}
	points, err := trace(ctx, at)
	if err != nil {
		return nil, err
	}
	records := make([]Record, len(points))
	for i, p := range points {
		r := &records[i]
		position := func(suffix string, scale float64) {
			r.add(Number("delta"+suffix, p.Delta*scale, true))
			for unit, y := range p.Y {
				r.addOf(unit, "y#"+suffix, y*scale, true)
			}
		}
		r.add(Number("branch", float64(p.branch), true))
		position("", 1)
		r.add(Bool("stable", p.Stable, true), Bool("fold", p.fold, true))
		if at.Physical() {
			position("_m", at.Scale.Length())
		}
		r.add(Number("force", p.Force, true), Number("energy", p.Energy, true))
	}
	return records, nil
}

// pathPoints marks as folds the points at which the control turns back.
func pathPoints(ctx context.Context, at setup.Setup) ([]branchPoint, error) {
	path, err := bifurcation.EquilibriumPath(ctx, at.Rig())
	points := make([]branchPoint, len(path))
	for i, p := range path {
		turns := i > 0 && i+1 < len(path) && (p.Delta > path[i-1].Delta) != (path[i+1].Delta > p.Delta)
		p.Stable = p.Stable && !turns
		points[i] = branchPoint{Equilibrium: p, branch: 1, fold: turns}
	}
	return points, err
}

func diagramPoints(ctx context.Context, at setup.Setup) (points []branchPoint, err error) {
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
			points = append(points, branchPoint{Equilibrium: e, branch: i + 1, fold: p.Fold})
		}
	}
	return points, nil
}
