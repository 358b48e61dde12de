package theory

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"snapscope/internal/numeric/float"
)

// Exponent fits delay ∝ rate^p by least squares in the logarithms and returns p,
// which tends to 4/5 without damping and to 2/3 without inertia. It skips pairs
// that are not positive, and reports false unless two different rates remain.
func Exponent(rates, delays []float64) (p float64, ok bool) {
	var x, y []float64
	for i := range min(len(rates), len(delays)) {
		if rates[i] > 0 && delays[i] > 0 {
			x, y = append(x, math.Log(rates[i])), append(y, math.Log(delays[i]))
		}
	}
	if _, p = stat.LinearRegression(x, y, nil, false); !float.IsFinite(p) {
		return 0, false
	}
	return p, true
}
