package ode

import (
	"math"

	"snapscope/internal/numeric/sparse"
)

const (
	// maxIterations is twice what a step of the usual length needs.
	maxIterations = 14
	// slowestContraction is the ratio of two changes from which a shorter step is cheaper.
	slowestContraction = 0.8
	// multiplierLag is the number of iterations in which a change may grow, in a system with blocks. Those
	// iterate on multipliers of their own, whose errors reach y only later.
	multiplierLag = 2
	// roundingNoise is a change that is rounding if it no longer shrinks. In a series of hundreds of units
	// that lies above the tightest tolerances, and shorter steps would gain nothing.
	roundingNoise = 1e-10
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
//	(D²·M + D·C)·Z − D·1·M·v0 + g(y0 + Z) + K·(y0 + Z) = 0.
//
// In the eigenbasis of D, W = T⁻¹·Z, a Newton step with the frozen stiffness k = ∂g/∂y is
// one linear solve per eigenvalue d:
//
//	(d²·M + d·C + k + K)·W = T⁻¹·(D·1·M·v0 − K·y0 − g) + k·W
type collocation struct {
	times   Row
	perMass Row // d²
	perDrag Row // damping·d
	push    Row // d·T⁻¹·1
	h, perH float64
	damping float64
	lag     int // 0, or multiplierLag

	y0, v0    []float64 // the stepper's state
	momentum  []float64 // M·v0
	pull      []float64 // K·y0
	weight    []float64 // the reciprocal size by which each coordinate's error is measured
	stiffness []float64
	y, lastY  []Row // stage positions, of this step and the last accepted one
	g         []Row // stage forces
	w         []Row // modal increments
	newton    *sparse.Shifted

	position, velocity []Curve
	defect, load       []float64 // of the error estimate
}

// solve iterates the collocation equations for a step of length h, and reports
// whether they converged.
func (s *Stepper) solve(h float64) bool {
	s.h, s.perH = h, 1/h
	stretch := 0.0
	if h <= 2*maxGrowth*s.lastH {
		stretch = h / s.lastH
	}
	predict(&s.collocation, radau, s.T, stretch)
	if s.tuner != nil {
		s.tuner.Tune(&s.times, s.y, Stages/2)
		s.setPull()
	}

	tolerance := s.Accuracy.Iteration
	previous := 0.0
	for n := range maxIterations {
		s.system.Forces(&s.times, s.y, s.g)
		if n == 0 {
			s.system.Stiffness(&s.times, s.y, s.g, Stages/2, s.stiffness)
			s.newton.Set(s.stiffness, &s.perMass, &s.perDrag)
		}
		load(&s.collocation, radau)
		s.newton.Solve(s.w)
		sum, largest := moveStages(&s.collocation, radau)
		change := norm{sum, largest}.value(len(s.y)) * perRootStages
		if change <= tolerance {
			return true
		}
		if n > 0 {
			contraction := change / previous
			if !(contraction < slowestContraction) && (n > s.lag || !(change < 1)) {
				return change < roundingNoise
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

var perRootStages = 1 / math.Sqrt(Stages)

// prepare sets what all trials of a step share. It takes its sizes from accepted values only,
// so a wild iterate cannot excuse itself.
func (s *Stepper) prepare() {
	for i, y := range s.Y {
		size, origin := s.Accuracy.Floor[i], s.body.Origin[i]
		for _, y := range [...]float64{y - origin, s.lastY[i][Stages/2] - origin} {
			if math.Abs(y) > size {
				size = math.Abs(y)
			}
		}
		s.weight[i] = 1 / size
	}
	s.setPull()
	if !s.unitMasses {
		s.body.Springs.Momentum(s.body.Mass, s.V, s.momentum)
	}
}

func (s *Stepper) setPull() {
	clear(s.pull)
	s.body.Springs.AddForces(s.Y, s.pull)
}

// norm gathers the squared errors of the coordinates. It is their sum for two, and for
// more the largest, or twice the mean: one snapping unit among many must not be averaged away.
type norm struct{ sum, largest float64 }

func (n *norm) add(square float64) {
	n.sum += square
	if square > n.largest {
		n.largest = square
	}
}

func (n norm) value(count int) float64 {
	if count <= 2 {
		return math.Sqrt(n.sum)
	}
	return math.Sqrt(max(n.largest, 2*n.sum/float64(count)))
}

// estimate builds the trial step's curves and returns its error over the
// tolerance. The error comes from the curves' defect at the start of the step,
// the one end at which they do not collocate, filtered through the real mode's
// Newton matrix so that stiff components do not inflate it.
func (s *Stepper) estimate() float64 {
	setCurves(&s.collocation, radau)
	slope := Stages * s.perH
	eigenvalue := radau.values[realMode] * s.perH
	for i, v0 := range s.V {
		s.defect[i] = slope*(s.position[i][1]-s.Y[i]) - v0
		s.load[i] = slope*(s.velocity[i][1]-v0) - s.acceleration[i] + eigenvalue*s.defect[i]
	}
	if !s.unitMasses {
		s.body.Springs.Momentum(s.body.Mass, s.load, s.load)
	}
	for i, drag := range s.body.Drag {
		s.load[i] += s.damping * drag * s.defect[i]
	}
	s.newton.SolveReal(s.load)
	var errors norm
	for i, weight := range s.weight {
		filtered := filterGain * s.load[i]
		between := interpolationGain * s.h * s.defect[i]
		if s.Accuracy.Smooth {
			between = s.position[i].roughness()
		}
		errors.add((filtered*filtered + between*between) * weight * weight)
	}
	return max(1e-10, errors.value(len(s.Y))/s.Accuracy.Local)
}

// followed is the number of e-foldings of growth that a step gets right to a millionth.
const followed = 4

// endsUnstable reports whether a disturbance at the end of the trial step grows by more than that in a
// step's length. The Newton matrix for that rate is then not positive definite.
func (s *Stepper) endsUnstable() bool {
	const end = Stages - 1
	if s.tuner != nil {
		s.tuner.Tune(&s.times, s.y, end)
	}
	s.system.Stiffness(&s.times, s.y, s.g, end, s.stiffness)
	rate := followed * s.perH
	s.perMass[realMode] = rate * rate
	s.perDrag[realMode] = rate * s.damping
	s.newton.Set(s.stiffness, &s.perMass, &s.perDrag)
	return !s.newton.RealDefinite()
}
