package mechanism_test

import (
	"math"
	"testing"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func TestTheForceIsTheEnergysSlopeInTheControl(t *testing.T) {
	r := rigs.Stack(0.4, rigs.Dome(1, 1.2), rigs.Dome(1.2, 1.1))
	r.Springs, r.LinkLaw = truss.Chain(2), rigs.Law("(1 + 2*delta)*y + 0.3*y^3 + 0.2*delta")
	r.Units[0].Law, r.Units[0].Load = rigs.Law("y*(y - 1.2)*(y - 2 - 0.1*delta)"), 0.3
	m, err := mechanism.New(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	const delta, h = 0.7, 1e-5
	gauge, y := m.NewGauge(), []float64{0.3, 1.1}
	want := (gauge.Energy(y, delta+h) - gauge.Energy(y, delta-h)) / (2 * h)
	if got := gauge.Force(y, delta); math.Abs(got-want) > 1e-8 {
		t.Errorf("the force is %g, want %g", got, want)
	}
}
