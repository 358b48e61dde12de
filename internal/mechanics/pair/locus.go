package pair

import (
	"math"

	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

// The corrector. Lengths are in (Y1, Y2, Δ, κ).
const (
	// converged is a thousandth of the 1e-8 promised for folds, and above rounding.
	converged = 1e-11
	// noiseFloor is about √ε, the best that Newton can do at a double root. A correction
	// this small that no longer shrinks is rounding.
	noiseFloor = 1e-8
	// maxCorrection is twice what quadratic convergence needs from a good guess. Beyond
	// it a shorter step is cheaper.
	maxCorrection = 10
	// bracketShare is the share of a step to which a point on it is located.
	bracketShare = 1e-9
)

// locus is a set of curves that the continuation can follow: the equilibria G = 0 in
// (Y1, Y2, Δ), or the folds G = 0, det 𝒦 = 0 in (Y1, Y2, Δ, κ).
type locus struct {
	model *truss.Model // for folds, its K12 is ignored
	folds bool
}

// node is a point of a locus with what the next step needs.
type node struct {
	equations
	x vec
	// tangent is the vector product of the equations' gradients, normalised. On a branch
	// its Δ component has the sign of det 𝒦.
	tangent vec
}

func (l locus) linearise(x vec) equations {
	if l.folds {
		return lineariseCoupled(*l.model, x)
	}
	return linearise(l.model, x)
}

func (l locus) node(x vec, e *equations) node {
	t := e.a.cross(e.b)
	if l.folds {
		t = cross4(e.a, e.b, e.detGrad)
	}
	return node{equations: *e, x: x, tangent: t.times(1 / t.norm())}
}

func (l locus) nodeAt(x vec) node {
	e := l.linearise(x)
	return l.node(x, &e)
}

// correct returns the node on the plane through x with the given normal. It is the
// corrector of Keller's pseudo-arclength method, Newton on the equations F bordered by
// that normal:
//
//	⎡ ∇F      ⎤         ⎡ F ⎤
//	⎣ normalᵀ ⎦ δx = − ⎣ 0 ⎦
//
// The matrix stays regular where the curve turns back, at a fold or a cusp.
func (l locus) correct(x, normal vec) (node, bool) {
	previous := math.Inf(1)
	for range maxCorrection {
		e := l.linearise(x)
		var step vec
		if l.folds {
			step = solve4(e.a, e.b, e.detGrad, normal, e.g[0], e.g[1], e.det)
		} else {
			step = solve3(e.a, e.b, normal, e.g[0], e.g[1], 0)
		}
		size := step.norm()
		x = x.plus(-1, step)
		if size < converged || size < noiseFloor && size > previous/2 {
			return l.node(x, &e), true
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
func (l locus) bracket(a, b vec, fa, fb float64, test func(node) float64) node {
	chord := b.plus(-1, a)
	at := func(s float64) node {
		if n, ok := l.correct(a.plus(s, chord), chord); ok {
			return n
		}
		return l.nodeAt(a.plus(s, chord))
	}
	return at(rootfind.Find(func(s float64) float64 { return test(at(s)) }, 0, 1, fa, fb, bracketShare))
}

// crossing returns the node on the arc from a to b whose coordinate along axis is level.
// It brackets along the arc, because Newton at a fixed level fails beside a turn.
func (l locus) crossing(a, b, axis vec, level float64) node {
	return l.bracket(a, b, a.dot(axis)-level, b.dot(axis)-level, func(n node) float64 { return n.x.dot(axis) - level })
}

// between reports whether x lies on the arc from a to b, which is one step long.
func (l locus) between(a, b, x vec) bool {
	const bulge = 1.1 // no point of so flat an arc is much farther from a than b is
	chord, offset := b.plus(-1, a), x.plus(-1, a)
	length2 := chord.dot(chord)
	if offset.dot(offset) > bulge*length2+sameRoot*sameRoot {
		return false
	}
	if min(x.distance(a), x.distance(b)) < sameRoot {
		return true
	}
	s := offset.dot(chord) / length2
	if !(s >= 0 && s <= 1) {
		return false
	}
	n, ok := l.correct(a.plus(s, chord), chord)
	return ok && n.x.distance(x) < sameRoot
}

// turn returns the point at which a step turned back, if it did: a fold of a branch, or
// a cusp of a fold curve. crossed tells that the step passed a point where two curves meet.
func (l locus) turn(from, to *node, crossed bool) (vec, bool) {
	if l.folds {
		return l.cusp(from.x, to.x)
	}
	// Where branches cross, the index changes without a fold, unless stability ends.
	if from.index == to.index || crossed && from.index != 0 && to.index != 0 {
		return vec{}, false
	}
	return refineFold(l.model, from, to), true
}
