package sim

import (
	"math"

	"snapscope/internal/ode"
	"snapscope/truss"
)

// The integrator's tolerances, for snap points within 1e-6 in Δ.
const (
	localTolerance     = 3e-7
	iterationTolerance = 5e-9
	// fallingGain tightens both while a unit falls to its minimum. That is where two
	// small velocities cancel, so it is the event most sensitive to errors.
	fallingGain = 0.3
	// briskRate is the rate, times 1 + Υ and over the softer unit's stiffness, at which
	// they apply. An error in time shifts Δ in proportion to the rate, so they tighten
	// above it, and below it loosen if damping soon forgets the error.
	briskRate = 5e-4
	// shortMemory is the phase of the fastest mode, in radians, over which errors
	// may add up at the full tolerance. Light damping remembers them for longer.
	shortMemory = 60.0
	// leastRecall stops that tightening where the ringing left to resolve is too
	// small to shift a snap.
	leastRecall = 0.02
)

func accuracyFor(m *truss.Model, damping, rate float64) ode.Accuracy {
	slack := min(max(damping, 1), 4)
	pace := min(max(math.Sqrt(briskRate*min(1, m.Units[1].Ks)/(rate*(1+damping))), 0.05), slack)
	frequency := math.Sqrt(max(1, m.Units[1].Ks))
	recall := min(1, shortMemory/(frequency*min(2/damping, 0.3/rate)))
	a := ode.Accuracy{
		Local:     localTolerance * pace * max(recall, leastRecall),
		Iteration: max(iterationTolerance*pace*recall, 1e-12),
	}
	for i, u := range m.Units {
		// A nearly perfect unit snaps by the sign of a tiny offset, which must be resolved.
		a.Floor[i] = min(0.1, -u.Alpha*u.Kt/(u.Ks+u.Kt))
	}
	return a
}
