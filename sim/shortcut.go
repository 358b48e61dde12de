package sim

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/ode"
	"snapscope/truss"
)

// A truss that rings gently about a stable branch forgets that ringing: each
// mode decays at least at the rate μ = Υ/2 − Re √(Υ²/4 − k), for the lowest
// eigenvalue k of 𝒦. An error e made at some time is therefore at most
// e·exp(−∫μ dT) when the branch ends. Up to the last moment at which this bound
// is below the tolerance, the integrator may step over the ringing instead of
// following it. Without damping that moment never comes, and nothing is skipped.
const (
	// linearity is the largest relative change of stiffness over the ringing's
	// amplitude for which the linear decay rate is trusted.
	linearity = 0.25
	// forgetMargin covers the growth of a ringing whose frequency falls near the fold.
	forgetMargin = 10
	// driftTolerance is the least tolerance worth relaxing to.
	driftTolerance = 1e-4
	// driftSteps is the least number of steps in a drift; each one damps the ringing.
	driftSteps = 3
)

// calm is a stretch of stable branch on which no mass changes sign. It also ends
// where 𝒦 is softest, since a near miss of a fold sets the truss ringing anew.
type calm []calmPoint

type calmPoint struct {
	delta   float64
	y       [2]float64
	softest float64 // the lower eigenvalue of 𝒦
}

func newCalm(m *truss.Model, leg bifurcation.Leg) (c calm) {
	for _, p := range leg.Points {
		if truss.StateOf(p.Y) != truss.StateOf(leg.Points[0].Y) {
			break
		}
		softest := max(0, m.At(p.Y, p.Delta).Hessian.Eigenvalues()[0])
		if n := len(c); n > 1 && c[n-1].softest < min(softest, c[n-2].softest) {
			break
		}
		c = append(c, calmPoint{p.Delta, p.Y, softest})
	}
	return c
}

// lowest returns the least distance of each mass from zero.
func (c calm) lowest() [2]float64 {
	y := [2]float64{math.Inf(1), math.Inf(1)}
	for _, p := range c {
		y = [2]float64{min(y[0], math.Abs(p.y[0])), min(y[1], math.Abs(p.y[1]))}
	}
	return y
}

// horizon returns the last Δ from which the given number of e-foldings of decay
// remain before the stretch ends, or 0 if there is none.
func (c calm) horizon(foldings, damping, rate float64) float64 {
	for i := len(c) - 1; i > 0; i-- {
		k := min(c[i].softest, c[i-1].softest)
		mu := damping / 2
		if excess := mu*mu - k; excess > 0 {
			mu = k / (mu + math.Sqrt(excess))
		}
		gained := mu * (c[i].delta - c[i-1].delta) / rate
		if gained >= foldings {
			return c[i].delta - foldings*rate/mu
		}
		foldings -= gained
	}
	return 0
}

// amplitude bounds how far the heights stray from the stretch, relative to their
// size. It reports false
// unless the state is in this stretch's well and close enough to be linear.
func (c calm) amplitude(m *truss.Model, s ode.State, delta float64) (float64, bool) {
	k := slices.IndexFunc(c, func(p calmPoint) bool { return p.delta > delta })
	if k < 1 {
		return 0, false
	}
	local := m.At(s.Y, delta)
	h := local.Hessian
	if !h.Stable() {
		return 0, false
	}
	offset := h.Solve(local.Gradient)
	twiceEnergy := s.V[0]*s.V[0] + s.V[1]*s.V[1] + offset[0]*local.Gradient[0] + offset[1]*local.Gradient[1]
	a, b := c[k-1], c[k]
	share := (delta - a.delta) / (b.delta - a.delta)
	chord := math.Abs(b.y[0]-a.y[0]) + math.Abs(b.y[1]-a.y[1])

	largest, softening := 0.0, 0.0
	for i, compliance := range [2]float64{h.H22 / h.Det(), h.H11 / h.Det()} {
		reach := math.Sqrt(twiceEnergy * compliance)
		if math.Abs(s.Y[i]-a.y[i]-share*(b.y[i]-a.y[i])) > reach+chord/4 || 4*reach > math.Abs(s.Y[i]) {
			return 0, false
		}
		largest = max(largest, reach/math.Abs(s.Y[i]))
		softening += math.Abs(local.Units[i].YYY) * reach * compliance
	}
	return largest, softening < linearity
}

// drift is a time span that may be crossed at a loose tolerance.
type drift struct {
	until, maxStep, tolerance float64
}

// findDrift returns the drift that starts at the current state, if there is one.
func (r *run) findDrift() (drift, bool) {
	delta := r.system.delta(r.stepper.T)
	for _, c := range r.solver.calms {
		if delta < c[0].delta || delta >= c[len(c)-1].delta || truss.StateOf(c[0].y) != truss.StateOf(r.stepper.Y) {
			continue
		}
		// A drift shorter than a few steps saves nothing.
		worthwhile := r.stepper.T + driftSteps*r.stepper.Next
		// Errors are relative to heights that shrink on the way.
		end := c.lowest()
		margin := forgetMargin * max(1, math.Abs(r.stepper.Y[0]/end[0]), math.Abs(r.stepper.Y[1]/end[1]))
		horizon := func(tolerance float64) float64 {
			return r.system.time(c.horizon(math.Log(margin*tolerance/r.accuracy.Local), r.damping, r.system.rate))
		}
		if horizon(driftTolerance) < worthwhile {
			r.noDriftBefore = r.system.time(c[len(c)-1].delta)
			continue
		}
		if amplitude, ok := c.amplitude(&r.system.model, r.stepper.State, delta); ok {
			tolerance := max(amplitude, driftTolerance)
			if until := horizon(tolerance); until > worthwhile {
				r.noDriftBefore = r.system.time(c[len(c)-1].delta)
				return drift{until, (until - r.stepper.T) / driftSteps, tolerance}, true
			}
		}
	}
	return drift{}, false
}
