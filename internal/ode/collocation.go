package ode

import "math"

const (
	// maxIterations is twice what a step of the usual length needs.
	maxIterations = 14
	// slowestContraction is the ratio of two changes from which a shorter step is cheaper.
	slowestContraction = 0.8
	// interpolationGain converts the slope defect at the start of a step into the
	// largest error between its ends: max|∫ω|/ω(0) for the node polynomial ω.
	interpolationGain = 0.016
	// filterGain brings the filtered estimate to the same scale. For a short step the filter
	// is h over the real eigenvalue 8.94, and 0.15/8.94 is the gain above.
	filterGain = 0.15
)

// collocation solves one step. With Z the stage increments of y and D = A⁻¹/h, the
// stage velocities are D·Z, and the equations of motion become
//
//	(D² + damping·D)·Z − D·1·v0 + g(y0 + Z) + K·(y0 + Z) = 0.
//
// In the eigenbasis of D, W = T⁻¹·Z, a Newton step with a frozen stiffness 𝒦 is
// one linear solve per eigenvalue d, with the matrix d² + damping·d + 𝒦.
type collocation struct {
	times     Row
	real      mode[float64]
	pair      [pairs]mode[complex128]
	weight    []float64 // the reciprocal size by which each coordinate's error is measured
	stiffness []float64
	g         []Row // stage forces
	w         []Row // modal increments
	kernel    kernel

	defect, load []float64 // of the error estimate
}

// mode holds, for one eigenvalue d, the inertial term d² + damping·d, and the factor
// d·(T⁻¹·1) by which the starting velocity loads it.
type mode[T float64 | complex128] struct{ d, inertia, push T }

// solve iterates the collocation equations for a step of length h, and reports
// whether they converged.
func (s *Stepper) solve(h float64) bool {
	s.trial.h = h
	s.weigh()
	s.predict()
	s.setModes()
	s.system.Stiffness(&s.times, s.trial.y, Stages/2, s.stiffness)
	s.kernel.factor(s)

	tolerance := s.Accuracy.Iteration
	previous := 0.0
	for n := range maxIterations {
		s.system.Forces(&s.times, s.trial.y, s.g)
		change := s.kernel.iterate(s)
		if change <= tolerance {
			return true
		}
		if n > 0 {
			contraction := change / previous
			if !(contraction < slowestContraction) {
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

// weigh takes its sizes from accepted values only, so a wild iterate cannot excuse itself.
func (s *Stepper) weigh() {
	for i := range s.weight {
		size := s.Accuracy.Floor[i]
		for _, y := range [...]float64{s.Y[i], s.last.y[i][Stages/2]} {
			if math.Abs(y) > size {
				size = math.Abs(y)
			}
		}
		s.weight[i] = 1 / size
	}
}

func (s *Stepper) setModes() {
	perTime := 1 / s.trial.h
	d := radau.realValue * perTime
	s.real = mode[float64]{d, d * (d + s.damping), d * radau.ones[0]}
	for m := range s.pair {
		d := scaled(radau.pairValues[m], perTime)
		s.pair[m] = mode[complex128]{d, d * (d + complex(s.damping, 0)), d * complex(radau.ones[1+2*m], radau.ones[2+2*m])}
	}
}

func scaled(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// norm gathers the squared errors of the coordinates. It is their sum for two, and for
// more the largest, or twice the mean: one snapping unit among many must not be averaged away.
type norm struct {
	sum, largest, count float64
}

func (n *norm) add(square float64) {
	n.sum, n.count = n.sum+square, n.count+1
	if square > n.largest {
		n.largest = square
	}
}

func (n *norm) value() float64 { return math.Sqrt(max(n.largest, 2*n.sum/max(n.count, 2))) }

// estimate builds the trial step's curves and returns its error over the
// tolerance. The error comes from the curves' defect at the start of the step,
// the one end at which they do not collocate, filtered through the real mode's
// Newton matrix so that stiff components do not inflate it.
func (s *Stepper) estimate() float64 {
	t := s.trial
	slope := Stages / t.h
	for i, v0 := range s.V {
		w := &s.w[i]
		v := Row{s.real.d*w[0] - radau.ones[0]*v0}
		for m := range s.pair {
			re, im := 1+2*m, 2+2*m
			dw := s.pair[m].d * complex(w[re], w[im])
			v[re], v[im] = real(dw)-radau.ones[re]*v0, imag(dw)-radau.ones[im]*v0
		}
		s.defect[i] = slope*t.position[i].set(s.Y[i], w) - v0
		s.load[i] = slope*t.velocity[i].set(v0, &v) - s.acceleration[i] + (s.real.d+s.damping)*s.defect[i]
	}
	s.kernel.filter(s.load)
	var errors norm
	for i, weight := range s.weight {
		filtered, between := filterGain*s.load[i], interpolationGain*t.h*s.defect[i]
		if s.Accuracy.Smooth {
			between = t.position[i].roughness()
		}
		errors.add((filtered*filtered + between*between) * weight * weight)
	}
	return max(1e-10, errors.value()/s.Accuracy.Local)
}
