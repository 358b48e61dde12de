package sparse

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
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
		dense, diagonal, shifted := mat.NewSymDense(n, nil), make([]float64, n), make([]complex128, n)
		for i := range n {
			diagonal[i] = random.Float64() - 0.15
			shifted[i] = complex(diagonal[i]-1, 0.3)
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

		complexFactor, x := net.Complex(), slices.Clone(shifted)
		complexFactor.Set(shifted)
		complexFactor.Solve(x)
		for i := range n {
			residual := complex(-1, 0.3)*x[i] - shifted[i]
			for j := range n {
				residual += complex(dense.At(i, j), 0) * x[j]
			}
			if !(cmplx.Abs(residual) < 1e-12) {
				t.Fatalf("%d nodes: residual %g", n, residual)
			}
		}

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
