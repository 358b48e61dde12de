package mechanism

import (
	"slices"

	"snapscope/internal/numeric/formula"
	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

// elements evaluates the laws of some units or links together.
type elements interface {
	// Forces sets each element's force at each stage.
	Forces(delta *ode.Row, y, force []ode.Row)
	// Stiffnesses sets each element's ∂force/∂y. The slices may be the same.
	Stiffnesses(delta float64, y, k []float64)
}

// newElements evaluates neighbours that share a formula in one batch.
func newElements(laws []truss.ForceLaw) elements {
	var all runs
	for from := 0; from < len(laws); {
		program, _ := compiled(laws[from])
		var values [][]float64
		for _, law := range laws[from:] {
			own, constants := compiled(law)
			if own != program {
				break
			}
			values = append(values, constants)
		}
		r := run{from: from, to: from + len(values)}
		r.elements = anyLaws(laws[r.from:r.to])
		if program != nil {
			r.elements = formula.NewBatch(program, values)
		}
		all = append(all, r)
		from = r.to
	}
	if len(all) == 1 {
		return all[0].elements
	}
	return all
}

// compiled returns the program of a law that is a formula, and otherwise nil.
func compiled(law truss.ForceLaw) (*formula.Program, []float64) {
	if c, ok := law.(formula.Compiled); ok {
		return c.Compiled()
	}
	return nil, nil
}

// run is some elements in a row that are evaluated alike.
type run struct {
	elements
	from, to int
}

type runs []run

func (all runs) Forces(delta *ode.Row, y, force []ode.Row) {
	for _, r := range all {
		r.Forces(delta, y[r.from:r.to], force[r.from:r.to])
	}
}

func (all runs) Stiffnesses(delta float64, y, k []float64) {
	for _, r := range all {
		r.Stiffnesses(delta, y[r.from:r.to], k[r.from:r.to])
	}
}

// anyLaws asks each law for one value at a time.
type anyLaws []truss.ForceLaw

func (laws anyLaws) Forces(delta *ode.Row, y, force []ode.Row) {
	for i, law := range laws {
		for j := range ode.Stages {
			force[i][j] = law.Derivatives(y[i][j], delta[j]).Y
		}
	}
}

func (laws anyLaws) Stiffnesses(delta float64, y, k []float64) {
	for i, law := range laws {
		k[i] = law.Derivatives(y[i], delta).YY
	}
}

// Smooth reports whether every law is known to have no kinks.
func (m *Mechanism) Smooth() bool {
	rough := func(law truss.ForceLaw) bool {
		if program, _ := compiled(law); program != nil {
			return !program.Smooth()
		}
		_, isTruss := law.(truss.Unit)
		return law != nil && !isTruss
	}
	return !rough(m.LinkLaw) && !slices.ContainsFunc(m.Units, func(u Unit) bool { return rough(u.Law) })
}
