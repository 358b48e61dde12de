package ode

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"snapscope/internal/numeric/rootfind"
	"snapscope/internal/numeric/simd"
	"snapscope/internal/numeric/sparse"
)

// Stages is the number of collocation points in a step. The method's order is
// 2·Stages − 1 at the step's end and Stages between its ends. It is not a setting:
// the inner loops are written out for seven.
const Stages = 7

// The Radau matrix has three conjugate pairs of eigenvalues, and then one that is real. One of
// each pair is kept, so there are four modes.
const (
	modes    = 4
	realMode = sparse.RealShift
)

type (
	// Row holds a number for each stage and then one for the step's start, or one complex
	// number for each mode.
	Row = simd.Row
	// matrix holds the columns for a row's first seven entries. The last adds nothing: neither
	// the start has an increment, nor the real mode an imaginary part.
	matrix = [Stages]Row
)

// tableau holds the Radau IIA coefficients in the basis T that diagonalises the
// differentiation matrix D = A⁻¹ (Hairer and Wanner, Solving Ordinary
// Differential Equations II, §IV.8).
type tableau struct {
	nodes           Row
	values, squares Row    // the eigenvalues of D, and their squares
	ones, pushes    Row    // T⁻¹·(1, …, 1), and that times the eigenvalues
	toStages        matrix // T
	toModes         matrix // T⁻¹
	toPosition      matrix // modes → Bernstein coefficients
	toVelocity      matrix // modes → those of the velocity, times the step's length
	carried         Row    // the share of the starting velocity in these

	weights, toStart Row // of the quadrature, and of the extrapolation from the stages to 0

	// The predictor is a quartic.
	powers, modalPowers [4]Row        // x to x⁴ at the nodes
	toQuartic           [4][4]float64 // its coefficients, for each of the predictorStages
}

// predictorStages are those of the last step through which, and its end, the predictor goes.
var predictorStages = [4]int{0, 2, 3, 4}

var radau = newTableau()

func newTableau() *tableau {
	tb := &tableau{nodes: radauNodes()}

	// The Bernstein polynomials that vanish at 0 span the stage increments.
	values, slopes := mat.NewDense(Stages, Stages, nil), mat.NewDense(Stages, Stages, nil)
	for j, c := range tb.nodes[:Stages] {
		for k := 1; k <= Stages; k++ {
			values.Set(j, k-1, bernstein(Stages, k, c))
			slopes.Set(j, k-1, Stages*(bernstein(Stages-1, k-1, c)-bernstein(Stages-1, k, c)))
		}
	}
	fromValues := inverse(values)
	var d, position, velocity mat.Dense
	d.Mul(slopes, fromValues)

	t := tb.diagonalise(&d)
	position.Mul(fromValues, t)
	velocity.Product(fromValues, &d, t)
	tb.toStages, tb.toModes = columns(t, 0), columns(inverse(t), 0)
	tb.toPosition, tb.toVelocity = columns(&position, 1), columns(&velocity, 1)

	apply(&tb.toModes, &Row{1, 1, 1, 1, 1, 1, 1}, &tb.ones)
	tb.squares, tb.pushes = product(&tb.values, &tb.values), product(&tb.values, &tb.ones)
	apply(&tb.toPosition, &tb.ones, &tb.carried)
	for k, x := range tb.carried {
		tb.carried[k] = 1 - x
	}
	tb.fitPredictor()
	a := inverse(&d)
	mat.Row(tb.weights[:Stages], Stages-1, a)
	for j, c := range tb.nodes[:Stages] {
		tb.toStart[j] = 1
		for _, other := range tb.nodes[:Stages] {
			if other != c {
				tb.toStart[j] *= other / (other - c)
			}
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
			tb.values[realMode] = real(value)
			for j := range Stages {
				t.Set(j, realMode, real(vectors.At(j, k)))
			}
		case imag(value) > 0:
			tb.values[pair], tb.values[modes+pair] = real(value), imag(value)
			for j := range Stages {
				v := cmplx.Conj(vectors.At(j, k))
				t.Set(j, pair, real(v))
				t.Set(j, modes+pair, imag(v))
			}
			pair++
		}
	}
	return t
}

func (tb *tableau) fitPredictor() {
	behind := mat.NewDense(4, 4, nil)
	for p := range tb.powers {
		for j, x := range tb.nodes {
			tb.powers[p][j] = math.Pow(x, float64(p+1))
		}
		apply(&tb.toModes, &tb.powers[p], &tb.modalPowers[p])
		for k, stage := range predictorStages {
			behind.Set(k, p, math.Pow(tb.nodes[stage]-1, float64(p+1)))
		}
	}
	fit := inverse(behind)
	for k := range tb.toQuartic {
		mat.Col(tb.toQuartic[k][:], k, fit)
	}
}

// Node returns the fraction of a step at which a stage lies. The solution is most accurate there.
func Node(stage int) float64 { return radau.nodes[stage] }

// Mean returns the mean of a function over a step, exact to degree 12, and by how much its value
// at the start differs from that of the polynomial through the stages.
func Mean(f *Row) (mean, defect float64) {
	for j := range Stages {
		mean, defect = mean+radau.weights[j]*f[j], defect+radau.toStart[j]*f[j]
	}
	return mean, defect - f[Stages]
}

// product multiplies two rows of complex numbers.
func product(a, b *Row) (c Row) {
	for m := range modes {
		z := complex(a[m], a[modes+m]) * complex(b[m], b[modes+m])
		c[m], c[modes+m] = real(z), imag(z)
	}
	return c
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
			nodes[found] = rootfind.Find(f, a, b, f(a), f(b), 1e-16)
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

// columns returns m with its rows moved down by shift.
func columns(m *mat.Dense, shift int) (out matrix) {
	for k := range out {
		mat.Col(out[k][shift:shift+Stages], k, m)
	}
	return out
}
