package pair

import (
	"math"

	"snapscope/truss"
)

// Fold is a saddle-node bifurcation, at which one eigenvalue of 𝒦 vanishes.
type Fold struct {
	Y     [2]float64
	Delta float64
	// Psi is the unit null vector ψ of 𝒦, oriented so that growing Δ pushes the
	// truss along it. Where a stable state vanishes, the truss leaves this way.
	Psi [2]float64
}

// FoldAt returns the fold at a point where a branch turns.
func FoldAt(m *truss.Model, turn Point) Fold {
	x := turn.vec()
	l := m.At(x.y(), x.delta)
	values, modes := l.Hessian.Eigenvalues(), l.Hessian.Modes()
	psi := modes[0]
	if math.Abs(values[1]) < math.Abs(values[0]) {
		psi = modes[1]
	}
	if symmetric(m, x) {
		psi = [2]float64{math.Sqrt2 / 2, math.Sqrt2 / 2} // by symmetry, also where K12 = 0 makes 𝒦 vanish
	}
	if psi[0]*l.Units[0].YD+psi[1]*l.Units[1].YD > 0 {
		psi = [2]float64{0 - psi[0], 0 - psi[1]}
	}
	return Fold{Y: x.y(), Delta: x.delta, Psi: psi}
}

// newtonFold solves G = 0, det 𝒦 = 0 from x, in steps no longer than reach.
func newtonFold(m *truss.Model, x vec, reach float64, iterations int) (vec, bool) {
	for range iterations {
		e := linearise(m, x)
		step := solve3(e.a, e.b, e.detGrad, e.g[0], e.g[1], e.det)
		size := step.norm()
		x = x.plus(-min(1, reach/size), step)
		if size < converged {
			return x, true
		}
		if !(x.delta > 0.1 && x.delta < truss.DeltaEnd) {
			break
		}
	}
	return x, false
}

// refineFold returns the fold between two nodes of different index. Bracketing
// along the branch picks the right fold when another is near; Newton polishes it.
func refineFold(m *truss.Model, from, to *node) vec {
	x := locus{model: m}.bracket(from.x, to.x, from.det, to.det, func(n node) float64 { return n.det }).x
	polished, ok := newtonFold(m, x, 1, 8)
	if ok && polished.distance(x) < 1e-3*from.x.distance(to.x)+minStep {
		return polished
	}
	return x
}
