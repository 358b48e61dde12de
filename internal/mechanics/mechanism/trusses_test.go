package mechanism

import (
	"math"
	"testing"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/testing/reference"
)

func TestFastForcesMatchTheModel(t *testing.T) {
	random := reference.Seeded(5)
	for range 500 {
		sys := trusses{&Control{From: 0.3, Rate: 1}, random.Assembly(3).Units}
		var times ode.Row
		y, g := make([]ode.Row, 3), make([]ode.Row, 3)
		for j := range times {
			times[j] = random.Between(0, 1.2)
			y[0][j], y[1][j], y[2][j] = random.Between(-2, 2), random.Between(-2, 2), random.Between(-2, 2)
		}
		sys.Forces(&times, y, g)
		for i, u := range sys.units {
			for j := range ode.Stages {
				if off := g[i][j] - u.Derivatives(y[i][j], sys.Delta(times[j])).Y; math.Abs(off) > 1e-14*(1+u.Ks) {
					t.Fatalf("%+v at %g: off by %g", u, y[i][j], off)
				}
			}
		}
	}
}

func TestPortableKernels(t *testing.T) { reference.Portable(t, "FastForces") }
