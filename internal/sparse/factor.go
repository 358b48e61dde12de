package sparse

import "slices"

// Factor is the decomposition L·D·Lᵀ of a network's stiffness plus a diagonal.
//
// It does not pivot. That is stable for a positive definite matrix, and for one
// that a complex number shifts off the real axis, which are the two that matter here.
type Factor[T float64 | complex128] struct {
	net        *Network
	entries    []T // of the network, as T
	degree     []T
	lower      []T // L, at the network's rows
	pivots     []T // D⁻¹, by node
	reciprocal func(T) T
}

// Real is a factor with a real diagonal, which also tells whether it is stable.
type Real struct {
	Factor[float64]
	inverse []float64 // at the network's rows
}

// Real returns room for a factor with a real diagonal.
func (net *Network) Real() *Real {
	rows, nodes := len(net.rows), net.Nodes()
	room := make([]float64, 2*rows+nodes)
	return &Real{
		Factor: Factor[float64]{
			net: net, entries: net.entries, degree: net.degree, lower: room[:rows], pivots: room[2*rows:],
			reciprocal: func(x float64) float64 { return 1 / x },
		},
		inverse: room[rows : 2*rows],
	}
}

// Complex returns room for a factor with a complex diagonal.
func (net *Network) Complex() *Factor[complex128] {
	widen := func(values []float64) []complex128 {
		wide := make([]complex128, len(values))
		for i, x := range values {
			wide[i] = complex(x, 0)
		}
		return wide
	}
	return &Factor[complex128]{
		net: net, entries: widen(net.entries), degree: widen(net.degree),
		lower: make([]complex128, len(net.rows)), pivots: make([]complex128, net.Nodes()), reciprocal: Reciprocal,
	}
}

// Reciprocal returns 1/z, without the guards against overflow that make division slow.
func Reciprocal(z complex128) complex128 {
	scale := 1 / (real(z)*real(z) + imag(z)*imag(z))
	return complex(real(z)*scale, -imag(z)*scale)
}

// Set factors the network's stiffness plus the diagonal.
func (f *Factor[T]) Set(diagonal []T) {
	net, lower, pivots := f.net, f.lower, f.pivots
	copy(lower, f.entries)
	for i, d := range diagonal {
		pivots[i] = d + f.degree[i]
	}
	for _, c := range net.columns {
		pivot := f.reciprocal(pivots[c.node])
		pivots[c.node] = pivot
		for a := c.from; a < c.to; a++ {
			row, share := net.rows[a], lower[a]*pivot
			pivots[row] -= share * lower[a]
			lower[a] = share
			// The column of that row holds all the later rows of this one.
			at := net.columns[net.place[row]].from
			for b := a + 1; b < c.to; b++ {
				for net.rows[at] != net.rows[b] {
					at++
				}
				lower[at] -= share * lower[b]
			}
		}
	}
}

// Solve replaces x by the solution for the right-hand side x.
func (f *Factor[T]) Solve(x []T) {
	columns, rows, lower := f.net.columns, f.net.rows, f.lower
	for _, c := range columns {
		own := x[c.node]
		for a := c.from; a < c.to; a++ {
			x[rows[a]] -= lower[a] * own
		}
	}
	for k := len(columns) - 1; k >= 0; k-- {
		c := columns[k]
		own := x[c.node] * f.pivots[c.node]
		for a := c.from; a < c.to; a++ {
			own -= lower[a] * x[rows[a]]
		}
		x[c.node] = own
	}
}

// Definite reports whether the matrix is positive definite. By Sylvester's law it has
// as many negative eigenvalues as pivots, so a double eigenvalue is not missed.
func (f *Real) Definite() bool {
	return !slices.ContainsFunc(f.pivots, func(p float64) bool { return !(p > 0) || p-p != 0 })
}

// InverseDiagonal sets z to the diagonal of the inverse, at the cost of one
// factorisation. By Takahashi's recurrence Z = D⁻¹·L⁻¹ + (I − Lᵀ)·Z, it needs only
// those entries of Z that L has too.
func (f *Real) InverseDiagonal(z []float64) {
	net, lower, inverse := f.net, f.lower, f.inverse
	clear(inverse)
	for _, c := range slices.Backward(net.columns) {
		z[c.node] = f.pivots[c.node]
		for a := c.from; a < c.to; a++ {
			row := net.rows[a]
			inverse[a] -= z[row] * lower[a]
			at := net.columns[net.place[row]].from
			for b := a + 1; b < c.to; b++ {
				for net.rows[at] != net.rows[b] {
					at++
				}
				inverse[a] -= inverse[at] * lower[b]
				inverse[b] -= inverse[at] * lower[a]
			}
			z[c.node] -= lower[a] * inverse[a]
		}
	}
}
