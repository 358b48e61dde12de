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

func ExampleAssemblySolver_Release() {
	solver, err := sim.NewAssembly(truss.Assembly{
		Units:   []truss.Unit{{Ks: 1, Kt: 0.1, Alpha: -0.04}, {Ks: 5, Kt: 0.5, Alpha: -0.03}, {Ks: 40, Kt: 4, Alpha: -0.01}},
		Springs: truss.Chain(3), K12: 0.002, Delta0: 0.5,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range []float64{1e-5, 1e-4, 6e-4, 5e-3} {
		outcome, err := solver.Release(context.Background(), 1, rate, sim.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(outcome.Order(truss.Min))
	}
	// Output:
	// 1>2>3
	// 2>1>3
	// 2>3>1
	// 3>2>1
}

func ExampleAssemblySolver_Drive() {
	solver, err := sim.NewAssembly(truss.Paper().Assembly())
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range []float64{1e-3, 1e-2} {
		memory, err := solver.Drive(context.Background(), 2, rate, truss.Pulse(0.5, 0.92, 0), sim.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s at %.3f\n", memory.State, memory.Rest)
	}
	// Output:
	// dd at [-0.790 -0.787]
	// ud at [0.779 -0.787]
}
