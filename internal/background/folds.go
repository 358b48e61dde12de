package background

import (
	"context"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Folds is the quasi-static release of one structure under one potential.
type Folds struct {
	Sequence *bifurcation.Sequence
	Order    truss.Order          // nil unless all units go down
	Forms    []*theory.NormalForm // at each unit's snap; nil for one that has no fold
	Diagram  *bifurcation.Diagram // nil unless there are two units
}

// diagramBytes is about what a diagram holds on to.
const diagramBytes = 48 * kilobyte

// assemblyBytes is about what a solver or a sequence holds on to besides.
func assemblyBytes(a truss.Assembly) int { return kilobyte + 250*len(a.Units) + 50*len(a.Springs) }

// Solver returns the solver of a structure's releases and drives.
func (e *Engine) Solver(s setup.Structure) (*sim.AssemblySolver, error) {
	return e.solvers.get(s, func() (*sim.AssemblySolver, int, error) {
		a := s.Assembly()
		solver, err := sim.NewAssembly(a)
		if len(a.Units) == 2 {
			return solver, diagramBytes, err
		}
		return solver, assemblyBytes(a), err
	})
}

// Folds solves the quasi-static release. If progress is not nil, it is told the share that is done.
func (e *Engine) Folds(
	ctx context.Context, s setup.Structure, p truss.Potential, progress func(float64),
) (Folds, error) {
	return e.folds.get(staticsKey{s, p}, func() (f Folds, bytes int, err error) {
		a := s.Assembly()
		if len(a.Units) == 2 {
			f.Diagram, err = e.diagram(s, p)
			bytes = diagramBytes
		}
		if err == nil {
			f.Sequence, err = bifurcation.Follow(ctx, a, p, progress)
		}
		if err != nil {
			return Folds{}, 0, err
		}
		f.Order, f.Forms = f.Sequence.Order(), make([]*theory.NormalForm, len(a.Units))
		for unit := range f.Forms {
			form, ok := theory.InSequence(f.Sequence, unit)
			if f.Diagram != nil { // whose forms also hold the heights and the null vector
				form, ok = theory.AtSnap(f.Diagram, unit)
			}
			if ok {
				f.Forms[unit] = &form
			}
		}
		return f, bytes + assemblyBytes(a), nil
	})
}

// diagram returns that of two units. Their solver holds the exact one.
func (e *Engine) diagram(s setup.Structure, p truss.Potential) (*bifurcation.Diagram, error) {
	if p != truss.Exact {
		return Analyse(s, p)
	}
	solver, err := e.Solver(s)
	if err != nil {
		return nil, err
	}
	pair, _ := solver.Pair()
	return pair.Statics(), nil
}

// Form returns the normal form at a unit's snap, if it has a fold. The zero Folds has none.
func (f Folds) Form(unit int) (theory.NormalForm, bool) {
	if f.Forms == nil || f.Forms[unit] == nil {
		return theory.NormalForm{}, false
	}
	return *f.Forms[unit], true
}

// Applies reports whether a law's limit holds at the folds of all units.
func (f Folds) Applies(law theory.Law, damping, rate float64) bool {
	outside := func(form *theory.NormalForm) bool { return form != nil && !form.Applies(law, damping, rate) }
	return !slices.ContainsFunc(f.Forms, outside)
}
