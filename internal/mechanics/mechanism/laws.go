package mechanism

import (
	"snapscope/internal/numeric/formula"
	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

// batch evaluates the laws of some units or links together.
type batch interface {
	// Forces sets each element's force at each stage.
	Forces(delta *ode.Row, y, force []ode.Row)
	// Stiffnesses sets each element's ∂force/∂y. The slices may be the same.
	Stiffnesses(delta float64, y, k []float64)
}

// newBatch evaluates neighbours that share a formula together.
func newBatch(laws []truss.ForceLaw) batch {
	var all runs
	for from := 0; from < len(laws); {
		program, _ := compiled(laws[from])
		_, isInert := laws[from].(inert)
		var values [][]float64
		for _, law := range laws[from:] {
			own, constants := compiled(law)
			if _, alsoInert := law.(inert); own != program || alsoInert != isInert {
				break
			}
			values = append(values, constants)
		}
		r := run{from: from, to: from + len(values)}
		r.batch = anyLaws(laws[r.from:r.to])
		if program != nil {
			r.batch = formula.NewBatch(program, values)
		} else if isInert {
			r.batch = inert{}
		}
		all = append(all, r)
		from = r.to
	}
	if len(all) == 1 {
		return all[0].batch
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

// run is some laws in a row that are evaluated alike.
type run struct {
	batch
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

// inert is a law without any force.
type inert struct{}

func (inert) Energy(_, _ float64) float64                { return 0 }
func (inert) Derivatives(_, _ float64) truss.Derivatives { return truss.Derivatives{} }
func (inert) Reaction(_, _ float64) float64              { return 0 }
func (inert) Forces(_ *ode.Row, _, force []ode.Row)      { clear(force) }
func (inert) Stiffnesses(_ float64, _, k []float64)      { clear(k) }

// featureless reports whether a law, which may be nil, is known to have neither a kink nor a narrow bump.
func featureless(law truss.ForceLaw) bool {
	switch law.(type) {
	case nil, inert, truss.Unit:
		return true
	}
	return false
}

// smooth reports whether a law is known to have no kink.
func smooth(law truss.ForceLaw) bool {
	program, _ := compiled(law)
	return featureless(law) || program != nil && program.Smooth()
}
