package pair

import "math"

// vec is a point or a direction in (Y1, Y2, Δ, κ). κ stands for the coupling on a fold
// curve, and is 0 on a branch.
type vec struct{ y1, y2, delta, kappa float64 }

func (p Point) vec() vec { return vec{y1: p.Y[0], y2: p.Y[1], delta: p.Delta} }

func (a vec) y() [2]float64 { return [2]float64{a.y1, a.y2} }

// plus returns a + s·b.
func (a vec) plus(s float64, b vec) vec {
	return vec{a.y1 + s*b.y1, a.y2 + s*b.y2, a.delta + s*b.delta, a.kappa + s*b.kappa}
}

func (a vec) times(s float64) vec { return vec{s * a.y1, s * a.y2, s * a.delta, s * a.kappa} }

func (a vec) dot(b vec) float64 { return a.y1*b.y1 + a.y2*b.y2 + a.delta*b.delta + a.kappa*b.kappa }

func (a vec) norm() float64 { return math.Sqrt(a.dot(a)) }

func (a vec) distance(b vec) float64 { return a.plus(-1, b).norm() }

// cross is the vector product in (Y1, Y2, Δ).
func (a vec) cross(b vec) vec {
	return vec{y1: a.y2*b.delta - a.delta*b.y2, y2: a.delta*b.y1 - a.y1*b.delta, delta: a.y1*b.y2 - a.y2*b.y1}
}

// cross4 returns the x for which x·d is the determinant with rows a, b, c and d. It is
// orthogonal to a, b and c.
func cross4(a, b, c vec) vec {
	bc := b.cross(c)
	x := bc.times(-a.kappa).plus(-b.kappa, c.cross(a)).plus(-c.kappa, a.cross(b))
	x.kappa = a.dot(bc)
	return x
}

// solve3 returns x in (Y1, Y2, Δ) with a·x = fa, b·x = fb and c·x = fc, by Cramer's rule.
func solve3(a, b, c vec, fa, fb, fc float64) vec {
	bc := b.cross(c)
	return bc.times(fa).plus(fb, c.cross(a)).plus(fc, a.cross(b)).times(1 / a.dot(bc))
}

// solve4 returns x with a·x = fa, b·x = fb, c·x = fc and d·x = 0, by Cramer's rule.
func solve4(a, b, c, d vec, fa, fb, fc float64) vec {
	bcd := cross4(b, c, d)
	return bcd.times(fa).plus(fb, cross4(c, a, d)).plus(fc, cross4(a, b, d)).times(1 / a.dot(bcd))
}
