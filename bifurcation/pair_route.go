package bifurcation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/pair"
	"snapscope/truss"
)

// maxLegs stops a route that lands where it started. Two units need three or four.
const maxLegs = 16

// Leg is a stretch of stable branch, in order of growing Δ.
type Leg struct {
	Points []Point
	End    *Fold // where it vanishes; nil if it reaches [truss.DeltaEnd]
}

// stableLegs cuts the stable stretches, with their folds, out of a branch.
func (d *Diagram) stableLegs(b Branch) (legs []Leg) {
	if b[0] == b[len(b)-1] && b[0].Stable {
		// Open a closed loop at a fold, so that no stretch is cut in two.
		if k := slices.IndexFunc(b, func(p Point) bool { return p.Fold }); k > 0 {
			b = slices.Concat(b[k:], b[1:k+1])
		}
	}
	for i := 0; i < len(b); i++ {
		if !b[i].Stable {
			continue
		}
		first := max(i-1, 0)
		for i < len(b)-1 && b[i].Stable {
			i++
		}
		leg := Leg{Points: b[first : i+1]}
		if b[first].Delta > b[i].Delta {
			leg.Points = slices.Clone(leg.Points)
			slices.Reverse(leg.Points)
		}
		if last := leg.Points[len(leg.Points)-1]; last.Fold {
			fold := Fold(pair.FoldAt(&d.model, pair.Point(last)))
			leg.End = &fold
		}
		legs = append(legs, leg)
	}
	return legs
}

// from returns the part of the leg from delta on, if the leg exists there.
func (l Leg) from(m *truss.Model, delta float64) (Leg, bool) {
	k := slices.IndexFunc(l.Points, func(p Point) bool { return p.Delta > delta })
	if k < 1 {
		return Leg{}, false
	}
	y := pair.Between(m, pair.Point(l.Points[k-1]), pair.Point(l.Points[k]), delta)
	return Leg{Points: append([]Point{{Y: y, Delta: delta, Stable: true}}, l.Points[k:]...), End: l.End}, true
}

// followRoute picks the legs along which the quasi-static release goes.
func (d *Diagram) followRoute() error {
	if len(d.legs) == 0 {
		return ErrUnresolved
	}
	at := equilibrium.NewPoint(d.sequence.mechanism)
	leg := d.legs[0]
	d.Route = []Leg{leg}
	for leg.End != nil {
		at.Place(leg.End.Y[:], leg.End.Delta+truss.Simultaneous)
		if len(d.Route) == maxLegs || at.Descend(context.Background()) != nil {
			return ErrUnresolved
		}
		next, ok := d.legThrough([2]float64(at.Y), at.Delta)
		if !ok {
			return ErrUnresolved
		}
		leg, ok = next.from(&d.model, leg.End.Delta+settled)
		if !ok {
			leg = next
		}
		d.Route = append(d.Route, leg)
	}
	if leg.Points[len(leg.Points)-1].Delta < truss.DeltaEnd {
		return ErrUnresolved
	}
	return nil
}

// legThrough returns the leg that passes nearest to a stable equilibrium, from there on.
func (d *Diagram) legThrough(y [2]float64, delta float64) (best Leg, found bool) {
	nearest := math.Inf(1)
	for _, candidate := range d.legs {
		leg, ok := candidate.from(&d.model, delta)
		if !ok {
			continue
		}
		if distance := floats.Distance(y[:], leg.Points[0].Y[:], 1); distance < nearest {
			best = leg
			nearest = distance
		}
	}
	return best, best.Points != nil
}
