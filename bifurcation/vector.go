package bifurcation

import "math"

// vec is a point or a direction in (Y1, Y2, Δ).
type vec struct{ y1, y2, delta float64 }

func (p Point) vec() vec { return vec{p.Y[0], p.Y[1], p.Delta} }

func (a vec) y() [2]float64 { return [2]float64{a.y1, a.y2} }

// plus returns a + s·b.
func (a vec) plus(s float64, b vec) vec {
	return vec{a.y1 + s*b.y1, a.y2 + s*b.y2, a.delta + s*b.delta}
}

func (a vec) times(s float64) vec { return vec{s * a.y1, s * a.y2, s * a.delta} }

func (a vec) dot(b vec) float64 { return a.y1*b.y1 + a.y2*b.y2 + a.delta*b.delta }

func (a vec) norm() float64 { return math.Sqrt(a.dot(a)) }

func (a vec) distance(b vec) float64 { return a.plus(-1, b).norm() }

func (a vec) cross(b vec) vec {
	return vec{a.y2*b.delta - a.delta*b.y2, a.delta*b.y1 - a.y1*b.delta, a.y1*b.y2 - a.y2*b.y1}
}

// solve3 returns x with a·x = fa, b·x = fb and c·x = fc, by Cramer's rule.
func solve3(a, b, c vec, fa, fb, fc float64) vec {
	bc := b.cross(c)
	return bc.times(fa).plus(fb, c.cross(a)).plus(fc, a.cross(b)).times(1 / a.dot(bc))
}
