package shallow

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// buckling holds the modes of buckling of a beam with a span and a rigidity of 1. They make the bending
// diagonal, with the critical loads λ, and ∫w′² the sum of their squares.
type buckling struct {
	loads []float64
	modes [][]float64 // in the coordinates of the basis
}

// wells finds the minima of an arch's energy, which in the modes of buckling is
//
//	Σ (½·λₖ·cₖ² − βₖ·cₖ) + ½·κ·(slack + ½·Σ cₖ²)².
//
// At a thrust N, cₖ = βₖ/(λₖ + N), so one secular equation in N is left. It gives the lowest minimum, with
// N > −λ₁, and at most one more, with N between −λ₂ and −λ₁ and c₁ of the other sign. See J. M. Martínez,
// SIAM J. Optim. 4 (1994) 159–176, for the like problem on a sphere.
type wells struct {
	loads, beta  []float64
	axial, slack float64 // κ, and the stretch where c is 0
}

// well is a minimum, by its distance μ = N + λ₁ from the first critical load.
type well float64

const (
	// leastImperfection, as a share of the usual β, decides for a perfect arch and changes no digit shown.
	leastImperfection = 1e-13
	// wellRange bounds every μ/λ₁ that the largest stretch can give, and its inverse that of the least imperfection.
	wellRange = 1e26
	// newtonSteps are enough for a double root, where each gains one bit.
	newtonSteps = 80
)

// lean gives a perfect arch the least imperfection, toward one sign of c₁.
func (w *wells) lean(side float64) {
	if least := leastImperfection * w.loads[0] * math.Sqrt(w.loads[0]/w.axial); math.Abs(w.beta[0]) < least {
		w.beta[0] = math.Copysign(least, side)
	}
}

// stiffness returns λₖ + N.
func (w *wells) stiffness(k int, at well) float64 { return w.loads[k] - w.loads[0] + float64(at) }

func (w *wells) thrust(at well) float64 { return float64(at) - w.loads[0] }

func (w *wells) amplitude(k int, at well) float64 { return w.beta[k] / w.stiffness(k, at) }

// misfit returns the stretch of the modes from the given one on, less N/κ, and its derivative by N. With
// all modes it is convex between its poles, and 0 at an equilibrium.
func (w *wells) misfit(from int, at well) (value, slope float64) {
	value, slope = w.slack-w.thrust(at)/w.axial, -1/w.axial
	for k := from; k < len(w.beta); k++ {
		compliance := 1 / w.stiffness(k, at)
		square := w.beta[k] * w.beta[k] * compliance * compliance
		value += square / 2
		slope -= square * compliance
	}
	return value, slope
}

// lowest returns the minimum of least energy. Newton's method finds it, once bisection of the logarithm is near.
func (w *wells) lowest() well {
	low, at, high := well(w.loads[0]/wellRange), well(w.loads[0]), well(w.loads[0]*wellRange)
	for range newtonSteps {
		value, slope := w.misfit(0, at)
		if value > 0 {
			low = at
		} else {
			high = at
		}
		next := at - well(value/slope)
		if math.Abs(float64(next-at)) < 1e-9*float64(at) { // the error left is its square
			return next
		}
		// Far below the root, each step gains only half as much again.
		if !(next > low && next < high) || next > 1.4*at && high > 4*next {
			next = well(math.Sqrt(float64(low * high)))
		}
		at = next
	}
	return at
}

// other returns the higher minimum, if there is one. Newton's method nears it from the pole at −λ₁, and
// on a convex function never overshoots.
func (w *wells) other() (well, bool) {
	rest, _ := w.misfit(1, 0)
	if rest >= 0 {
		return 0, false
	}
	at := well(-math.Abs(w.beta[0]) / math.Sqrt(-2*rest))
	for range newtonSteps {
		value, slope := w.misfit(0, at)
		if w.stiffness(1, at) <= 0 || slope <= 0 {
			break
		}
		next := at - well(value/slope)
		if !(next < at) {
			return at, true
		}
		at = next
	}
	return 0, false
}

// toward returns the minimum whose c₁ has the given sign, or else the only one.
func (w *wells) toward(side float64) well {
	w.lean(side)
	if w.beta[0]*side < 0 {
		if at, found := w.other(); found {
			return at
		}
	}
	return w.lowest()
}

// search is the wells of an arch that may move from a point along some modes of buckling.
type search struct {
	wells
	modes  [][]float64
	offset []float64 // the c of that point
}

// newSearch returns room for the modes, in the arch's own units of measure.
func (a *Arch) newSearch(of buckling) *search {
	n := len(of.loads)
	s := &search{wells: wells{loads: make([]float64, n), beta: make([]float64, n), axial: a.Axial}, offset: make([]float64, n)}
	floats.ScaleTo(s.loads, a.rigidity*a.Span, of.loads)
	for _, mode := range of.modes {
		s.modes = append(s.modes, floats.ScaleTo(make([]float64, len(mode)), math.Sqrt(a.Span), mode))
	}
	return s
}

// from sets the point by its stretch, the gradient of that, and the gradient of its bending energy.
func (s *search) from(stretch float64, lean, bending []float64) {
	s.slack = stretch
	for k, mode := range s.modes {
		s.offset[k] = floats.Dot(mode, lean)
		s.beta[k] = s.loads[k]*s.offset[k] - floats.Dot(mode, bending)
		s.slack -= s.offset[k] * s.offset[k] / 2
	}
}

// move adds the way from the point to a well to z.
func (s *search) move(z []float64, to well) {
	for k, mode := range s.modes {
		floats.AddScaled(z, s.amplitude(k, to)-s.offset[k], mode)
	}
}
