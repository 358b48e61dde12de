package statics

import (
	"context"
	"errors"
	"slices"

	"snapscope/bifurcation"
	"snapscope/theory"
	"snapscope/truss"
)

// Folds is the quasi-static release of one structure under one potential.
type Folds struct {
	Sequence *bifurcation.Sequence
	Order    truss.Order   // nil unless all units go down
	Pathway  truss.Pathway // empty unless there are two, and both do
	// Forms holds the normal form at each unit's snap, or nil for one that has no plain fold.
	Forms []*theory.Projected
}

// Folds solves the quasi-static release. If progress is not nil, it is told the share that is done.
func (c Cache) Folds(ctx context.Context, k Key, progress func(float64)) (Folds, error) {
	return c.foldsBy(k, func() (*bifurcation.Sequence, error) {
		return bifurcation.FollowRig(ctx, k.Structure.Rig(k.Potential), progress)
	})
}

func (c Cache) foldsBy(k Key, follow func() (*bifurcation.Sequence, error)) (Folds, error) {
	return c.folds.Get(k, func() (Folds, int, error) {
		s, err := follow()
		if err != nil {
			return Folds{}, 0, err
		}
		f := Folds{Sequence: s, Order: s.Order(), Pathway: s.Pathway(), Forms: make([]*theory.Projected, len(s.Start))}
		for unit := range f.Forms {
			if form, err := theory.Project(s, unit); err == nil {
				f.Forms[unit] = &form
			}
		}
		return f, rigBytes(s.Rig), nil
	})
}

// Fold returns the change in which a unit snaps, if that is a fold. It may lie on a kink, and then
// has no [Folds.Form]. The zero Folds has none.
func (f Folds) Fold(unit int) (bifurcation.Change, bool) {
	if f.Sequence == nil {
		return bifurcation.Change{}, false
	}
	change, _ := f.Sequence.Snap(unit)
	return change, change.Fold
}

// Form returns the normal form at a unit's snap, if it has a plain fold. The zero Folds has none.
func (f Folds) Form(unit int) (theory.Projected, bool) {
	if f.Forms == nil || f.Forms[unit] == nil {
		return theory.Projected{}, false
	}
	return *f.Forms[unit], true
}

// Lawless returns the units that have no normal form for one of the reasons of [theory.Project].
func (f Folds) Lawless(reason error) (units []int) {
	for unit, form := range f.Forms {
		if form != nil || f.Sequence == nil {
			continue
		}
		if _, err := theory.Project(f.Sequence, unit); errors.Is(err, reason) {
			units = append(units, unit)
		}
	}
	return units
}

// Dragged returns the units that pass their middle without a fold.
func (f Folds) Dragged() []int { return f.Lawless(theory.ErrDragged) }

// Applies reports whether a law's limit holds at the folds of all units.
func (f Folds) Applies(law theory.Law, damping, rate float64) bool {
	return !slices.ContainsFunc(f.Forms, func(form *theory.Projected) bool {
		return form != nil && !form.Applies(law, damping, rate)
	})
}

// Jumps reports whether any unit snaps in a jump. Otherwise none has a fold, and each is dragged
// through its middle or stays where it is.
func (f Folds) Jumps() bool {
	for unit := range f.Forms {
		if _, jumps := f.Fold(unit); jumps {
			return true
		}
	}
	return false
}
