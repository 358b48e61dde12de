package sparse

import (
	"slices"

	"snapscope/internal/numeric/float"
)

// Real is the decomposition L·D·Lᵀ of a network's stiffness plus a real diagonal. It does not
// pivot, which is stable for a positive definite matrix, and tells whether this is one.
type Real struct {
	net     *Network
	lower   []float64 // L, at the network's rows
	inverse []float64 // there too
	pivots  []float64 // D⁻¹, by node

	iteration *iteration // nil unless it may stand in for the factor
	pending   bool       // the factor of the iteration's diagonal is yet to be made
	positive  bool       // the matrix's diagonal is, for the iteration
}

// Real returns room for a factor with a real diagonal. If the links' stiffnesses are fixed, it may
// iterate where that costs less.
func (net *Network) Real(fixed bool) *Real {
	f := &Real{net: net}
	if fixed {
		f.iteration = newIteration(net)
	}
	return f
}

// Set takes the network's stiffness plus the diagonal as the matrix.
func (f *Real) Set(diagonal []float64) {
	if f.pending = f.iteration != nil; f.pending {
		f.positive = f.iteration.set(diagonal)
		return
	}
	f.factorise(diagonal)
}

// complete makes the factor, if the iteration has stood in for it.
func (f *Real) complete() {
	if f.pending {
		f.factorise(f.iteration.diagonal)
		f.pending = false
	}
}

func (f *Real) allocate() {
	rows := len(f.net.rows)
	room := make([]float64, 2*rows+f.net.Nodes())
	f.lower, f.inverse, f.pivots = room[:rows], room[rows:2*rows], room[2*rows:]
}

func (f *Real) factorise(diagonal []float64) {
	if f.pivots == nil {
		f.allocate()
	}
	net, lower, pivots := f.net, f.lower, f.pivots
	copy(lower, net.entries)
	for i, d := range diagonal {
		pivots[i] = d + net.degree[i]
	}
	for i := 1; i < len(net.joints); i++ {
		pivots[i-1] += diagonal[i]
		lower[net.joints[i]] -= diagonal[i]
	}
	f.eliminate()
}

// eliminate turns the matrix, which stands in the lower entries and the pivots, into its factor.
func (f *Real) eliminate() {
	net, lower, pivots := f.net, f.lower, f.pivots
	for _, c := range net.columns {
		pivot := 1 / pivots[c.node]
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
func (f *Real) Solve(x []float64) {
	if f.pending && f.positive && f.iteration.solve(x) {
		return
	}
	f.complete()
	columns, rows, lower := f.net.columns, f.net.rows, f.lower
	f.net.toNodes(x)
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
	f.net.fromNodes(x)
}

// Definite reports whether the matrix is positive definite. By Sylvester's law it has
// as many negative eigenvalues as pivots, so a double eigenvalue is not missed.
func (f *Real) Definite() bool {
	if f.pending {
		if !f.positive {
			return false
		}
		if result := f.iteration.definite(); result != tooSlow {
			return result == reached
		}
	}
	f.complete()
	return !slices.ContainsFunc(f.pivots, func(p float64) bool { return !(p > 0) || !float.IsFinite(p) })
}

// Compliances sets own to the diagonal of the inverse, and links, unless it is nil, to how far a
// unit of tension stretches each link. That costs as much as one factorisation.
func (f *Real) Compliances(own, links []float64) {
	f.complete()
	f.invert(own)
	net := f.net
	for k := range links {
		l := net.Links[k]
		links[k] = own[l.J]
		if l.I != Ground {
			links[k] += own[l.I] - 2*f.inverse[net.slots[k]]
		}
	}
	for i := len(net.joints) - 1; i > 0; i-- {
		own[i] += own[i-1] - 2*f.inverse[net.joints[i]]
	}
}

// invert finds the diagonal z of the inverse Z, and those of its other entries that L has too.
// Takahashi's recurrence Z = D⁻¹·L⁻¹ + (I − Lᵀ)·Z needs no more.
func (f *Real) invert(z []float64) {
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
