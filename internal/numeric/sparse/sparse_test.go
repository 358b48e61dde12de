package sparse

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"snapscope/internal/numeric/simd"
	"snapscope/internal/testing/reference"
)

func ring(n int) (links []Link) {
	for i := range n {
		links = append(links, Link{i, (i + 1) % n, 1})
	}
	return links
}

func TestAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 60 {
		n := 2 + random.IntN(80)
		dense, diagonal := mat.NewSymDense(n, nil), make([]float64, n)
		for i := range n {
			diagonal[i] = random.Float64() - 0.15
			dense.SetSym(i, i, diagonal[i])
		}
		var links []Link
		for range random.IntN(3 * n) {
			i := random.IntN(n)
			j, k := (i+1+random.IntN(n-1))%n, random.Float64()
			links = append(links, Link{i, j, k})
			dense.SetSym(i, i, dense.At(i, i)+k)
			dense.SetSym(j, j, dense.At(j, j)+k)
			dense.SetSym(i, j, dense.At(i, j)-k)
		}
		net := NewNetwork(n, links)

		checkShifted(t, net, dense, diagonal)

		factor := net.Real()
		factor.Set(diagonal)
		var cholesky mat.Cholesky
		if definite := cholesky.Factorize(dense); definite != factor.Definite() {
			t.Fatalf("%d nodes: definite is %t", n, !definite)
		} else if !definite {
			continue
		}
		var inverse mat.SymDense
		if err := cholesky.InverseTo(&inverse); err != nil {
			t.Fatal(err)
		}
		z := make([]float64, n)
		factor.InverseDiagonal(z)
		for i := range n {
			if !(math.Abs(z[i]/inverse.At(i, i)-1) < 1e-10) {
				t.Fatalf("%d nodes: inverse %g, want %g", n, z[i], inverse.At(i, i))
			}
		}
	}
}

func checkShifted(t *testing.T, net *Network, dense *mat.SymDense, diagonal []float64) {
	t.Helper()
	shifts, load := simd.Row{-1, 0.2, 3, 0.5, 0.3, -2, 1, 0}, simd.Row{1, -2, 0.5, 1, 0.7, 0, -1, 0}
	lane := func(r simd.Row, m int) complex128 { return complex(r[m], r[4+m]) }
	factor := net.Shifted()
	factor.Set(diagonal, &shifts)
	x, alone := slices.Repeat([]simd.Row{load}, len(diagonal)), slices.Repeat([]float64{load[RealShift]}, len(diagonal))
	factor.Solve(x)
	factor.SolveReal(alone)
	for i := range x {
		for m := range 4 {
			residual := lane(shifts, m)*lane(x[i], m) - lane(load, m)
			for j := range x {
				residual += complex(dense.At(i, j), 0) * lane(x[j], m)
			}
			if !(cmplx.Abs(residual) < 1e-12 && math.Abs(alone[i]-x[i][RealShift]) < 1e-12) {
				t.Fatalf("%d nodes, shift %d: residual %g; alone %g of %g", len(x), m, residual, alone[i], x[i])
			}
		}
	}
}

func TestPortableKernels(t *testing.T) { reference.Portable(t, "Dense") }

// Three eigenvalues of this ring are negative, then five: its determinant keeps its sign.
func TestDoubleEigenvaluesCount(t *testing.T) {
	factor := NewNetwork(8, ring(8)).Real()
	for shift, want := range map[float64]bool{0.01: true, -0.01: false, -0.7: false, -2.1: false} {
		factor.Set(slices.Repeat([]float64{shift}, 8))
		if factor.Definite() != want {
			t.Errorf("shift %g: definite is %t", shift, !want)
		}
	}
}

func TestRingsAndStarsStayLinear(t *testing.T) {
	const n = 1000
	var star []Link
	for i := 1; i < n; i++ {
		star = append(star, Link{0, i, 1})
	}
	for _, links := range [][]Link{ring(n), star} {
		if net := NewNetwork(n, links); len(net.rows) > 2*n || net.Work() > 5*n {
			t.Errorf("%d entries, %d multiplications", len(net.rows), net.Work())
		}
	}
}
