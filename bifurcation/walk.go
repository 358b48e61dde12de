package bifurcation

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

const (
	// stepsPerUnit bounds a walk over one headway, a share of the span. A fold takes about ten steps, one
	// beside a cusp a hundred, and so does each period of a law that swings with the control.
	stepsPerUnit, headway = 2000, 0.01
	// takesPart is the share of a jump, or of ψ, below which a unit changes the others' motion
	// by about a millionth.
	takesPart = 1e-3
	// listedWhole is the size up to which every unit of a rig counts as taking part. Its links need
	// not be weak or near, so the rest cannot be taken to stay put.
	listedWhole = 64
)

// walk is a quasi-static motion under way.
type walk struct {
	m  *mechanism.Mechanism
	at *equilibrium.Point

	jump       Jump      // the last
	approach   []landing // the branch since then, if there are bodies
	branchings []Branching
	fork       *equilibrium.Fold // the branching that the last step passed, if any
}

// newWalk starts a walk at the bottom of a well.
func newWalk(m *mechanism.Mechanism, y []float64, delta float64) *walk {
	w := &walk{m: m, at: equilibrium.NewPoint(m)}
	w.at.Place(y, delta)
	return w
}

// toEnd gives each change to visit, until all units are down or visit returns false. No truss rises
// again from there, since at zero every one pushes down.
func (w *walk) toEnd(ctx context.Context, visit func(Change) bool) error {
	return w.to(ctx, w.m.DeltaEnd, func(changes []Change) bool {
		for _, c := range changes {
			if !visit(c) {
				return false
			}
		}
		return !w.allDown()
	})
}

// heights returns the y of the units.
func (w *walk) heights() []float64 { return w.at.Y[:len(w.m.Units)] }

func (w *walk) allDown() bool {
	for unit, y := range w.heights() {
		if !w.m.Down(unit, y) {
			return false
		}
	}
	return true
}

// to walks to a limit of the control. It gives visit the changes of each step, until that returns false.
// A jump that never lands is given too, before its error is returned.
func (w *walk) to(ctx context.Context, limit float64, visit func([]Change) bool) error {
	way := math.Copysign(1, limit-w.at.Delta)
	w.fork = nil
	for steps, since := 0, w.at.Delta; steps < stepsPerUnit*len(w.at.Y); steps++ {
		if way*(w.at.Delta-limit) >= 0 {
			return nil
		}
		if way*(w.at.Delta-since) > headway*w.m.Span {
			steps, since = 0, w.at.Delta
		}
		changes, err := w.step(ctx, limit)
		if (err == nil || len(changes) > 0) && !visit(changes) || err != nil {
			return unresolved(err)
		}
	}
	return ErrUnresolved
}

// step moves along the stable branch, or jumps from its end.
func (w *walk) step(ctx context.Context, limit float64) ([]Change, error) {
	if err := effort.Spend(ctx, effort.Work(len(w.at.Y))); err != nil {
		return nil, err
	}
	w.fork = nil
	falling := limit < w.at.Delta
	folds, err := w.at.Advance(limit)
	if err != nil {
		return nil, err
	}
	if folds {
		return w.leave(ctx, w.at.Fold())
	}
	if w.m.Bodies != nil {
		w.approach = append(w.approach, landing{slices.Clone(w.at.Y), w.at.Delta})
	}
	var drags []Change
	for unit, y := range w.heights() {
		if delta, ok := w.at.Crossed(unit); ok {
			c := Change{Delta: delta}
			c.add(unit, w.m.Down(unit, y))
			drags = append(drags, c)
		}
	}
	slices.SortStableFunc(drags, byDelta)
	if falling {
		slices.Reverse(drags)
	}
	return drags, nil
}

// leave leaves the fold at which the walk stands. If a stable branch leads on from it, there is no
// change, unless a unit passes through zero just there.
func (w *walk) leave(ctx context.Context, fold equilibrium.Fold) ([]Change, error) {
	m, at := w.m, w.at
	before := slices.Clone(at.Y)
	jumped, err := at.Leave(ctx, fold)
	if err != nil && !mechanism.Escaped(err) {
		return nil, err
	}
	if fold.Kind == equilibrium.Pitchfork || fold.Perfect {
		w.fork = &fold
		w.branchings = append(w.branchings, newBranching(m, fold, jumped))
	}
	c := Change{Delta: fold.Delta}
	for unit, y := range w.heights() {
		if m.Down(unit, y) != m.Down(unit, before[unit]) {
			c.add(unit, m.Down(unit, y))
		}
	}
	if !jumped {
		if c.Down == nil && c.Up == nil {
			return nil, nil
		}
		return []Change{c}, nil
	}
	c.Fold, c.A, c.B = true, fold.A, fold.B
	w.jump = w.describe(fold)
	farthest := m.Distance(before, at.Y)
	rise := make([]float64, len(before))
	if err == nil {
		c.Drop = at.Gauge().Energy(before, at.Delta) - at.Gauge().Energy(at.Y, at.Delta)
		rise = at.Slope()
	}
	all := len(m.Units) <= 2 || !m.Local && len(m.Units) <= listedWhole
	for unit, y := range w.heights() {
		crosses := m.Down(unit, y) != m.Down(unit, before[unit])
		psi, moved := fold.Psi[unit], math.Abs(y-before[unit])/m.Units[unit].Width
		if all || crosses || max(math.Abs(psi), moved/farthest) > takesPart {
			c.Moves = append(c.Moves, Move{Unit: unit, From: fold.Y[unit], To: y, Psi: psi, Rise: rise[unit]})
		}
	}
	for k := 0; all && k < len(m.Bodies); k++ {
		b := m.Bodies[k]
		for _, i := range b.Coordinates[1:] {
			move := Move{Unit: b.Coordinates[0], From: fold.Y[i], To: at.Y[i], Psi: fold.Psi[i], Rise: rise[i]}
			w.jump.Inner = append(w.jump.Inner, move)
		}
	}
	return []Change{c}, err
}

// add notes that a unit has passed through zero.
func (c *Change) add(unit int, down bool) {
	if down {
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
