package forcelaw_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/bifurcation"
	"snapscope/sim"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// A printed beam, in metres, pascals and kg/m³.
func ExampleArchLaw_Curve() {
	beam, err := forcelaw.Arch{
		Ends: forcelaw.Guided, Span: 0.1, Rise: 3e-3, Thickness: 5e-4, Width: 0.01,
		Modulus: 2e9, Density: 1200, Flaw: 5e-6,
	}.Law()
	if err != nil {
		log.Fatal(err)
	}
	c := beam.Curve()
	fmt.Printf("peak %.3f N, valley %.3f N, strain %.1f%%\n", c.PeakForce, c.ValleyForce, 100*c.PeakStrain)
	// Output: peak 0.444 N, valley -0.209 N, strain 0.5%
}

// A buckled steel strip gives way in an S when its walls part slowly, and straight when they part fast.
func ExampleArch() {
	strip, err := forcelaw.Arch{
		Ends: forcelaw.Clamped, Span: 0.108, Thickness: 5e-5, Width: 0.025, Modulus: 2e11, Density: 7850,
		Squeeze: 0.004, Walls: 1, TiltLeft: 0.2618, TiltRight: 0.2618, Flaw: 5e-7,
	}.Law()
	if err != nil {
		log.Fatal(err)
	}
	ctx, rig := context.Background(), truss.Rig{Units: []truss.RigUnit{strip.RigUnit()}, DeltaEnd: 0.004}
	sequence, err := bifurcation.FollowRig(ctx, rig, nil)
	if err != nil {
		log.Fatal(err)
	}
	change, _ := sequence.Snap(0)
	fmt.Printf("%s at %.2f mm\n", sequence.Kind(0), 1e3*change.Delta)

	solver, err := sim.NewRig(ctx, rig)
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range []float64{1e-3, 1e-2} {
		seen, err := solver.Observe(ctx, 0.002, rate, sim.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%g mm/s: snaps at %.2f mm, asymmetry %.2f\n", 1e3*rate, 1e3*seen.Units[0].Zero.Delta, seen.Asymmetries[0].Value)
	}
	// Output:
	// fold at 2.15 mm
	// 1 mm/s: snaps at 2.22 mm, asymmetry 0.22
	// 10 mm/s: snaps at 2.42 mm, asymmetry 0.00
}
