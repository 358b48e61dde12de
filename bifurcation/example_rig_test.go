package bifurcation_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/bifurcation"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// A law may be a Go function. Under a load, this one snaps at ±2/√27.
func ExampleBothWays() {
	law := &forcelaw.Function{Force: func(y, _ float64) float64 { return y*y*y - y }}
	unit := truss.RigUnit{Law: law, Range: [2]float64{-1.5, 1.5}, Start: -1, Load: 1}
	switches, err := bifurcation.BothWays(context.Background(), truss.Rig{Units: []truss.RigUnit{unit}, Delta0: -1, DeltaEnd: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range switches {
		fmt.Printf("%s to %s at %.6f, %s\n", s.From, s.To, s.Delta, s.Direction)
	}
	// Output:
	// d to u at -0.384900, falling
	// u to d at 0.384900, rising
}
