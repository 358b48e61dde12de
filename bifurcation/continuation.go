package bifurcation

import (
	"math"
	"math/bits"

	"snapscope/internal/root"
	"snapscope/truss"
)

// The step control of the continuation. Lengths are in (Y1, Y2, Δ).
const (
	defaultStep   = 0.04
	minStep       = 1e-9
	minAlignment  = 0.985 // cosine of the largest turn in one step, 10°
	converged     = 1e-11
	noiseFloor    = 1e-8 // a correction this small that no longer shrinks is rounding
	maxCorrection = 10
	maxNodes      = 20000
)

// node is a point of a branch with what the next step needs.
type node struct {
	equations
	x       vec
	tangent vec // ∇G1 × ∇G2, normalised; its Δ component has the sign of det 𝒦
}

func newNode(x vec, e equations) node {
	t := e.a.cross(e.b)
	return node{equations: e, x: x, tangent: t.times(1 / t.norm())}
}

func nodeAt(m *truss.Model, x vec) node { return newNode(x, linearise(m, x)) }

func (n *node) point() Point { return Point{Y: n.x.y(), Delta: n.x.delta, Stable: n.index == 0} }

// correct returns the equilibrium on the plane through x with the given normal.
// It is the corrector of Keller's pseudo-arclength method, Newton on
//
//	⎡ 𝒦    ∂G/∂Δ ⎤ ⎡ δY ⎤     ⎡ G ⎤
//	⎣   normalᵀ   ⎦ ⎣ δΔ ⎦ = − ⎣ 0 ⎦
//
// whose bordered matrix stays regular at a fold, where 𝒦 is singular.
func correct(m *truss.Model, x, normal vec) (node, bool) {
	previous := math.Inf(1)
	for range maxCorrection {
		e := linearise(m, x)
		step := solve3(e.a, e.b, normal, e.g[0], e.g[1], 0)
		size := step.norm()
		x = x.plus(-1, step)
		if size < converged || size < noiseFloor && size > previous/2 {
			return newNode(x, e), true
		}
		if !(size < previous) {
			break
		}
		previous = size
	}
	return node{}, false
}

// bracket returns the node on the arc from a to b at which test vanishes, given
// its values fa and fb at the ends.
func bracket(m *truss.Model, a, b vec, fa, fb float64, test func(node) float64) node {
	chord := b.plus(-1, a)
	at := func(s float64) node {
		if n, ok := correct(m, a.plus(s, chord), chord); ok {
			return n
		}
		return nodeAt(m, a.plus(s, chord))
	}
	return at(root.Find(func(s float64) float64 { return test(at(s)) }, 0, 1, fa, fb, 1e-9))
}

// walker follows one branch in one direction.
type walker struct {
	model   *truss.Model
	at      node
	sign    float64 // +1 along the tangent, −1 against it
	step    float64
	maxStep float64
}

func (w *walker) heading() vec { return w.at.tangent.times(w.sign) }

// advance moves to the next node and reports whether there is one. crossed tells
// that the step passed a point where two branches truly meet.
func (w *walker) advance() (crossed, ok bool) {
	heading := w.heading()
	if w.reflect(heading) {
		return true, true
	}
	for ; w.step >= minStep; w.step /= 2 {
		guess := w.at.x.plus(w.step, heading)
		next, ok := correct(w.model, guess, heading)
		if !ok || !w.follows(&next, guess) {
			continue
		}
		if next.tangent.dot(w.at.tangent) > (3+minAlignment)/4 {
			w.step = min(2*w.step, w.maxStep*max(1, math.Abs(next.x.y1), math.Abs(next.x.y2)))
		}
		w.at = next
		return false, true
	}
	// The tangent reverses however short the step, so within rounding the branches
	// cross rather than pass close by. Go straight on.
	for w.step = 10 * minStep; w.step < 1e-3; w.step *= 3 {
		guess := w.at.x.plus(w.step, heading)
		if next, ok := correct(w.model, guess, heading); ok && next.x.distance(guess) < w.step {
			w.at, w.sign = next, math.Copysign(1, next.tangent.dot(heading))
			return true, true
		}
	}
	return false, false
}

// reflect carries an asymmetric branch of identical units through the pitchfork
// at which it meets Y1 = Y2, onto its own mirror image.
func (w *walker) reflect(heading vec) bool {
	x := w.at.x
	mirror := vec{x.y2, x.y1, x.delta}
	gap := mirror.plus(-1, x)
	if w.model.Units[0] != w.model.Units[1] || symmetric(w.model, x) ||
		gap.norm() > 1e-3*math.Abs(x.y1) || gap.dot(heading) < 0.9*gap.norm() {
		return false
	}
	w.at = nodeAt(w.model, mirror)
	w.sign = math.Copysign(1, w.at.tangent.dot(gap))
	return true
}

// follows reports whether next is on this branch, with at most one fold between.
// The tangent keeps its natural orientation, which reverses when a step jumps
// the narrow gap of an imperfect pitchfork onto the branch opposite.
func (w *walker) follows(next *node, guess vec) bool {
	at := &w.at
	if !(next.tangent.dot(at.tangent) > minAlignment) || next.x.distance(guess) > w.step/8 {
		return false
	}
	// Two such jumps in one step would cancel, so entries change sign one at a time.
	if bits.OnesCount8(next.signs()^at.signs()) > 1 {
		return false
	}
	if next.index != at.index {
		return next.index == 1 || at.index == 1
	}
	// Near a cusp, det 𝒦 can dip through zero and back. Its tangents at the two
	// ends bound the dip.
	side := math.Copysign(w.sign, w.sign*at.det)
	fall, rise := -side*at.detGrad.dot(at.tangent), side*next.detGrad.dot(next.tangent)
	return fall <= 0 || rise <= 0 || math.Abs(at.det)/fall+math.Abs(next.det)/rise > w.step
}
