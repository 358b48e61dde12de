package pair

import (
	"math"
	"math/bits"
)

// The step control of the continuation. Lengths are in (Y1, Y2, Δ, κ).
const (
	// DefaultStep is the longest step along a branch, per unit of height. A line
	// through its points looks smooth, and halving it changes no fold.
	DefaultStep = 0.04
	// minStep is a hundred times [converged], so that a step still has a direction.
	minStep = 1e-9
	// minAlignment is the cosine of the largest turn in one step, 10°.
	minAlignment = 0.985
	// easyAlignment is that of half the turn: twice the step would still be accepted.
	easyAlignment = (3 + minAlignment) / 4
	// maxDrift bounds the correction as a share of the step. A turn of 10° gives 0.087.
	maxDrift = 1.0 / 8
	// maxLeap bounds a step taken blindly, across a point where two curves meet, to one
	// too short to hide a feature of the plot.
	maxLeap = 1e-3
)

// walker follows one curve in one direction, by a tangent predictor.
type walker struct {
	locus
	at      node
	sign    float64 // +1 along the tangent, −1 against it
	step    float64
	maxStep float64
}

func (w *walker) heading() vec { return w.at.tangent.times(w.sign) }

// advance moves to the next node and reports whether there is one. crossed tells
// that the step passed a point where two curves truly meet.
func (w *walker) advance() (crossed, ok bool) {
	heading := w.heading()
	if w.reflect(heading) {
		return true, true
	}
	for ; w.step >= minStep; w.step /= 2 {
		guess := w.at.x.plus(w.step, heading)
		next, ok := w.correct(guess, heading)
		if !ok || !w.follows(&next, guess) {
			continue
		}
		if next.tangent.dot(w.at.tangent) > easyAlignment {
			w.step = min(2*w.step, w.maxStep*max(1, math.Abs(next.x.y1), math.Abs(next.x.y2)))
		}
		w.at = next
		return false, true
	}
	// The tangent reverses however short the step, so within rounding the curves
	// cross rather than pass close by. Go straight on.
	for w.step = 10 * minStep; w.step < maxLeap; w.step *= 3 {
		guess := w.at.x.plus(w.step, heading)
		if next, ok := w.correct(guess, heading); ok && next.x.distance(guess) < w.step {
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
	mirror := vec{x.y2, x.y1, x.delta, x.kappa}
	gap := mirror.plus(-1, x)
	if w.model.Units[0] != w.model.Units[1] || symmetric(w.model, x) ||
		gap.norm() > maxLeap*math.Abs(x.y1) || gap.dot(heading) < 0.9*gap.norm() {
		return false
	}
	w.at = w.nodeAt(mirror)
	w.sign = math.Copysign(1, w.at.tangent.dot(gap))
	return true
}

// follows reports whether next is on this curve, with at most one fold between.
// The tangent keeps its natural orientation, which reverses when a step jumps
// the narrow gap of an imperfect pitchfork onto the branch opposite.
func (w *walker) follows(next *node, guess vec) bool {
	at := &w.at
	if !(next.tangent.dot(at.tangent) > minAlignment) || next.x.distance(guess) > maxDrift*w.step {
		return false
	}
	if w.folds {
		return w.endsStableState(next.x)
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
