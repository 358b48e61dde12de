package theory_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/bifurcation"
	"snapscope/theory"
	"snapscope/truss"
)

func ExampleCriticalRate() {
	paper := truss.Paper()
	d, err := bifurcation.Analyse(paper.Structure, truss.Quartic)
	if err != nil {
		log.Fatal(err)
	}
	first, _ := theory.AtSnap(d, 0)
	second, _ := theory.AtSnap(d, 1)
	rate, _ := theory.CriticalRate([2]theory.NormalForm{first, second}, theory.Underdamped, paper.Damping, truss.Min)
	fmt.Printf("%.1e\n", rate)
	// Output: 2.4e-03
}

func ExampleEscapeTime() {
	fmt.Printf("%.4f\n", theory.EscapeTime(0))
	// Output: 3.4117
}

func ExampleMatch() {
	ctx, paper := context.Background(), truss.Overdamped()
	statics, err := bifurcation.Follow(ctx, paper.Assembly(), truss.Exact, nil)
	if err != nil {
		log.Fatal(err)
	}
	law, err := theory.Match(ctx, statics, paper.Damping)
	if err != nil {
		log.Fatal(err)
	}
	snap, _ := law.Snap(1, paper.Rate, truss.Min)
	fmt.Printf("%.5f, %s\n", snap, law.Range(1, paper.Rate, truss.Min))
	// Output: 0.87279, in range
}
