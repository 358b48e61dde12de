package sim

import (
	"math"

	"snapscope/internal/numeric/ode"
)

// What results are good to.
const (
	snapAccuracy   = 1e-6 // in Δ
	heightAccuracy = 1e-5 // at the end of a drive
)

// The integrator's tolerances. They were tuned on random releases against runs at 1e-11,
// to be the loosest that keep snap points well within their accuracy.
const (
	localTolerance     = 3e-7
	iterationTolerance = 5e-9
	// fallingGain tightens both while a unit falls to its minimum. That is where two
	// small velocities cancel, so it is the event most sensitive to errors.
	fallingGain = 0.3
	// driveGain tightens both for a drive, whose heights depend on the phase of any ringing.
	driveGain = 0.1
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
	// leastTolerance stands clear of rounding.
	leastTolerance = 1e-12
)

// tolerance is the accuracy for the present speed of the walls.
type tolerance struct {
	ode.Accuracy
	gain  float64 // scales it
	glide float64 // for an error that is made once, and not in every step
}

func (t *tolerance) set(s *AssemblySolver, damping, rate float64) {
	forRate := math.Sqrt(briskRate * s.softest / (rate * (1 + damping)))
	forRate = min(max(forRate, tightestForRate), max(damping, 1), loosestForRate)
	// An error lasts until it is damped, or until the walls have covered the usual way to a fold.
	forMemory := min(1, shortMemory/(math.Sqrt(s.stiffest)*min(2/damping, 0.3/rate)))
	t.Local = max(t.gain*localTolerance*forRate*max(forMemory, tightestForMemory), leastTolerance)
	t.Iteration = max(t.gain*max(iterationTolerance*forRate*forMemory, leastTolerance), leastTolerance/30)
	t.Floor, t.glide = s.floor, max(t.gain*localTolerance*forRate, leastTolerance)
}

// allowance returns how many budgets of steps a run may take. A check may take more than
// the run that it checks.
func (t *tolerance) allowance() int {
	if t.gain <= checkGain {
		return 4
	}
	return 1
}
