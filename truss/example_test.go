package truss_test

import (
	"fmt"

	"snapscope/truss"
)

func ExampleModel_At() {
	model := truss.Paper().Model(truss.Exact)
	y := [2]float64{-0.4, 0.4}
	fmt.Println(truss.StateOf(y), model.At(y, 0.8).Hessian.Stable())
	// Output: B true
}

func ExampleScale() {
	rig := truss.Scale{L0: 0.1, M: 0.02, K1s: 200}
	fmt.Printf("rate 1e-3 is %.3g m/s\n", 1e-3*rig.Speed())
	// Output: rate 1e-3 is 0.01 m/s
}
