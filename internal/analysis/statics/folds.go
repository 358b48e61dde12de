package statics

import (
	"context"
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
	// Forms holds the normal form at each unit's snap, or nil for one that has no fold.
	// Those of two units include the heights and the null vector.
	Forms []*theory.NormalForm
}

// Folds solves the quasi-static release. If progress is not nil, it is told the share that is done.
func (c Cache) Folds(ctx context.Context, k Key, progress func(float64)) (Folds, error) {
	return c.folds.Get(k, func() (Folds, int, error) {
		a := k.Structure.Assembly()
		sequence, err := bifurcation.Follow(ctx, a, k.Potential, progress)
		if err != nil {
			return Folds{}, 0, err
		}
		return newFolds(sequence, k.Structure.Units()), assemblyBytes(a), nil
	})
}

func newFolds(s *bifurcation.Sequence, units int) Folds {
	f := Folds{Sequence: s, Order: s.Order(), Pathway: s.Pathway(), Forms: make([]*theory.NormalForm, units)}
	for unit := range units {
		form, folds := theory.InSequence(s, unit)
		if !folds {
			continue
		}
		if fold, ok := s.Fold(unit); ok {
			form.Fold = fold
		}
		f.Forms[unit] = &form
	}
	return f
}

// Form returns the normal form at a unit's snap, if it has a fold. The zero Folds has none.
func (f Folds) Form(unit int) (theory.NormalForm, bool) {
	if f.Forms == nil || f.Forms[unit] == nil {
		return theory.NormalForm{}, false
	}
	return *f.Forms[unit], true
}

// Dragged returns the units that pass through zero without a fold.
func (f Folds) Dragged() (units []int) {
	for unit := range f.Forms {
		if change, falls := f.Sequence.Snap(unit); falls && !change.Fold {
			units = append(units, unit)
		}
	}
	return units
}

// Applies reports whether a law's limit holds at the folds of all units.
func (f Folds) Applies(law theory.Law, damping, rate float64) bool {
	return !slices.ContainsFunc(f.Forms, func(form *theory.NormalForm) bool {
		return form != nil && !form.Applies(law, damping, rate)
	})
}
