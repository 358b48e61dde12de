package sparse

import "snapscope/internal/numeric/simd"

// Shifted is four decompositions L·D·Lᵀ at once: of a network's stiffness plus a real diagonal,
// plus its masses and its drags times four pairs of complex numbers. It does not pivot, since
// those move it off the real axis, or are large.
type Shifted struct {
	net    *Network
	mass   []float64  // at each node
	drag   []float64  // on the diagonal
	lower  []simd.Row // L, at the network's rows
	pivots []simd.Row // D⁻¹, by node
}

// RealShift is the index of the shift that [Shifted.SolveReal] takes to be real.
const RealShift = 3

// The kernels, which shifted_amd64.go may replace.
var (
	setShifted    = setShiftedGo
	factorShifted = factorShiftedGo
	solveShifted  = solveShiftedGo
)

// Shifted returns room for four factors.
func (net *Network) Shifted(mass, drag []float64) *Shifted {
	room := make([]simd.Row, len(net.rows)+net.Nodes())
	return &Shifted{net: net, mass: mass, drag: drag, lower: room[:len(net.rows)], pivots: room[len(net.rows):]}
}

// Set factors the four matrices.
func (f *Shifted) Set(diagonal []float64, perMass, perDrag *simd.Row) {
	setShifted(f, diagonal[:len(f.pivots)], perMass, perDrag)
	for k, l := range f.net.Mutual {
		simd.AddScaled(&f.lower[f.net.mutualSlots[k]], l.K, perMass)
	}
	factorShifted(f)
}

// Solve replaces x by the solutions for the four right-hand sides x.
func (f *Shifted) Solve(x []simd.Row) { solveShifted(f, x[:len(f.pivots)]) }

// SolveReal replaces x by the solution for the real shift alone.
func (f *Shifted) SolveReal(x []float64) {
	columns, rows, lower := f.net.columns, f.net.rows, f.lower
	f.net.toNodes(x)
	for _, c := range columns {
		own := x[c.node]
		for a := c.from; a < c.to; a++ {
			x[rows[a]] -= lower[a][RealShift] * own
		}
	}
	for k := len(columns) - 1; k >= 0; k-- {
		c := columns[k]
		own := x[c.node] * f.pivots[c.node][RealShift]
		for a := c.from; a < c.to; a++ {
			own -= lower[a][RealShift] * x[rows[a]]
		}
		x[c.node] = own
	}
	f.net.fromNodes(x)
}

// RealDefinite reports whether the matrix of the real shift is positive definite.
func (f *Shifted) RealDefinite() bool {
	for i := range f.pivots {
		if !(f.pivots[i][RealShift] > 0) {
			return false
		}
	}
	return true
}

// setShiftedGo assembles the matrices, without the mutual masses.
func setShiftedGo(f *Shifted, diagonal []float64, perMass, perDrag *simd.Row) {
	net, lower, pivots := f.net, f.lower, f.pivots
	for a, x := range net.entries {
		lower[a] = simd.Row{x, x, x, x}
	}
	for i, d := range diagonal {
		across := simd.Row{d, d, d, d}
		for m := range across {
			across[m] += f.drag[i] * perDrag[m]
			pivots[i][m] = f.mass[i]*perMass[m] + across[m]
		}
		for m := range 4 {
			pivots[i][m] += net.degree[i]
		}
		if i > 0 && i < len(net.joints) {
			simd.Add(&pivots[i-1], &across)
			simd.Subtract(&lower[net.joints[i]], &across)
		}
	}
}

// factorShiftedGo is [Real.eliminate] in four complex lanes.
func factorShiftedGo(f *Shifted) {
	net, lower, pivots := f.net, f.lower, f.pivots
	for _, c := range net.columns {
		pivot := &pivots[c.node]
		for m := range 4 {
			scale := 1 / (pivot[m]*pivot[m] + pivot[4+m]*pivot[4+m])
			pivot[m], pivot[4+m] = pivot[m]*scale, -pivot[4+m]*scale
		}
		for a := c.from; a < c.to; a++ {
			row, entry, share := net.rows[a], lower[a], &lower[a]
			multiply(share, pivot)
			subtractProduct(&pivots[row], share, &entry)
			at := net.columns[net.place[row]].from
			for b := a + 1; b < c.to; b++ {
				for net.rows[at] != net.rows[b] {
					at++
				}
				subtractProduct(&lower[at], share, &lower[b])
			}
		}
	}
}

func solveShiftedGo(f *Shifted, x []simd.Row) {
	columns, rows, lower := f.net.columns, f.net.rows, f.lower
	for i := 1; i < len(f.net.joints); i++ {
		simd.Subtract(&x[i-1], &x[i])
	}
	for _, c := range columns {
		for a := c.from; a < c.to; a++ {
			subtractProduct(&x[rows[a]], &lower[a], &x[c.node])
		}
	}
	for k := len(columns) - 1; k >= 0; k-- {
		c := columns[k]
		multiply(&x[c.node], &f.pivots[c.node])
		for a := c.from; a < c.to; a++ {
			subtractProduct(&x[c.node], &lower[a], &x[rows[a]])
		}
	}
	for i := len(f.net.joints) - 1; i > 0; i-- {
		simd.Subtract(&x[i], &x[i-1])
	}
}

func multiply(x, by *simd.Row) {
	for m := range 4 {
		x[m], x[4+m] = x[m]*by[m]-x[4+m]*by[4+m], x[m]*by[4+m]+x[4+m]*by[m]
	}
}

func subtractProduct(x, a, b *simd.Row) {
	for m := range 4 {
		x[m], x[4+m] = x[m]-a[m]*b[m]+a[4+m]*b[4+m], x[4+m]-a[m]*b[4+m]-a[4+m]*b[m]
	}
}
