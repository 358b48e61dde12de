package sparse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The factor of a grid or of a random network fills in, and costs up to N³. While the springs are weak
// beside the diagonal, conjugate gradients need only a dozen products with the matrix itself.
const (
	// iterateAbove is the work of a factor, in passes over the nodes and links, from which they cost less.
	iterateAbove = 16
	// solved is the share of the right-hand side that may be left.
	solved = 1e-12
)

// iteration holds conjugate gradients with the diagonal as the preconditioner.
type iteration struct {
	net                      *Network
	most                     int       // steps, which cost about as much as the factor
	diagonal, scale          []float64 // of the matrix, and one over that
	x, residual, way, change []float64
}

// newIteration returns nil unless it is likely to pay, and every spring pulls.
func newIteration(net *Network) *iteration {
	n := net.Nodes()
	most := net.Work() / (n + len(net.Links))
	fills := len(net.rows) > 2*len(net.Links)
	pushes := func(l Link) bool { return l.K < 0 }
	if !fills || most < iterateAbove || net.Series || len(net.Blocks) > 0 || slices.ContainsFunc(net.Links, pushes) {
		return nil
	}
	room := func() []float64 { return make([]float64, n) }
	return &iteration{net, most, room(), room(), room(), room(), room(), room()}
}

// set takes the diagonal that is added to the springs, and reports whether the sum is positive.
func (it *iteration) set(diagonal []float64) bool {
	copy(it.diagonal, diagonal)
	for i, d := range diagonal {
		it.scale[i] = 1 / (d + it.net.degree[i])
		if !(it.scale[i] > 0) {
			return false
		}
	}
	return true
}

// outcome is how an iteration ends.
type outcome int

const (
	reached outcome = iota
	indefinite
	tooSlow
)

// run solves for the right-hand side in the residual, until that is small enough.
func (it *iteration) run(enough func(left float64) bool) outcome {
	clear(it.x)
	clear(it.way)
	last := math.Inf(1)
	for range it.most {
		left := 0.0
		for i, r := range it.residual {
			left += r * r * it.scale[i]
		}
		if left == 0 || enough(left) {
			return reached
		}
		kept := left / last
		for i, r := range it.residual {
			it.way[i] = r*it.scale[i] + kept*it.way[i]
			it.change[i] = it.diagonal[i] * it.way[i]
		}
		it.net.AddForces(it.way, it.change)
		curvature := floats.Dot(it.way, it.change)
		if !(curvature > 0) {
			return indefinite
		}
		floats.AddScaled(it.x, left/curvature, it.way)
		floats.AddScaled(it.residual, -left/curvature, it.change)
		last = left
	}
	return tooSlow
}

// solve replaces b by the solution, and reports whether it could.
func (it *iteration) solve(b []float64) bool {
	copy(it.residual, b)
	whole := 0.0
	result := it.run(func(left float64) bool {
		whole = max(whole, left)
		return left < solved*solved*whole
	})
	if result == reached {
		copy(b, it.x)
	}
	return result == reached
}

// definite uses that the matrix has no positive entry off its diagonal. If it takes some x to a positive
// vector, it is then positive definite just when x is positive too.
func (it *iteration) definite() outcome {
	for i := range it.residual {
		it.residual[i] = 1
	}
	result := it.run(func(float64) bool { return slices.Max(it.residual) < 0.5 })
	if result == reached && !(slices.Min(it.x) > 0) {
		return indefinite
	}
	return result
}
