package ode

import "math"

const (
	maxIterations = 14
	// interpolationGain converts the slope defect at the start of a step into the
	// largest error between its ends: max|∫ω|/ω(0) for the node polynomial ω.
	interpolationGain = 0.016
	// filterGain brings the filtered estimate to the same scale.
	filterGain = 0.15
)

// collocation is one step. With Z the stage increments of y and D = A⁻¹/h, the
// stage velocities are D·Z, and the equations of motion become
//
//	(D² + damping·D)·Z − D·1·v0 + g(y0 + Z) = 0.
//
// In the eigenbasis of D, W = T⁻¹·Z, a Newton step with a frozen stiffness K is
// one 2×2 solve per eigenvalue d, with the matrix d² + damping·d + K.
type collocation struct {
	h                  float64
	times              row
	weight             [2]float64
	y, g               Batch // stage positions and forces
	w                  Batch // modal increments
	real               realMode
	pair               [pairs]complexMode
	position, velocity [2]Curve
}

// realMode and complexMode hold, for one eigenvalue d, the inertial term
// d² + damping·d, the load d·(T⁻¹·1)·v0 and the inverse of the Newton matrix.
type (
	realMode struct {
		d, inertia, i11, i12, i22 float64
		load                      [2]float64
	}
	complexMode struct {
		d, inertia, i11, i12, i22 complex128
		load                      [2]complex128
	}
)

// solve iterates the collocation equations for a step of length h, and reports
// whether they converged.
func (s *Stepper) solve(h float64) bool {
	c := &s.trial
	c.h = h
	s.weigh()
	s.predict()
	const middle = Stages / 2
	s.factor(s.system.Stiffness(c.times[middle], [2]float64{c.y[0][middle], c.y[1][middle]}))

	tolerance := s.Accuracy.Iteration
	previous := 0.0
	for n := range maxIterations {
		s.system.Forces(&c.times, &c.y, &c.g)
		moved := c.iterate(s.Y)
		change := math.Sqrt(moved[0]*c.weight[0]*c.weight[0] + moved[1]*c.weight[1]*c.weight[1])
		if change <= tolerance {
			return true
		}
		if n > 0 {
			contraction := change / previous
			if !(contraction < 0.8) {
				return false
			}
			// The first contraction flatters: it includes the exactly solved linear part.
			if n > 1 && contraction*change <= tolerance*(1-contraction) {
				return true
			}
		}
		previous = change
	}
	return false
}

// weigh sets the reciprocal sizes by which the coordinates' errors are measured.
// They come from accepted values only, so a wild iterate cannot excuse itself.
func (s *Stepper) weigh() {
	c := &s.trial
	for i := range c.weight {
		size := s.Accuracy.Floor[i]
		for _, y := range [...]float64{s.Y[i], s.last.y[i][Stages/2]} {
			if y = math.Abs(y); y > size {
				size = y
			}
		}
		c.weight[i] = 1 / size
	}
}

// predict guesses the stages from a quartic through five positions of the last
// step. The full polynomial would amplify their errors too much, and velocities
// would amplify any ringing that a long step passes over.
func (s *Stepper) predict() {
	c, nodes := &s.trial, &radau.nodes
	for j, x := range nodes {
		c.times[j] = s.T + x*c.h
	}
	if c.h > 2*maxGrowth*s.last.h {
		c.w = Batch{}
		for j := range Stages {
			c.y[0][j], c.y[1][j] = s.Y[0], s.Y[1]
		}
		return
	}
	stretch := c.h / s.last.h
	x1, x2, x3 := nodes[4]-1, nodes[3]-1, nodes[2]-1
	for i := range 2 {
		y, y0 := &s.last.y[i], s.Y[i]
		f1, f2, f3, f4 := y[4]-y0, y[3]-y0, y[2]-y0, y[0]-y0
		var d [4]float64
		for k := range d {
			r := &differences[k]
			d[k] = r[0]*f1 + r[1]*f2 + r[2]*f3 + r[3]*f4
		}
		var z row
		for j, x := range nodes {
			x *= stretch
			z[j] = x * (d[0] + (x-x1)*(d[1]+(x-x2)*(d[2]+(x-x3)*d[3])))
			c.y[i][j] = y0 + z[j]
		}
		apply(&radau.toModes, &z, &c.w[i])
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

func (s *Stepper) factor(k11, k12, k22 float64) {
	c, perTime := &s.trial, 1/s.trial.h

	r := &c.real
	r.d = radau.realValue * perTime
	r.inertia = r.d * (r.d + s.damping)
	inv := 1 / ((r.inertia+k11)*(r.inertia+k22) - k12*k12)
	r.i11, r.i12, r.i22 = (r.inertia+k22)*inv, -k12*inv, (r.inertia+k11)*inv
	r.load[0], r.load[1] = r.d*radau.ones[0]*s.V[0], r.d*radau.ones[0]*s.V[1]

	for m := range c.pair {
		p := &c.pair[m]
		p.d = scaled(radau.pairValues[m], perTime)
		p.inertia = p.d * (p.d + complex(s.damping, 0))
		a, b := p.inertia+complex(k11, 0), p.inertia+complex(k22, 0)
		det := a*b - complex(k12*k12, 0)
		inv := scaled(complex(real(det), -imag(det)), 1/(real(det)*real(det)+imag(det)*imag(det)))
		p.i11, p.i12, p.i22 = b*inv, scaled(inv, -k12), a*inv
		load := p.d * complex(radau.ones[1+2*m], radau.ones[2+2*m])
		p.load[0], p.load[1] = scaled(load, s.V[0]), scaled(load, s.V[1])
	}
}

func scaled(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// iterate makes one Newton step and returns the mean square change of each
// coordinate's stage positions.
func (c *collocation) iterate(y0 [2]float64) [2]float64 {
	var g Batch
	apply(&radau.toModes, &c.g[0], &g[0])
	apply(&radau.toModes, &c.g[1], &g[1])

	w, r := &c.w, &c.real
	r0, r1 := r.load[0]-g[0][0]-r.inertia*w[0][0], r.load[1]-g[1][0]-r.inertia*w[1][0]
	w[0][0] += r.i11*r0 + r.i12*r1
	w[1][0] += r.i22*r1 + r.i12*r0
	for m := range c.pair {
		p, re, im := &c.pair[m], 1+2*m, 2+2*m
		w0, w1 := complex(w[0][re], w[0][im]), complex(w[1][re], w[1][im])
		r0 := p.load[0] - complex(g[0][re], g[0][im]) - p.inertia*w0
		r1 := p.load[1] - complex(g[1][re], g[1][im]) - p.inertia*w1
		w0 += p.i11*r0 + p.i12*r1
		w1 += p.i22*r1 + p.i12*r0
		w[0][re], w[0][im], w[1][re], w[1][im] = real(w0), imag(w0), real(w1), imag(w1)
	}

	z := &g
	apply(&radau.toStages, &w[0], &z[0])
	apply(&radau.toStages, &w[1], &z[1])
	var sum0, sum1 float64
	for j := range Stages {
		a, b := y0[0]+z[0][j], y0[1]+z[1][j]
		da, db := a-c.y[0][j], b-c.y[1][j]
		c.y[0][j], c.y[1][j] = a, b
		sum0, sum1 = sum0+da*da, sum1+db*db
	}
	return [2]float64{sum0 * (1.0 / Stages), sum1 * (1.0 / Stages)}
}

// estimate builds the trial step's curves and returns its error over the
// tolerance. The error comes from the curves' defect at the start of the step,
// the one end at which they do not collocate, filtered through the real mode's
// Newton matrix so that stiff components do not inflate it.
func (s *Stepper) estimate() float64 {
	c, r := &s.trial, &s.trial.real
	slope := Stages / c.h
	var defect, load [2]float64
	for i := range 2 {
		w := &c.w[i]
		v := row{r.d*w[0] - radau.ones[0]*s.V[i]}
		for m := range c.pair {
			re, im := 1+2*m, 2+2*m
			dw := c.pair[m].d * complex(w[re], w[im])
			v[re], v[im] = real(dw)-radau.ones[re]*s.V[i], imag(dw)-radau.ones[im]*s.V[i]
		}
		defect[i] = slope*c.position[i].set(s.Y[i], w) - s.V[i]
		load[i] = slope*c.velocity[i].set(s.V[i], &v) - s.acceleration[i] + (r.d+s.damping)*defect[i]
	}
	e0, e1 := (r.i11*load[0]+r.i12*load[1])*c.weight[0], (r.i22*load[1]+r.i12*load[0])*c.weight[1]
	sum := filterGain * filterGain * (e0*e0 + e1*e1)
	for i, weight := range c.weight {
		between := interpolationGain * c.h * defect[i]
		if s.Accuracy.Smooth {
			between = c.position[i].roughness()
		}
		sum += between * between * weight * weight
	}
	return max(1e-10, math.Sqrt(sum)/s.Accuracy.Local)
}
