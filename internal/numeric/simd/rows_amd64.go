package simd

func init() {
	if AVX2 {
		multiply, sumProducts, addProducts = multiplyAVX2, sumProductsAVX2, addProductsAVX2
	}
}

func multiplyAVX2(matrix []float64, x, out []Row)
func sumProductsAVX2(a, b []Row, sum *Row)
func addProductsAVX2(out, x []Row, factor *Row)
