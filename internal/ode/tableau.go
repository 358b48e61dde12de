package ode

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"snapscope/internal/root"
)

// Stages is the number of collocation points in a step. The method's order is
// 2·Stages − 1 at the step's end and Stages between its ends. It is not a setting:
// the inner loops are written out for seven.
const Stages = 7

// pairs counts the complex-conjugate eigenvalue pairs of the Radau matrix; one
// more eigenvalue is real.
const pairs = Stages / 2

type (
	// Row holds one number per stage, or one modal vector: the real mode, then the
	// real and imaginary part of each complex one.
	Row    = [Stages]float64
	matrix = [Stages]Row
)

// tableau holds the Radau IIA coefficients in the basis T that diagonalises the
// differentiation matrix D = A⁻¹ (Hairer and Wanner, Solving Ordinary
// Differential Equations II, §IV.8).
type tableau struct {
	nodes       Row
	realValue   float64           // the real eigenvalue of D
	pairValues  [pairs]complex128 // one of each conjugate pair
	toStages    matrix            // T
	toModes     matrix            // T⁻¹
	toBernstein matrix            // modes → Bernstein coefficients 1 to Stages
	ones        Row               // T⁻¹·(1, …, 1)
}

var radau = newTableau()

func newTableau() *tableau {
	tb := &tableau{nodes: radauNodes()}

	// The Bernstein polynomials that vanish at 0 span the stage increments.
	values, slopes := mat.NewDense(Stages, Stages, nil), mat.NewDense(Stages, Stages, nil)
	for j, c := range tb.nodes {
		for k := 1; k <= Stages; k++ {
			values.Set(j, k-1, bernstein(Stages, k, c))
			slopes.Set(j, k-1, Stages*(bernstein(Stages-1, k-1, c)-bernstein(Stages-1, k, c)))
		}
	}
	fromValues := inverse(values)
	var d, composed mat.Dense
	d.Mul(slopes, fromValues)

	t := tb.diagonalise(&d)
	composed.Mul(fromValues, t)
	tb.toStages, tb.toModes, tb.toBernstein = fixed(t), fixed(inverse(t)), fixed(&composed)
	for m, r := range tb.toModes {
		for _, x := range r {
			tb.ones[m] += x
		}
	}
	return tb
}

// diagonalise stores the eigenvalues of d and returns the real matrix T, in
// whose basis d multiplies each mode by its eigenvalue.
func (tb *tableau) diagonalise(d *mat.Dense) *mat.Dense {
	var eigen mat.Eigen
	if !eigen.Factorize(d, mat.EigenRight) {
		panic("ode: the Radau matrix has no eigendecomposition")
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	t, pair := mat.NewDense(Stages, Stages, nil), 0
	for k, value := range eigen.Values(nil) {
		switch {
		case imag(value) == 0:
			tb.realValue = real(value)
			for j := range Stages {
				t.Set(j, 0, real(vectors.At(j, k)))
			}
		case imag(value) > 0:
			tb.pairValues[pair] = value
			for j := range Stages {
				v := cmplx.Conj(vectors.At(j, k))
				t.Set(j, 1+2*pair, real(v))
				t.Set(j, 2+2*pair, imag(v))
			}
			pair++
		}
	}
	return t
}

// radauNodes returns the zeros of P_s − P_{s−1}, Legendre polynomials shifted to [0, 1].
func radauNodes() Row {
	f := func(c float64) float64 {
		x := 2*c - 1
		previous, current := 1.0, x
		for n := 1.0; n < Stages; n++ {
			previous, current = current, ((2*n+1)*x*current-n*previous)/(n+1)
		}
		return current - previous
	}
	const cells = 128
	nodes, found := Row{Stages - 1: 1}, 0
	for i := 0.0; found < Stages-1; i++ {
		if a, b := i/cells, (i+1)/cells; f(a)*f(b) < 0 {
			nodes[found] = root.Find(f, a, b, f(a), f(b), 1e-16)
			found++
		}
	}
	return nodes
}

func bernstein(n, k int, x float64) float64 {
	if k > n {
		return 0
	}
	return float64(combin.Binomial(n, k)) * math.Pow(x, float64(k)) * math.Pow(1-x, float64(n-k))
}

func inverse(m *mat.Dense) *mat.Dense {
	var inv mat.Dense
	if err := inv.Inverse(m); err != nil {
		panic("ode: singular Radau basis: " + err.Error())
	}
	return &inv
}

func fixed(m *mat.Dense) (out matrix) {
	for j := range out {
		mat.Row(out[j][:], j, m)
	}
	return out
}

// apply sets out = m·x. It is unrolled because the compiler does not unroll.
func apply(m *matrix, x, out *Row) {
	x0, x1, x2, x3, x4, x5, x6 := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
	for j := range m {
		r := &m[j]
		out[j] = (r[0]*x0 + r[1]*x1) + (r[2]*x2 + r[3]*x3) + (r[4]*x4 + r[5]*x5 + r[6]*x6)
	}
}
