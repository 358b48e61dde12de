package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Small whole numbers make every product exact, so the kernels must agree to the bit.
func TestKernelsAgreeWithTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	rows := func(n int) []Row {
		all := make([]Row, n)
		for k := range n * len(Row{}) {
			all[k/len(Row{})][k%len(Row{})] = float64(random.IntN(19) - 9)
		}
		return all
	}
	for n := 1; n < 12; n++ {
		x, y, factor := rows(n), rows(n), rows(1)[0]
		matrix := make([]float64, 3*n)
		product, added, sum := make([]Row, 3), slices.Clone(y), Row{}
		for at := range matrix {
			matrix[at] = float64(random.IntN(19) - 9)
			AddScaled(&product[at/n], matrix[at], &x[at%n])
		}
		for k := range x {
			for j := range sum {
				sum[j] += x[k][j] * y[k][j]
				added[k][j] += factor[j] * x[k][j]
			}
		}
		for name, k := range map[string]struct {
			multiply    func([]float64, []Row, []Row)
			sumProducts func([]Row, []Row, *Row)
			addProducts func([]Row, []Row, *Row)
		}{"chosen": {Multiply, SumProducts, AddProducts}, "Go": {multiplyGo, sumProductsGo, addProductsGo}} {
			gotProduct, gotAdded, gotSum := rows(3), slices.Clone(y), factor
			k.multiply(matrix, x, gotProduct)
			k.sumProducts(x, y, &gotSum)
			k.addProducts(gotAdded, x, &factor)
			if !slices.Equal(gotProduct, product) || gotSum != sum || !slices.Equal(gotAdded, added) {
				t.Errorf("the %s kernels are wrong for %d rows", name, n)
			}
		}
	}
}
