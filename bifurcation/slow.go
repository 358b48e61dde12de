package bifurcation

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

const (
	// slowSteps across the range draw a branch as straight lines.
	slowSteps = 100
	// slowKeepsY is the most units whose y is kept at every point, since the points grow with them too.
	slowKeepsY = 100
)

// Equilibrium is a point at which a rig is in balance.
type Equilibrium struct {
	Delta  float64
	Y      []float64 // each unit's, and then any inner coordinates
	Force  float64   // F = ∂𝒰/∂Δ
	Energy float64
	Stable bool
	// Jump tells that the rig has just snapped here from the point before, at the same Δ.
	Jump bool

	_ struct{}
}

// SlowDrive takes a rig quasi-statically from its start to each of the turns of the control, and returns
// the points on its way, finely enough to join by straight lines. Their force against Δ is the
// sawtooth. Y is nil above 100 units. If the rig runs away or loses its force, it returns the points
// so far with that error.
func SlowDrive(ctx context.Context, r truss.Rig, turns ...float64) ([]Equilibrium, error) {
	m, start, err := begin(ctx, r)
	if err != nil {
		return nil, err
	}
	d := make(truss.Drive, len(turns))
	for k, turn := range turns {
		d[k] = truss.Leg{To: turn, RateFactor: 1}
	}
	if err := r.ValidateDrive(d); err != nil {
		return nil, err
	}
	w := newWalk(m, start, m.Delta0)
	before := slices.Clone(start)
	var points []Equilibrium
	note := func(y []float64, delta float64, jump bool) {
		p := measure(w.at.Gauge(), y, delta)
		p.Stable, p.Jump = true, jump
		if len(m.Units) <= slowKeepsY {
			p.Y = slices.Clone(y)
		}
		points = append(points, p)
	}
	note(start, m.Delta0, false)
	visit := func(changes []Change) bool {
		if len(changes) == 1 && changes[0].Fold {
			note(before, changes[0].Delta, false)
			note(w.at.Y, changes[0].Delta, true)
		} else if len(m.Units) <= slowKeepsY || math.Abs(w.at.Delta-points[len(points)-1].Delta) > m.Span/slowSteps/100 {
			note(w.at.Y, w.at.Delta, false)
		}
		copy(before, w.at.Y)
		return true
	}
	for _, turn := range turns {
		from := w.at.Delta
		steps := math.Ceil(slowSteps * math.Abs(turn-from) / m.Span)
		for k := steps - 1; k >= 0; k-- {
			limit := turn + (from-turn)*k/steps
			if (limit > w.at.Delta) != (turn > from) { // a jump has just passed it
				continue
			}
			if err := w.to(ctx, limit, visit); mechanism.Escaped(err) {
				if last := len(points) - 1; points[last].Jump { // it never landed
					points = points[:last]
				}
				return points, err
			} else if err != nil {
				return nil, err
			}
		}
	}
	return points, nil
}

func measure(g *mechanism.Gauge, y []float64, delta float64) Equilibrium {
	return Equilibrium{Delta: delta, Force: g.Force(y, delta), Energy: g.Energy(y, delta)}
}
