package simd

// The kernels on lists of rows, which rows_amd64.go may replace.
var (
	multiply    = multiplyGo
	sumProducts = sumProductsGo
	addProducts = addProductsGo
)

// Multiply sets out to the product of a matrix, which is stored by row, and x. Neither may be empty.
func Multiply(matrix []float64, x, out []Row) { multiply(matrix[:len(x)*len(out)], x, out) }

// SumProducts sets sum to Σ a[k]·b[k], entry by entry.
func SumProducts(a, b []Row, sum *Row) { sumProducts(a, b[:len(a)], sum) }

// AddProducts adds factor·x[k] to each out[k], entry by entry.
func AddProducts(out, x []Row, factor *Row) { addProducts(out, x[:len(out)], factor) }

func multiplyGo(matrix []float64, x, out []Row) {
	for i := range out {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64 // apart, so that they stay in registers
		for k, m := range matrix[i*len(x):][:len(x)] {
			r := &x[k]
			s0, s1, s2, s3 = s0+m*r[0], s1+m*r[1], s2+m*r[2], s3+m*r[3]
			s4, s5, s6, s7 = s4+m*r[4], s5+m*r[5], s6+m*r[6], s7+m*r[7]
		}
		out[i] = Row{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

func sumProductsGo(a, b []Row, sum *Row) {
	*sum = Row{}
	for k := range a {
		for j := range sum {
			sum[j] += a[k][j] * b[k][j]
		}
	}
}

func addProductsGo(out, x []Row, factor *Row) {
	for k := range out {
		for j := range factor {
			out[k][j] += factor[j] * x[k][j]
		}
	}
}
