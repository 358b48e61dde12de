package formula

import "snapscope/internal/numeric/simd"

// Batch evaluates one [Program] for many elements, each with its own values of the parameters. Its
// methods do not allocate. It holds room for their results, so a goroutine needs its own.
type Batch struct {
	forces      machine // a row is an element, and a lane is a stage
	stiffnesses machine // a lane is an element
	delta       simd.Row
	y, k        []simd.Row
}

const lanes = len(simd.Row{})

// NewBatch returns a batch with one element for each set of values. There must be at least one.
func NewBatch(p *Program, values [][]float64) *Batch {
	n := len(values)
	packed := (n + lanes - 1) / lanes
	force := newColumns(len(p.force.constants), n)
	stiffness := newColumns(len(p.stiffness.constants), packed)
	var constants []float64
	for i := range packed * lanes {
		if i < n { // spare lanes repeat the last element
			constants = p.constants(values[i])
			for c, r := range p.force.constants {
				force[c][i] = spread(constants[r])
			}
		}
		for c, r := range p.stiffness.constants {
			stiffness[c][i/lanes][i%lanes] = constants[r]
		}
	}
	return &Batch{
		forces:      newMachine(&p.force, force, n, lanes),
		stiffnesses: newMachine(&p.stiffness, stiffness, packed, min(n, lanes)),
		y:           make([]simd.Row, packed),
		k:           make([]simd.Row, packed),
	}
}

func newColumns(count, rows int) [][]simd.Row {
	room := make([]simd.Row, count*rows)
	columns := make([][]simd.Row, count)
	for c := range columns {
		columns[c] = room[c*rows : (c+1)*rows]
	}
	return columns
}

func spread(x float64) simd.Row { return simd.Row{x, x, x, x, x, x, x, x} }

// Forces sets force[i][j] to ∂E/∂y of element i, at y[i][j] and delta[j].
func (b *Batch) Forces(delta *simd.Row, y, force []simd.Row) { b.forces.run(delta, y, force) }

// Stiffnesses sets k[i] to ∂²E/∂y² of element i, at y[i] and delta.
func (b *Batch) Stiffnesses(delta float64, y, k []float64) {
	n := b.forces.rows
	b.delta = spread(delta)
	for i := range len(b.y) * lanes {
		b.y[i/lanes][i%lanes] = y[min(i, n-1)]
	}
	b.stiffnesses.run(&b.delta, b.y, b.k)
	for i := range k[:n] {
		k[i] = b.k[i/lanes][i%lanes]
	}
}
