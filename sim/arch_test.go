package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func rigSolver(t testing.TB, r truss.Rig) *AssemblySolver {
	t.Helper()
	solver, err := NewRig(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestArchesSnapAsTheReferenceDoes(t *testing.T) {
	for _, c := range reference.ArchCases(t, "run") {
		seen, err := rigSolver(t, rigs.OfArches(c)).ObserveSnaps(t.Context(), c.Damping, c.Rate, Options{Unchecked: true})
		if err != nil {
			t.Errorf("line %d: %v", c.Line, err)
			continue
		}
		for i, unit := range seen.Units {
			c.Check(t, fmt.Sprint("zero", i+1), unit.Zero.or(math.NaN()))
			c.Check(t, fmt.Sprint("asymmetry", i+1), seen.Asymmetries[i].Value)
		}
		if want := c.Want.Text("order"); want != "" && seen.Order(truss.Zero).String() != want {
			t.Errorf("line %d: the order is %v, want %s", c.Line, seen.Order(truss.Zero), want)
		}
	}
}
