package mechanism

import (
	"math"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/simd"
	"snapscope/truss"
)

// trusses is the exact trusses between steadily moving walls, as the integrator sees them.
// It repeats the derivatives of [truss.Unit] for a whole step at once, because a
// release spends a third of its time there.
type trusses struct {
	*Control
	units []truss.Unit
}

// trussForces is a kernel, which trusses_amd64.go may replace.
var trussForces = trussForcesGo

func (s *trusses) Forces(t *ode.Row, y, g []ode.Row) {
	trussForces(s, t, y[:len(s.units)], g[:len(s.units)])
}

func trussForcesGo(s *trusses, t *ode.Row, y, g []ode.Row) {
	for i := range s.units {
		u, heights, forces := &s.units[i], &y[i], &g[i]
		for j := range ode.Stages {
			height, delta := heights[j], s.Delta(t[j])
			length2 := height*height + delta*delta
			length := math.Sqrt(length2)
			twist := angle(height/(delta+length)) - u.Alpha
			forces[j] = (u.Ks*height*(length2-length) + u.Kt*delta*twist) * (2 / length2)
		}
	}
}

// Stiffness takes the twist from the force, which saves an arctangent.
func (s *trusses) Stiffness(t *ode.Row, y, g []ode.Row, stage int, k []float64) {
	delta := s.Delta(t[stage])
	y, g, k = y[:len(s.units)], g[:len(s.units)], k[:len(s.units)]
	for i := range s.units {
		u, height := &s.units[i], y[i][stage]
		q := 1 / (height*height + delta*delta)
		r, cos2 := math.Sqrt(q), delta*delta*q
		twisting := g[i][stage] - 2*u.Ks*height*(1-r)
		k[i] = 2 * (u.Ks*(1-cos2*r) + q*(u.Kt*cos2-height*twisting))
	}
}

// angle returns θ from u = tan(θ/2) = Y/(Δ + L), which lies between −1 and 1. It is within 3e-15,
// and free of the branches that keep math.Atan out of vector registers.
func angle(u float64) float64 {
	c, x := &simd.AngleSeries, u*u
	xx := x * x
	z := xx * xx // four sums in z run side by side
	s0 := c[0] + z*(c[4]+z*(c[8]+z*(c[12]+z*c[16])))
	s1 := c[1] + z*(c[5]+z*(c[9]+z*(c[13]+z*c[17])))
	s2 := c[2] + z*(c[6]+z*(c[10]+z*c[14]))
	s3 := c[3] + z*(c[7]+z*(c[11]+z*c[15]))
	return u * (s0 + x*s1 + xx*(s2+x*s3))
}
