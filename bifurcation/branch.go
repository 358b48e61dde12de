package bifurcation

import (
	"math"
	"slices"

	"snapscope/truss"
)

const (
	seedSlices     = 8 // separations between Δ0 and 1 at which all equilibria are listed
	seedIterations = 25
	seedReach      = 0.1
)

// Branch is a connected curve of equilibria, in order along it, between Δ0 and
// [truss.DeltaEnd]. A closed one ends on its first point.
type Branch []Point

// tracer collects every branch of a model.
type tracer struct {
	model    *truss.Model
	delta0   float64
	step     float64
	branches []Branch
}

// traceAll finds the branches through the equilibria at Δ0, then the closed
// loops: large ones cut some later separation, and small ones are found by their folds.
func (t *tracer) traceAll(start []Point) {
	for _, p := range start {
		t.seed(p.vec())
	}
	for k := 1.0; k < seedSlices; k++ {
		for _, p := range equilibria(t.model, t.slice(k)) {
			t.seed(p.vec())
		}
	}
	for k := 0.5; k < seedSlices; k += 2 {
		t.seedFolds(t.slice(k))
	}
}

// slice spaces the separations closer towards Δ = 1, where the wells shrink.
func (t *tracer) slice(k float64) float64 {
	rest := 1 - k/seedSlices
	return 1 - (1-t.delta0)*rest*rest
}

// seedFolds runs Newton for a fold from the mixed configurations in which one
// unit is about to give way.
func (t *tracer) seedFolds(delta float64) {
	height := math.Sqrt(1 - delta*delta)
	for _, y := range [][2]float64{{0.3, 0.9}, {0.9, 0.3}, {0.4, 0.4}, {0.1, 0.1}} {
		for _, side := range []float64{height, -height} {
			x, ok := newtonFold(t.model, vec{side * y[0], -side * y[1], delta}, seedReach, seedIterations)
			if ok && x.delta > t.delta0 {
				t.seedBeside(x)
			}
		}
	}
}

// seedBeside seeds a branch just off the fold x, so that the walk passes the fold.
func (t *tracer) seedBeside(x vec) {
	if t.known(x) {
		return
	}
	tangent := nodeAt(t.model, x).tangent
	if n, ok := correct(t.model, x.plus(10*sameRoot, tangent), tangent); ok {
		t.seed(n.x)
	}
}

func (t *tracer) seed(x vec) {
	if t.known(x) {
		return
	}
	start := nodeAt(t.model, x)
	forward, closed := t.walk(start, math.Copysign(1, start.tangent.delta))
	if !closed && x.delta > t.delta0 {
		back, _ := t.walk(start, -math.Copysign(1, start.tangent.delta))
		slices.Reverse(back)
		forward = append(back, forward[1:]...)
	}
	t.branches = append(t.branches, forward)
}

// known reports whether the equilibrium x lies on a branch already traced.
func (t *tracer) known(x vec) bool {
	for _, b := range t.branches {
		for i := 1; i < len(b); i++ {
			if math.Abs(b[i].Delta-x.delta) < 2*t.step && t.between(b[i-1].vec(), b[i].vec(), x) {
				return true
			}
		}
	}
	return false
}

// between reports whether x lies on the arc of a branch from a to b.
func (t *tracer) between(a, b, x vec) bool {
	chord, offset := b.plus(-1, a), x.plus(-1, a)
	length2 := chord.dot(chord)
	if offset.dot(offset) > 1.1*length2+sameRoot*sameRoot {
		return false
	}
	if min(x.distance(a), x.distance(b)) < sameRoot {
		return true
	}
	s := offset.dot(chord) / length2
	if !(s >= 0 && s <= 1) {
		return false
	}
	n, ok := correct(t.model, a.plus(s, chord), chord)
	return ok && n.x.distance(x) < sameRoot
}

// walk follows a branch from start until it leaves the range of Δ or closes.
func (t *tracer) walk(start node, sign float64) (branch Branch, closed bool) {
	w := walker{model: t.model, at: start, sign: sign, step: t.step / 4, maxStep: t.step}
	branch = append(make(Branch, 0, 64), start.point())
	for n := range maxNodes {
		from, heading := w.at, w.heading()
		crossed, ok := w.advance()
		if !ok {
			break
		}
		to := w.at
		if closed = n > 2 && heading.dot(start.tangent)*sign > 0 && t.between(from.x, to.x, start.x); closed {
			to = start
		}
		// Where branches cross, the index changes without a fold, unless stability ends.
		if from.index != to.index && (!crossed || from.index == 0 || to.index == 0) {
			x := refineFold(t.model, &from, &to)
			if x.delta < t.delta0 {
				return t.finish(branch, x, t.delta0), false
			}
			branch = append(branch, Point{Y: x.y(), Delta: x.delta, Fold: true})
		}
		if edge := min(max(to.x.delta, t.delta0), truss.DeltaEnd); edge != to.x.delta {
			return t.finish(branch, to.x, edge), false
		}
		if branch = append(branch, to.point()); closed {
			break
		}
	}
	return branch, closed
}

// finish ends a branch at Δ = edge, which it passes on its way to beyond.
func (t *tracer) finish(branch Branch, beyond vec, edge float64) Branch {
	n := crossing(t.model, branch[len(branch)-1].vec(), beyond, edge)
	n.x.delta = edge
	return append(branch, n.point())
}

// crossing returns the equilibrium at delta on the arc from a to b. It brackets
// along the arc, because Newton at fixed Δ fails beside a fold.
func crossing(m *truss.Model, a, b vec, delta float64) node {
	return bracket(m, a, b, a.delta-delta, b.delta-delta, func(n node) float64 { return n.x.delta - delta })
}
