package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"math"

	"snapscope/internal/mechanics/pair"
	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

// Point is an equilibrium.
type Point struct {
	Y      [2]float64
	Delta  float64
	Stable bool // the Hessian is positive definite
	Fold   bool // the branch turns back in Δ here; such a point is not stable
}

// Branch is a connected curve of equilibria, in order along it, between Δ0 and
// [truss.DeltaEnd]. A closed one ends on its first point.
type Branch []Point

// diagramWork is about what one [Analyse] costs.
const diagramWork effort.Work = 1000

// lacksStateA reports an error that describes the structure, not a failure to analyse it.
func lacksStateA(err error) bool { return errors.Is(err, ErrNoStateA) || errors.Is(err, ErrQuartic) }

// Diagram is the bifurcation diagram of a structure from Δ0 to [truss.DeltaEnd].
// It does not change once made, so goroutines may share it.
type Diagram struct {
	Structure truss.Structure
	Potential truss.Potential
	Branches  []Branch      // all of them; the first starts at state A
	Route     []Leg         // the quasi-static release, from state A at Δ0
	Pathway   truss.Pathway // as [Sequence.Pathway] names it

	model    truss.Model
	sequence *Sequence
	legs     []Leg // every stable stretch of Branches
}

// Analyse traces every equilibrium branch of s by pseudo-arclength continuation,
// and follows the quasi-static release along them. It returns [ErrUnresolved] rather
// than a diagram that lacks part of a branch.
func Analyse(s truss.Structure, p truss.Potential) (*Diagram, error) {
	return analyse(s, p, pair.DefaultStep)
}

func analyse(s truss.Structure, p truss.Potential, step float64) (*Diagram, error) {
	if err := errors.Join(s.Validate(), p.Validate()); err != nil {
		return nil, err
	}
	d := &Diagram{Structure: s, Potential: p, model: s.Model(p)}
	start, err := startingPoints(s, p)
	if err != nil {
		return nil, err
	}
	branches, err := pair.Branches(&d.model, start, step)
	if err != nil {
		return nil, err
	}
	for _, points := range branches {
		b := make(Branch, len(points))
		for i, point := range points {
			b[i] = Point(point)
		}
		d.Branches = append(d.Branches, b)
		d.legs = append(d.legs, d.stableLegs(b)...)
	}
	d.sequence, err = Follow(context.Background(), s.Assembly(), p, nil)
	if err != nil {
		return nil, err
	}
	if err := d.followRoute(); err != nil {
		return nil, err
	}
	d.Pathway = d.sequence.Pathway()
	return d, nil
}

// startingPoints returns the equilibria at Δ0, state A first.
func startingPoints(s truss.Structure, p truss.Potential) ([]pair.Point, error) {
	m := s.Model(p)
	if p == truss.Exact || m.Units[0].Expansion(s.Delta0)[4] > 0 && m.Units[1].Expansion(s.Delta0)[4] > 0 {
		all, err := pair.Equilibria(&m, s.Delta0)
		if err != nil {
			return nil, err
		}
		if len(all) > 0 && all[0].Stable && truss.StateOf(all[0].Y) == truss.A {
			return all, nil
		}
	}
	cause := ErrNoStateA
	if p == truss.Quartic {
		if _, err := startingPoints(s, truss.Exact); err == nil {
			cause = ErrQuartic
		}
	}
	return nil, fmt.Errorf("%w at delta0 = %g", cause, s.Delta0)
}

// Model returns the energy that was analysed.
func (d *Diagram) Model() truss.Model { return d.model }

// Race returns the folds at which units 1 and 2 snap, if they snap one after the
// other. Only then can a faster release reverse their order.
func (d *Diagram) Race() (folds [2]Fold, ok bool) {
	first, ok1 := d.Snap(0)
	second, ok2 := d.Snap(1)
	return [2]Fold{first, second}, ok1 && ok2 && math.Abs(first.Delta-second.Delta) > truss.Simultaneous
}

// Threshold returns the fold at which a state is lost. For A it ends the branch
// followed from Δ0. For B and C it is the last fold, A's aside, at which a stable
// state with those signs vanishes: a state can die and be born again.
func (d *Diagram) Threshold(state truss.State) (Fold, bool) {
	last := d.Route[0].End
	if state != truss.A {
		own := last
		last = nil
		for _, leg := range d.legs {
			f := leg.End
			if f != nil && f != own && truss.StateOf(f.Y) == state && (last == nil || f.Delta > last.Delta) {
				last = f
			}
		}
	}
	if last == nil {
		return Fold{}, false
	}
	return *last, true
}

// Snap is [Sequence.Fold] for the quasi-static release.
func (d *Diagram) Snap(unit int) (Fold, bool) { return d.sequence.Fold(unit) }
