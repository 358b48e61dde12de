package design

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/setup"
)

// The valley x₀ = x₁ leads out of the box, to (2, 2) or its mirror image. With x₀ at its bound 1, the
// cost 100·(1 − x₁)² + (x₁ − 2)² + 400 is least at x₁ = 102/101. A step that still counts on x₀ overshoots.
func TestADescentSlidesAlongAnActiveBound(t *testing.T) {
	for _, side := range []float64{1, -1} {
		evaluations := 0
		s := newSearcher(newRunner(t.Context(), Options{Workers: 1}, setup.Setup{}, second, second), problem{
			box:   []r1.Interval{{Min: -1, Max: 1}, {Min: -5, Max: 5}},
			start: []float64{side, 0},
			parts: 1, probe: 1e-3, steps: 40,
			measure: func(_ context.Context, x []float64, _ int) reading {
				evaluations++
				return reading{residuals: []float64{10 * (x[0] - x[1]), x[1] - 2*side, 20 * (x[0] - 2*side)}}
			},
		})
		// One Gauss–Newton step solves a linear problem, and a second linearisation shows that it has.
		const enough = 1 + 2*3
		if x := s.next().x; x[0] != side || math.Abs(x[1]-side*102/101) > 1e-9 || evaluations > enough {
			t.Errorf("the descent ends at %v, after %d evaluations", x, evaluations)
		}
	}
}
