package mechanism

import (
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

func newElements(laws []truss.ForceLaw) elements { return anyLaws(laws) }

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
