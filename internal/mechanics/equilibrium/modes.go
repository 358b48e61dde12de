package equilibrium

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// maxSweeps is twice what Jacobi's method needs from any start.
const maxSweeps = 16

// Modes holds the eigenvectors of 𝒦 along a path. Each keeps its index and its sign from one
// point to the next. The work goes as the cube of the number of units.
type Modes struct {
	Shapes    [][]float64 // by mode, then by unit
	Own       []truss.Derivatives
	of        *mechanism.Mechanism
	projected [][]float64 // 𝒦 in the basis of the shapes
	force     []float64
}

// NewModes returns modes of an Adiabatic mechanism that are yet to be placed.
func NewModes(of *mechanism.Mechanism) *Modes {
	n := len(of.Units)
	m := &Modes{of: of, Own: make([]truss.Derivatives, n), force: make([]float64, n)}
	for i := range n {
		m.Shapes = append(m.Shapes, make([]float64, n))
		m.projected = append(m.projected, make([]float64, n))
		m.Shapes[i][i] = 1
	}
	return m
}

// Stiffness returns the eigenvalue of a mode.
func (m *Modes) Stiffness(mode int) float64 { return m.projected[mode][mode] }

// Place turns the shapes into those at y, by Jacobi's rotations. It returns the tangent of the largest.
func (m *Modes) Place(y []float64, delta float64) (turn float64) {
	for i := range m.of.Units {
		m.Own[i] = m.of.Units[i].Law.Derivatives(y[i], delta)
	}
	for p, shape := range m.Shapes {
		for i, x := range shape {
			m.force[i] = m.Own[i].YY * x
		}
		m.of.Springs.AddForces(shape, m.force)
		for q, other := range m.Shapes {
			m.projected[p][q] = floats.Dot(other, m.force)
		}
	}
	for range maxSweeps {
		most := 0.0
		for p := range m.Shapes {
			for q := range p {
				most = max(most, m.rotate(p, q))
			}
		}
		turn = max(turn, most)
		if most < 1e-6 { // what is left is of the order of its square
			break
		}
	}
	return turn
}

// rotate uncouples two shapes by the least rotation, and returns the size of its tangent.
func (m *Modes) rotate(p, q int) float64 {
	k := m.projected
	if math.Abs(k[p][q]) <= 1e-14*math.Abs(k[p][p]+k[q][q]) {
		return 0
	}
	half := (k[q][q] - k[p][p]) / 2
	tan := k[p][q] / (half + math.Copysign(math.Sqrt(half*half+k[p][q]*k[p][q]), half))
	cos := 1 / math.Sqrt(1+tan*tan)
	turn := func(a, b *float64) { *a, *b = cos*(*a-tan**b), cos*(*b+tan**a) }
	for i := range k {
		turn(&m.Shapes[p][i], &m.Shapes[q][i])
		turn(&k[p][i], &k[q][i])
	}
	for i := range k {
		turn(&k[i][p], &k[i][q])
	}
	return math.Abs(tan)
}
