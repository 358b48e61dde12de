package bifurcation_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/bifurcation"
	"snapscope/truss"
)

func ExampleFollow() {
	weak, sturdy := truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.15}, truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.04}
	ring := truss.Assembly{Units: []truss.Unit{sturdy, weak, sturdy}, Springs: truss.Ring(3), K12: 0.002, Delta0: 0.5}
	s, err := bifurcation.Follow(context.Background(), ring, truss.Exact, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Order())
	// Output: 2>1+3
}

func ExampleTransitions() {
	edges, err := bifurcation.Transitions(context.Background(), truss.Paper().Assembly(), truss.Quartic)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range edges {
		fmt.Printf("%s → %s at %.3f\n", e.From, e.To, e.Delta)
	}
	// Output:
	// du → dd at 0.871
	// ud → dd at 0.843
	// uu → du at 0.846
}
