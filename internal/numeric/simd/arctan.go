package simd

import "math"

// AngleSeries holds the coefficients of u, u³, u⁵, … in the start of the Chebyshev series
//
//	2·arctan u = 4·Σ (−1)ᵏ·(√2 − 1)²ᵏ⁺¹·T₂ₖ₊₁(u)/(2k + 1),
//
// which is within 3e-15 from u = −1 to 1.
var AngleSeries = func() (c [18]float64) {
	for k := len(c) - 1; k >= 0; k-- {
		n := float64(2*k + 1)
		term := 4 * math.Pow(math.Sqrt2-1, n) // the lowest coefficient of Tₙ is (−1)ᵏ·n
		for j := range k + 1 {
			c[j] += term
			p := float64(2*j + 1)
			term *= (p*p - n*n) / ((p + 1) * (p + 2))
		}
	}
	return c
}()
