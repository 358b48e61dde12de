package sim

import (
	"math"
	"math/cmplx"

	"snapscope/internal/ode"
	"snapscope/truss"
)

// system is the exact units between steadily moving walls, as the integrator sees them.
// Forces repeats the gradient of [truss.Unit] for a whole step at once, because a
// release spends a third of its time there.
type system struct {
	units             []truss.Unit
	from, rate, until float64 // Δ = from + rate·T up to that time
}

func (s *system) delta(t float64) float64 { return s.from + s.rate*t }

func (s *system) time(delta float64) float64 { return (delta - s.from) / s.rate }

func (s *system) Forces(t *ode.Row, y, g []ode.Row) {
	var deltas, perDelta ode.Row
	for j := range t {
		deltas[j] = s.delta(t[j])
		perDelta[j] = 1 / deltas[j]
	}
	for i := range s.units {
		u, heights, forces := &s.units[i], &y[i], &g[i]
		for j := range heights {
			height, delta := heights[j], deltas[j]
			var theta float64
			if slope := height * perDelta[j]; math.Abs(slope) < atanRange {
				theta = atanNear(slope).at(slope)
			} else {
				theta = math.Atan(slope)
			}
			length2 := height*height + delta*delta
			forces[j] = (u.Ks*height*(length2-math.Sqrt(length2)) + u.Kt*delta*(theta-u.Alpha)) * (2 / length2)
		}
	}
}

func (s *system) Stiffness(t *ode.Row, y []ode.Row, stage int, k []float64) {
	delta := s.delta(t[stage])
	for i := range s.units {
		k[i] = s.units[i].Derivatives(y[i][stage], delta).YY
	}
}

// The arctangent is tabulated as Taylor polynomials, within 1e-15 of math.Atan
// and free of its divisions and branches.
const (
	atanRange   = 4
	atanDensity = 32 // cells per unit
)

type atanCell struct {
	centre float64
	c      [8]float64
}

var atanTable = func() (table [2 * atanRange * atanDensity]atanCell) {
	for k := range table {
		cell := &table[k]
		cell.centre = (float64(k)+0.5)/atanDensity - atanRange
		cell.c[0] = math.Atan(cell.centre)
		// arctan x = Im log(1 + ix), so the nth coefficient is −Im[(−i/(1 + ix))ⁿ]/n.
		for n := 1; n < len(cell.c); n++ {
			cell.c[n] = -imag(cmplx.Pow(-1i/complex(1, cell.centre), complex(float64(n), 0))) / float64(n)
		}
	}
	return table
}()

func atanNear(x float64) *atanCell {
	return &atanTable[min(uint((x+atanRange)*atanDensity), uint(len(atanTable)-1))]
}

func (a *atanCell) at(x float64) float64 {
	x -= a.centre
	c := &a.c
	xx := x * x // Estrin's scheme, whose halves run in parallel
	return c[0] + c[1]*x + xx*(c[2]+c[3]*x) + xx*xx*(c[4]+c[5]*x+xx*(c[6]+c[7]*x))
}
