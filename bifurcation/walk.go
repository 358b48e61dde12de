package bifurcation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

const (
	// stepsPerUnit bounds a walk. A fold takes about ten steps, and one beside a cusp a hundred.
	stepsPerUnit = 2000
	// takesPart is the share of a jump, or of ψ, below which a unit changes the others' motion
	// by about a millionth.
	takesPart = 1e-3
)

// walk is a quasi-static release under way.
type walk struct {
	energy *equilibrium.Energy
	at     *equilibrium.Point
	fold   equilibrium.Fold // the last one passed
}

// toEnd gives each change to visit, until all units are down or visit returns false.
// Nothing rises again from there, since at zero every unit pushes down.
func (w *walk) toEnd(ctx context.Context, visit func(Change) bool) error {
	for range stepsPerUnit * len(w.at.Y) {
		if slices.Max(w.at.Y) < 0 || w.at.Delta >= truss.DeltaEnd {
			return nil
		}
		changes, err := w.step(ctx)
		if err != nil {
			return unresolved(err)
		}
		for _, c := range changes {
			if !visit(c) {
				return nil
			}
		}
	}
	return ErrUnresolved
}

// step moves along the stable branch, or jumps from its end.
func (w *walk) step(ctx context.Context) ([]Change, error) {
	if err := effort.Spend(ctx, effort.Work(len(w.at.Y))); err != nil {
		return nil, err
	}
	folds, err := w.at.Advance(truss.DeltaEnd)
	if err != nil {
		return nil, err
	}
	if folds {
		c, err := w.jump(ctx)
		return []Change{c}, err
	}
	var drags []Change
	for unit, y := range w.at.Y {
		if delta, ok := w.at.Crossed(unit); ok {
			c := Change{Delta: delta}
			c.add(unit, y)
			drags = append(drags, c)
		}
	}
	slices.SortStableFunc(drags, byDelta)
	return drags, nil
}

// jump descends just past the fold, so that other folds as close as that join it.
func (w *walk) jump(ctx context.Context) (Change, error) {
	w.fold = w.at.Fold()
	before := slices.Clone(w.at.Y)
	w.at.Delta = w.fold.Delta + truss.Simultaneous
	if err := w.at.Descend(ctx); err != nil {
		return Change{}, err
	}
	c := Change{Delta: w.fold.Delta, Fold: true, A: w.fold.A, B: w.fold.B}
	c.Drop = w.energy.At(before, w.at.Delta) - w.energy.At(w.at.Y, w.at.Delta)
	rise, farthest := w.at.Slope(), floats.Distance(before, w.at.Y, math.Inf(1))
	for unit, y := range w.at.Y {
		crosses, psi := (y < 0) != (before[unit] < 0), w.fold.Psi[unit]
		if crosses {
			c.add(unit, y)
		}
		if crosses || len(w.at.Y) <= 2 || max(math.Abs(psi), math.Abs(y-before[unit])/farthest) > takesPart {
			c.Moves = append(c.Moves, Move{Unit: unit, From: w.fold.Y[unit], To: y, Psi: psi, Rise: rise[unit]})
		}
	}
	return c, nil
}

// add notes that a unit has passed through zero to the height y.
func (c *Change) add(unit int, y float64) {
	if y < 0 {
		c.Down = append(c.Down, unit)
	} else {
		c.Up = append(c.Up, unit)
	}
}

// After returns the state that the change makes of s.
func (c Change) After(s truss.Signs) truss.Signs {
	letters := []byte(s)
	for _, unit := range c.Down {
		letters[unit] = 'd'
	}
	for _, unit := range c.Up {
		letters[unit] = 'u'
	}
	return truss.Signs(letters)
}
