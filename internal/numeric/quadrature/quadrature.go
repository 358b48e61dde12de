// Package quadrature integrates a function of one variable by Gauss's rules, without allocating.
package quadrature

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	// maxPoints make a rule that is exact up to degree 19.
	maxPoints = 10
	// tolerance bounds a panel's estimated error, as a share of ∫|f| over the whole interval. The
	// estimate is that of the coarser of two rules, so a smooth function comes out to rounding.
	tolerance = 1e-12
	// maxPanels bounds the work. A jump takes about 80 panels, and a ripple 2 for each period.
	maxPanels = 256
	// maxDoubt is the share of ∫|f| that may be in doubt when the panels run out.
	maxDoubt = 1e-6
	// spike is how far above its mean a bounded |f| is not found in any panel.
	spike = 1e3
	// maxHalvings leave a panel a few roundings wide.
	maxHalvings = 48
)

// rule holds the points and weights of a Gauss–Legendre rule on [0, 1].
type rule struct{ points, weights []float64 }

var rules = func() (rules [maxPoints + 1]rule) {
	for n := 1; n <= maxPoints; n++ {
		rules[n] = rule{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(rules[n].points, rules[n].weights, 0, 1)
	}
	return rules
}()

// apply returns the rule's estimates of ∫f and |∫|f||.
func (r *rule) apply(f func(float64) float64, a, b float64) (sum, size float64) {
	for i, x := range r.points {
		term := r.weights[i] * f(a+x*(b-a))
		sum += term
		size += math.Abs(term)
	}
	return sum * (b - a), size * math.Abs(b-a)
}

// Polynomial returns the exact integral from a to b of a polynomial whose degree is at most 19.
func Polynomial(f func(float64) float64, degree int, a, b float64) float64 {
	sum, _ := rules[degree/2+1].apply(f, a, b)
	return sum
}

// Adaptive returns the integral from a to b, by halving panels until their halves agree with them.
// It returns NaN if they never do, as across a pole, or if f is not finite.
func Adaptive(f func(float64) float64, a, b float64) float64 {
	if a == b {
		return 0
	}
	type panel struct {
		a, b, sum float64
		halvings  int
	}
	var waiting [maxHalvings + 2]panel
	gauss := &rules[maxPoints]
	whole, size := gauss.apply(f, a, b)
	waiting[0] = panel{a, b, whole, 0}
	rough := size
	var sum, doubt, highest float64
	for top, panels := 0, 0; top >= 0; panels++ {
		p := waiting[top]
		middle := (p.a + p.b) / 2
		left, leftSize := gauss.apply(f, p.a, middle)
		right, rightSize := gauss.apply(f, middle, p.b)
		size = max(size, leftSize+rightSize)
		highest = max(highest, (leftSize+rightSize)/math.Abs(p.b-p.a))
		miss := math.Abs(left + right - p.sum)
		if miss > tolerance*size && p.halvings < maxHalvings && panels < maxPanels {
			waiting[top] = panel{middle, p.b, right, p.halvings + 1}
			top++
			waiting[top] = panel{p.a, middle, left, p.halvings + 1}
			continue
		}
		sum += left + right
		doubt += miss
		top--
	}
	if !(doubt <= maxDoubt*size) && !(highest < spike*math.Abs(rough/(b-a)) && isRounding(f, a, b, doubt)) {
		return math.NaN()
	}
	return sum
}

// isRounding reports whether a doubt is only the rounding in an f whose terms cancel at a, as a force's
// do at rest. Then f is still straight far beyond b, and the doubt is nothing beside its values there.
func isRounding(f func(float64) float64, a, b, doubt float64) bool {
	const (
		far      = 1e7  // intervals: f is then at least that many roundings, and at most a thousandth of its terms
		straight = 0.05 // of f
	)
	near, further := f(a+far*(b-a)), f(a+2*far*(b-a))
	return math.Abs(further-2*near) < straight*math.Abs(further) && doubt <= maxDoubt*math.Abs(near*(b-a))
}
