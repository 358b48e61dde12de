package sparse

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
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

// denseNetwork is a network's matrices in full, made from the definitions.
type denseNetwork struct {
	*Network
	stiffness, inertia   *mat.SymDense
	reach                []*mat.VecDense // each link's stretch is this times y
	diagonal, mass, drag []float64
}

func randomNetwork(random *rand.Rand, series bool) denseNetwork {
	units := 1 + random.IntN(60)
	n, pattern := units, Pattern{Series: series}
	for unit := 0; unit < units && units%2 == 0; unit += 1 + random.IntN(9) {
		block := Block{Nodes: []int{unit}}
		for range 1 + random.IntN(4) {
			block.Nodes = append(block.Nodes, n)
			n++
		}
		pattern.Blocks = append(pattern.Blocks, block)
	}
	d := denseNetwork{stiffness: mat.NewSymDense(n, nil), inertia: mat.NewSymDense(n, nil)}
	position := func(node int) *mat.VecDense {
		row := mat.NewVecDense(n, nil)
		for i := 0; i <= node; i++ {
			if series && node < units || i == node {
				row.SetVec(i, 1)
			}
		}
		return row
	}
	for i := range n {
		d.diagonal = append(d.diagonal, random.Float64()-0.15)
		d.mass = append(d.mass, 0.5+random.Float64())
		d.drag = append(d.drag, 0.5+random.Float64())
		d.stiffness.SetSym(i, i, d.diagonal[i])
		d.inertia.SymRankOne(d.inertia, d.mass[i], position(i))
	}
	for k, block := range pattern.Blocks {
		size, along := len(block.Nodes), mat.NewVecDense(n, nil)
		for _, node := range block.Nodes {
			along.SetVec(node, random.Float64()-0.5)
			if base := block.Nodes[0] - 1; series && base >= 0 {
				l := Link{base, node, random.Float64() / 10}
				pattern.Mutual = append(pattern.Mutual, l)
				d.inertia.RankTwo(d.inertia, l.K, position(l.I), position(l.J))
			}
		}
		d.stiffness.SymRankOne(d.stiffness, 1, along)
		for at := range size * size {
			pattern.Blocks[k].K = append(pattern.Blocks[k].K, along.AtVec(block.Nodes[at/size])*along.AtVec(block.Nodes[at%size]))
		}
	}
	for range random.IntN(3 * units) {
		l := Link{random.IntN(units), random.IntN(units), random.Float64()}
		if l.I == l.J {
			l.I = Ground
		}
		reach := position(l.J)
		reach.SubVec(reach, position(l.I))
		d.stiffness.SymRankOne(d.stiffness, l.K, reach)
		d.reach = append(d.reach, reach)
		pattern.Links = append(pattern.Links, l)
	}
	d.Network = New(units, pattern).Clone()
	return d
}

func TestAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for k := range 100 {
		d := randomNetwork(random, k%3 == 2)
		checkShifted(t, d)
		checkProducts(t, d)

		n := d.Nodes()
		factor := d.Real(k%2 == 0)
		factor.Set(d.diagonal)
		var cholesky mat.Cholesky
		if definite := cholesky.Factorize(d.stiffness); definite != factor.Definite() {
			t.Fatalf("%d nodes: definite is %t", n, !definite)
		} else if !definite {
			continue
		}
		var inverse mat.SymDense
		if err := cholesky.InverseTo(&inverse); err != nil {
			t.Fatal(err)
		}
		own, links, x := make([]float64, n), make([]float64, len(d.Links)), slices.Clone(d.mass)
		factor.Compliances(own, links)
		factor.Solve(x)
		for i := range n {
			want := mat.Dot(mat.NewVecDense(n, mat.Row(nil, i, &inverse)), mat.NewVecDense(n, d.mass))
			if !(math.Abs(own[i]/inverse.At(i, i)-1) < 1e-10 && math.Abs(x[i]-want) < 1e-9*(1+math.Abs(want))) {
				t.Fatalf("%d nodes: inverse %g, want %g; solution %g, want %g", n, own[i], inverse.At(i, i), x[i], want)
			}
		}
		for k, reach := range d.reach {
			if want := mat.Inner(reach, &inverse, reach); !(math.Abs(links[k]/want-1) < 1e-10) {
				t.Fatalf("%d nodes: a link's compliance is %g, want %g", n, links[k], want)
			}
		}
	}
}

func checkProducts(t *testing.T, d denseNetwork) {
	t.Helper()
	n, y := d.Nodes(), d.drag
	forces, byTension, momentum := make([]float64, n), make([]float64, n), make([]float64, n)
	tensions := make([]float64, len(d.Links))
	d.AddForces(y, forces)
	d.Stretches(y, 0, tensions)
	for k, l := range d.Links {
		tensions[k] *= l.K
	}
	d.AddTensions(tensions, byTension)
	d.AddBlockForces(y, forces)
	d.AddBlockForces(y, byTension)
	copy(momentum, y)
	d.Momentum(d.mass, momentum, momentum)
	back := slices.Clone(momentum)
	d.Accelerate(d.mass, back)
	var wantForces, wantMomentum mat.VecDense
	wantForces.MulVec(d.stiffness, mat.NewVecDense(n, y))
	wantMomentum.MulVec(d.inertia, mat.NewVecDense(n, y))
	for i := range n {
		misses := []float64{
			forces[i] + d.diagonal[i]*y[i] - wantForces.AtVec(i), byTension[i] - forces[i],
			momentum[i] - wantMomentum.AtVec(i), back[i] - y[i],
		}
		if !(max(slices.Max(misses), -slices.Min(misses)) < 1e-10) {
			t.Fatalf("%d nodes: the products miss by %g", n, misses)
		}
	}
}

func checkShifted(t *testing.T, d denseNetwork) {
	t.Helper()
	perMass, perDrag := simd.Row{-1, 0.2, 3, 0.5, 0.3, -2, 1, 0}, simd.Row{0.1, 0.4, 1, 0.3, 0.2, -1, 0.5, 0}
	load := simd.Row{1, -2, 0.5, 1, 0.7, 0, -1, 0}
	lane := func(r simd.Row, m int) complex128 { return complex(r[m], r[4+m]) }
	factor := d.Shifted(d.mass, d.drag)
	factor.Set(d.diagonal, &perMass, &perDrag)
	x, alone := make([]simd.Row, d.Nodes()), make([]float64, d.Nodes())
	for i := range x {
		for m := range load {
			x[i][m] = load[m] * d.mass[i]
		}
		alone[i] = x[i][RealShift]
	}
	factor.Solve(x)
	factor.SolveReal(alone)
	for i := range x {
		for m := range 4 {
			residual := complex(d.drag[i], 0)*lane(perDrag, m)*lane(x[i], m) - complex(d.mass[i], 0)*lane(load, m)
			for j := range x {
				entry := complex(d.stiffness.At(i, j), 0) + complex(d.inertia.At(i, j), 0)*lane(perMass, m)
				residual += entry * lane(x[j], m)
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
	factor := NewNetwork(8, ring(8)).Real(true)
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

func TestWeakNetworksAreSolvedWithoutTheirFactor(t *testing.T) {
	const n = 200
	random := rand.New(rand.NewPCG(2, 0))
	var links []Link
	for range 3 * n {
		i := random.IntN(n)
		links = append(links, Link{i, (i + 1 + random.IntN(n-1)) % n, 1e-3})
	}
	net := NewNetwork(n, links)
	iterated, factored := net.Real(true), net.Real(false)
	diagonal := make([]float64, n)
	for i := range diagonal {
		diagonal[i] = 0.05 + random.Float64()
	}
	// One node softens until the matrix is singular, which a test of its diagonal alone would miss.
	factored.Set(diagonal)
	compliances := make([]float64, n)
	factored.Compliances(compliances, nil)
	singular := diagonal[7] - 1/compliances[7]
	for _, margin := range []float64{1e-2, 1e-5, 1e-8, -1e-8, -1e-5, -1} {
		diagonal[7] = singular + margin
		iterated.Set(diagonal)
		factored.Set(diagonal)
		if iterated.Definite() != (margin > 0) || factored.Definite() != (margin > 0) {
			t.Errorf("with %g to spare, definite is %t", margin, iterated.Definite())
		}
		if margin < 0 {
			continue
		}
		got, want := slices.Clone(compliances), slices.Clone(compliances)
		iterated.Solve(got)
		factored.Solve(want)
		if !floats.EqualApprox(got, want, 1e-8) || iterated.pivots != nil {
			t.Errorf("with %g to spare: %g, want %g; factored: %t", margin, got[7], want[7], iterated.pivots != nil)
		}
	}
}
