package sim_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/sim"
	"snapscope/truss"
)

func ExampleSolver_Release() {
	paper := truss.Paper()
	solver, err := sim.New(paper.Structure)
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range []float64{1e-4, 1e-3, 1e-2} {
		r, err := solver.Release(context.Background(), paper.Damping, rate)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-3s %.4f %.4f\n", r.Pathway, r.Units[0].Min.Delta, r.Units[1].Min.Delta)
	}
	// Output:
	// ABD 0.8512 0.8720
	// AD  0.8739 0.8785
	// ACD 0.9655 0.9100
}
