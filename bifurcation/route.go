package bifurcation

import (
	"errors"
	"slices"

	"snapscope/truss"
)

const (
	// pastFold is how far beyond a fold the truss looks for a state to land in.
	// Folds closer than this are simultaneous.
	pastFold = 1e-10
	// settled is how far beyond the fold the landing state is named. Beside a cusp
	// the jump is too short to change a sign, but the branch then plunges through zero.
	settled = 1e-7
	// landingSlack allows for the drift of a mass that stays put while the other snaps.
	landingSlack = 1e-5
	// maxLegs stops a route that lands where it started. Two units need three or four.
	maxLegs = 16
)

// ErrUnresolved reports a diagram that the continuation could not complete.
var ErrUnresolved = errors.New("the continuation lost a stable branch at a degenerate point")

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
			fold := newFold(&d.model, last.vec())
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
	x := locus{model: m}.crossing(l.Points[k-1].vec(), l.Points[k].vec(), vec{delta: 1}, delta).x
	return Leg{Points: append([]Point{{Y: x.y(), Delta: delta, Stable: true}}, l.Points[k:]...), End: l.End}, true
}

func (d *Diagram) followRoute() error {
	if len(d.legs) == 0 {
		return ErrUnresolved
	}
	leg := d.legs[0]
	d.Route, d.Pathway = []Leg{leg}, truss.AD
	for leg.End != nil {
		next, ok := d.land(leg.End)
		if !ok || len(d.Route) == maxLegs {
			return ErrUnresolved
		}
		leg, ok = next.from(&d.model, leg.End.Delta+settled)
		if !ok {
			leg = next
		}
		d.Route = append(d.Route, leg)
		if d.Pathway == truss.AD {
			d.Pathway = truss.Through(truss.StateOf(leg.Points[0].Y))
		}
	}
	if leg.Points[len(leg.Points)-1].Delta < truss.DeltaEnd {
		return ErrUnresolved
	}
	return nil
}

// land returns the leg on which steepest descent from a fold comes to rest.
//
// The coupling only pulls the masses together, so descent preserves the order of
// configurations: it moves both masses the way ψ points, and stops at the nearest
// equilibrium that lies that way in both heights. No integration is needed.
func (d *Diagram) land(f *Fold) (best Leg, found bool) {
	way := 1.0
	if f.Psi[0]+f.Psi[1] < 0 {
		way = -1
	}
	nearest := 0.0
	for _, candidate := range d.legs {
		leg, ok := candidate.from(&d.model, f.Delta+pastFold)
		if !ok {
			continue
		}
		if distance, ok := ahead(f.Y, leg.Points[0].Y, way); ok && (!found || distance < nearest) {
			best, nearest, found = leg, distance, true
		}
	}
	return best, found
}

// ahead returns how far to lies beyond from, and whether both of its heights do
// lie the given way, +1 or −1.
func ahead(from, to [2]float64, way float64) (distance float64, ok bool) {
	a, b := way*(to[0]-from[0]), way*(to[1]-from[1])
	return a + b, min(a, b) > -landingSlack
}
