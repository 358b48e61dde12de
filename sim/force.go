package sim

import (
	"math"
	"math/cmplx"

	"snapscope/internal/ode"
	"snapscope/truss"
)

// system is the exact truss as the integrator sees it. Forces repeats the
// gradient of [truss.Model] for a whole step at once, because a release spends a
// third of its time there.
type system struct {
	model        truss.Model
	delta0, rate float64
}

func (s *system) delta(t float64) float64 { return s.delta0 + s.rate*t }

func (s *system) time(delta float64) float64 { return (delta - s.delta0) / s.rate }

func (s *system) Forces(t *[ode.Stages]float64, y, g *ode.Batch) {
	u1, u2 := &s.model.Units[0], &s.model.Units[1]
	for j := range t {
		delta := s.delta(t[j])
		w, y1, y2 := 1/delta, y[0][j], y[1][j]
		x1, x2 := y1*w, y2*w
		var theta1, theta2 float64
		if math.Abs(x1) < atanRange && math.Abs(x2) < atanRange {
			theta1, theta2 = atanNear(x1).at(x1), atanNear(x2).at(x2)
		} else {
			theta1, theta2 = math.Atan(x1), math.Atan(x2)
		}
		s1, s2 := y1*y1+delta*delta, y2*y2+delta*delta
		pull := s.model.K12 * (y1 - y2)
		g[0][j] = (u1.Ks*y1*(s1-math.Sqrt(s1))+u1.Kt*delta*(theta1-u1.Alpha))*(2/s1) + pull
		g[1][j] = (u2.Ks*y2*(s2-math.Sqrt(s2))+u2.Kt*delta*(theta2-u2.Alpha))*(2/s2) - pull
	}
}

func (s *system) Stiffness(t float64, y [2]float64) (k11, k12, k22 float64) {
	delta, k := s.delta(t), s.model.K12
	return s.model.Units[0].Derivatives(y[0], delta).YY + k, -k, s.model.Units[1].Derivatives(y[1], delta).YY + k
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
