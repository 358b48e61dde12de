package ode

// predict guesses the stages from a quartic through five positions of the last
// step. The full polynomial would amplify their errors too much, and velocities
// would amplify any ringing that a long step passes over.
func (s *Stepper) predict() {
	t, nodes := s.trial, &radau.nodes
	for j, x := range nodes {
		s.times[j] = s.T + x*t.h
	}
	if t.h > 2*maxGrowth*s.last.h {
		s.stand()
		return
	}
	stretch := t.h / s.last.h
	x1, x2, x3 := nodes[4]-1, nodes[3]-1, nodes[2]-1
	for i, y0 := range s.Y {
		y, next := &s.last.y[i], &t.y[i]
		f1, f2, f3, f4 := y[4]-y0, y[3]-y0, y[2]-y0, y[0]-y0
		var d [4]float64
		for k := range d {
			r := &differences[k]
			d[k] = r[0]*f1 + r[1]*f2 + r[2]*f3 + r[3]*f4
		}
		var z Row
		for j, x := range nodes {
			x *= stretch
			z[j] = x * (d[0] + (x-x1)*(d[1]+(x-x2)*(d[2]+(x-x3)*d[3])))
			next[j] = y0 + z[j]
		}
		apply(&radau.toModes, &z, &s.w[i])
	}
}

// stand guesses that nothing moves.
func (s *Stepper) stand() {
	clear(s.w)
	for i, y := range s.Y {
		for j := range Stages {
			s.trial.y[i][j] = y
		}
	}
}

// differences maps the predictor's four increments to their divided differences.
var differences = func() (m [4][4]float64) {
	n := &radau.nodes
	x := [4]float64{n[4] - 1, n[3] - 1, n[2] - 1, n[0] - 1}
	for k := range m {
		for j := range k + 1 {
			m[k][j] = 1 / x[j]
			for l := range k + 1 {
				if l != j {
					m[k][j] /= x[j] - x[l]
				}
			}
		}
	}
	return m
}()
