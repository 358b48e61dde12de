package sim

import (
	"math"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
)

// heightMargin is the accuracy of the heights at the end of a drive, in widths, over that of a snap point.
const heightMargin = 10

// The integrator's tolerances. They were tuned on random releases against runs at 1e-11,
// to be the loosest that keep snap points well within their accuracy.
const (
	localTolerance     = 3e-7
	iterationTolerance = 5e-9
	// These serve laws that are themselves approximations, and keep an arch within a tenth of its accuracy.
	// A looser iteration would set it ringing along its length.
	approximateLocal, approximateIteration = 3e-4, 5e-6
	// fallingGain tightens both while a unit falls to its minimum. That is where two
	// small velocities cancel, so it is the event most sensitive to errors.
	fallingGain = 0.3
	// driveGain tightens both for a drive, whose heights depend on the phase of any ringing.
	driveGain = 0.1
	// kinkGain tightens the local one for laws that may have kinks. The end of a step across a kink
	// is no better than its middle, where that of any other step is some hundred times better.
	kinkGain = 0.01
	// briskRate is the rate, times 1 + Υ and over the softest unit's stiffness, at which
	// they apply. An error in time shifts Δ in proportion to the rate, so they tighten
	// above it, and below it loosen if damping soon forgets the error.
	briskRate = 5e-4
	// The bounds of that factor. Past either one, other errors rule.
	tightestForRate, loosestForRate = 0.05, 4
	// shortMemory is the phase of the fastest mode, in radians, over which errors
	// may add up at the full tolerance. Light damping remembers them for longer.
	shortMemory = 60.0
	// tightestForMemory stops that tightening where the ringing left to resolve is too
	// small to shift a snap.
	tightestForMemory = 0.02
	// unguarded is a step, in the time that a unit takes to swing or to creep, that cannot outrun an instability.
	unguarded = 1
	// leastTolerance stands clear of rounding.
	leastTolerance = 1e-12
)

// scales holds what a mechanism's tolerances depend on. Squared frequencies are in its own time.
type scales struct {
	softest, stiffest float64   // the squared frequencies of its units
	spring            float64   // the largest that a link or a series passes on
	drag              float64   // the most, for a unit of mass
	floor             []float64 // the least size that each coordinate's errors are measured by
	work              int       // of a step, in lone units
}

func newScales(m *mechanism.Mechanism) scales {
	// A unit's part of a step takes as long as about 25 multiplications of each factorisation.
	s := scales{work: len(m.Scales) + m.Springs.Work()/25, floor: make([]float64, len(m.Scales))}
	s.softest, s.stiffest = m.Frequencies()
	for i, scale := range m.Scales {
		s.floor[i] = scale.Floor
	}
	for _, u := range m.Units {
		s.drag = max(s.drag, u.Drag/u.Mass)
	}
	for k, l := range m.Springs.Links {
		s.spring = max(s.spring, m.LinkStiffness(k)/m.Units[l.J].Mass)
		if l.I != sparse.Ground {
			s.spring = max(s.spring, m.LinkStiffness(k)/m.Units[l.I].Mass)
		}
	}
	if m.Springs.Series {
		s.spring = max(s.spring, s.stiffest)
	}
	if !m.Dimensionless {
		s.stiffest = max(s.stiffest, s.spring)
	}
	square := m.Time * m.Time
	s.softest *= square
	s.stiffest *= square
	s.spring *= square
	return s
}

// approximate reports whether the laws are less accurate than the usual tolerances.
func (s *AssemblySolver) approximate() bool { return s.mechanism.Accuracy > mechanism.FullAccuracy }

// tolerance is the accuracy for the present speed of the walls.
type tolerance struct {
	ode.Accuracy
	gain  float64 // scales it
	glide float64 // for an error that is made once, and not in every step
}

func (t *tolerance) set(s *AssemblySolver, damping, rate float64) {
	m := s.mechanism
	rate *= m.Time / m.Span
	dampingRate := m.DampingRate(damping) * m.Time
	damping *= s.drag * m.Time
	forRate := math.Sqrt(briskRate * s.softest / (rate * (1 + damping)))
	forRate = min(max(forRate, tightestForRate), max(damping, 1), loosestForRate)
	// An error lasts until it is damped, or until the walls have covered the usual way to a fold.
	forMemory := min(1, shortMemory/(math.Sqrt(s.stiffest)*min(2/dampingRate, 0.3/rate)))
	local, iteration, least := localTolerance, iterationTolerance, t.least(m)
	if s.approximate() {
		local, iteration = approximateLocal, approximateIteration
	}
	t.Local = max(t.gain*local*forRate*max(forMemory, tightestForMemory), least)
	t.Iteration = max(t.gain*max(iteration*forRate*forMemory, leastTolerance), least/30)
	if !m.Smooth {
		t.Local = max(kinkGain*t.Local, least)
	}
	// Springs that only pull let a smooth well end in nothing but a fold, which the errors show.
	if !m.ZMatrix || !m.Smooth {
		t.Guarded = unguarded * m.Time * (1 + damping)
	}
	t.Floor = s.floor
	t.glide = max(t.gain*localTolerance*forRate, leastTolerance)
}

// least returns the tolerance that stands clear of rounding. That grows with the length of a series, whose last
// mass travels the way of all units. It still falls with the gain, so that a repeat is never the same run.
func (t *tolerance) least(m *mechanism.Mechanism) float64 {
	if !m.Springs.Series {
		return leastTolerance
	}
	return leastTolerance * max(1, 2*float64(len(m.Units))*math.Pow(min(t.gain, 1), 0.25))
}

// allowance returns how many budgets of steps a run may take. A check may take more than
// the run that it checks.
func (t *tolerance) allowance() int {
	if t.gain <= checkGain {
		return 4
	}
	return 1
}
