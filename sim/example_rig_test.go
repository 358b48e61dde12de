package sim_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/sim"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Three domes in series are pulled through a spring. The rate alone turns their order around.
func ExampleNewRig() {
	dome, err := forcelaw.ParseForce("strength*y*(y - 1.2)*(y - 2)")
	if err != nil {
		log.Fatal(err)
	}
	rig := truss.Rig{Series: true, K12: 2, Delta0: 0, DeltaEnd: 9}
	for _, part := range [][2]float64{{1, 9}, {1.03, 3}, {1.12, 1}} {
		law, err := dome.Law(map[string]float64{"strength": part[0]}, 0)
		if err != nil {
			log.Fatal(err)
		}
		rig.Units = append(rig.Units, truss.RigUnit{Law: law, Range: [2]float64{-0.5, 2.6}, DampingFactor: part[1]})
	}
	rig.Units[2].Grip = 1

	solver, err := sim.NewRig(context.Background(), rig)
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range []float64{1e-4, 0.3} {
		outcome, err := solver.Release(context.Background(), 1, rate, sim.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(rate, outcome.Order(truss.Zero))
	}
	// Output:
	// 0.0001 1>2>3
	// 0.3 3>2>1
}
