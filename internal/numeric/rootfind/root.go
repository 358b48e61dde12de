// Package rootfind finds a zero of a scalar function inside a bracket.
package rootfind

import "math"

const maxIterations = 200

// Find returns a point within tol of a sign change of f between a and b, given
// fa = f(a) and fb = f(b) of opposite signs.
//
// It is Chandrupatla's method: inverse quadratic interpolation where the last
// three points show it to be safe, and bisection elsewhere, so it also converges
// on a jump. See T. R. Chandrupatla, Adv. Eng. Software 28 (1997) 145–149.
func Find(f func(float64) float64, a, b, fa, fb, tol float64) float64 {
	t := 0.5
	for range maxIterations {
		margin := tol / 2 / math.Abs(b-a)
		if fa == 0 || fb == 0 || !(margin < 0.5) {
			break
		}
		x := a + min(max(t, margin), 1-margin)*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx < 0) != (fa < 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx

		t = 0.5
		if xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb); phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
	}
	if math.Abs(fa) < math.Abs(fb) {
		return a
	}
	return b
}

// First scans f from a to b in steps no longer than step, and returns the first
// point at which its sign changes, within tol. The scan stops where f is NaN.
func First(f func(float64) float64, a, b, step, tol float64) (x float64, found bool) {
	for fa := f(a); a < b && !math.IsNaN(fa); {
		next := min(a+step, b)
		fb := f(next)
		if fa*fb <= 0 {
			return Find(f, a, next, fa, fb, tol), true
		}
		a, fa = next, fb
	}
	return 0, false
}
