package bifurcation_test

import (
	"context"
	"fmt"
	"log"

	"snapscope/bifurcation"
	"snapscope/truss"
)

func ExampleAnalyse() {
	d, err := bifurcation.Analyse(truss.Paper().Structure, truss.Quartic)
	if err != nil {
		log.Fatal(err)
	}
	fold, _ := d.Threshold(truss.A)
	fmt.Printf("%s, leaving A at Δ = %.6f\n", d.Pathway, fold.Delta)
	// Output: ABD, leaving A at Δ = 0.845967
}

func ExampleRegimes() {
	ctx, s := context.Background(), truss.Paper().Structure
	curves, err := bifurcation.FoldCurves(ctx, s, truss.Quartic)
	if err != nil {
		log.Fatal(err)
	}
	regimes, err := bifurcation.Regimes(ctx, s, truss.Quartic, curves)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s up to a %s at K12 = %.7f\n", regimes[0].Pathway, regimes[0].EndsAt, regimes[0].To)
	// Output: ABD up to a cusp at K12 = 0.0518619
}
