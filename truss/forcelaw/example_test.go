package forcelaw_test

import (
	"fmt"
	"log"
	"math"

	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// One formula gives the laws of domes of any strength.
func ExampleFormula() {
	dome, err := forcelaw.ParseForce("strength*y*(y - 1.2)*(y - 2)")
	if err != nil {
		log.Fatal(err)
	}
	law, err := dome.Law(map[string]float64{"strength": 3}, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("stiffness at rest %.1f\n", law.Derivatives(0, 0).YY)
	fmt.Printf("energy in the second well %.1f\n", law.Energy(2, 0))
	// Output:
	// stiffness at rest 7.2
	// energy in the second well 0.8
}

func ExampleFormulaError() {
	_, err := forcelaw.ParseForce("y³ − 2y")
	fmt.Println(err)
	// Output: column 7, "y³ − 2▸y": a * is missing before y
}

// A pendulum under a torque has its peak at a quarter turn and its valley at three quarters.
func ExampleFunction() {
	law := &forcelaw.Function{Force: func(y, _ float64) float64 { return math.Sin(y) }}
	shape, err := truss.RigUnit{Law: law, Range: [2]float64{-1, 7}}.Shape(0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("turns %.6f, barrier %.6f\n", shape.Turns, law.Energy(shape.Middle, 0))
	// Output: turns [1.570796 4.712389], barrier 2.000000
}
