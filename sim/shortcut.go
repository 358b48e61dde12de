package sim

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
)

// An assembly that rings gently about a stable branch forgets that ringing: each
// mode decays at least at a rate μ, which for equal masses is Υ/2 − Re √(Υ²/4 − k) with
// the lowest eigenvalue k of 𝒦. An error e made at some time is therefore at most
// e·exp(−∫μ dT) when the branch or the leg ends. Up to the last moment at which this
// bound is below the tolerance, the integrator may step over the ringing instead of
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
	// scoutSteps is the number of steps that must be left in a leg to pay for scouting its branch.
	scoutSteps = 60
	// longRinging is the phase, in radians, for which a unit must ring to pay for that too.
	longRinging = 80
	// maxScouted bounds a scouted stretch, which needs about twenty points.
	maxScouted = 200
)

// stretch is a piece of stable branch, in the order in which the walls pass it, on which no
// mass changes sign. It also ends where 𝒦 is softest, since a near miss of a fold sets the
// assembly ringing anew.
type stretch []stretchPoint

type stretchPoint struct {
	delta   float64
	y       []float64
	softest float64 // at most the lowest eigenvalue of 𝒦
}

// extend adds the next point of the branch, unless the stretch ends before it.
func (c *stretch) extend(m *mechanism.Mechanism, p stretchPoint) bool {
	points := *c
	n := len(points)
	if n > 0 && !m.SameSides(p.y, points[0].y) || n > 1 && points[n-1].softest < min(p.softest, points[n-2].softest) {
		return false
	}
	*c = append(points, p)
	return true
}

// horizon returns the last time from which the given number of e-foldings of decay
// remain before the stretch ends, or 0 if there is none.
func (c stretch) horizon(m *Motion, foldings float64) float64 {
	walls := m.walls
	for i := len(c) - 1; i > 0; i-- {
		mu := m.solver.mechanism.Decay(m.damping, min(c[i].softest, c[i-1].softest))
		gained := mu * (c[i].delta - c[i-1].delta) / walls.Rate
		if gained >= foldings {
			return walls.Time(c[i].delta) - foldings/mu
		}
		foldings -= gained
	}
	return 0
}

// shrinkage returns the most by which a height falls from y along the stretch.
func (c stretch) shrinkage(y, middles []float64) float64 {
	most := 1.0
	for _, p := range c {
		for i, middle := range middles {
			if now, then := math.Abs(y[i]-middle), math.Abs(p.y[i]-middle); now > most*then {
				most = now / then
			}
		}
	}
	return most
}

// shortcuts is what a motion knows of the ringing that it may skip.
type shortcuts struct {
	followAll     bool
	drift         drift
	noDriftBefore float64
	reach         []float64 // of each height's ringing
	glider        *glider
	nextGlide     int // in steps
}

// drift is a time span that may be crossed at a loose tolerance.
type drift struct {
	until, maxStep, tolerance float64
}

// drifting reports whether the next step may skip the ringing.
func (m *Motion) drifting() bool {
	t := m.stepper.T
	if t >= m.drift.until && t >= m.noDriftBefore && !m.followAll && m.falling == 0 && m.walls.Rate != 0 {
		m.scout()
	}
	return t < m.drift.until
}

// foldings returns the decay that takes an error down to the tolerance, on heights that shrink by a factor.
func (m *Motion) foldings(err, shrinkage float64) float64 {
	return math.Log(forgetMargin * shrinkage * err / m.tolerance.Local)
}

// scout follows the present well to the end of the leg, or as far as it lasts, and plans a drift along it.
func (m *Motion) scout() {
	s, own := m.stepper, m.solver.mechanism
	left := m.until - s.T
	decayTime := 2 / own.DampingRate(m.damping)
	ringing := 2 / (m.damping * m.solver.drag) * math.Sqrt(m.solver.stiffest) / own.Time
	if ringing < longRinging || left < scoutSteps*s.Next+decayTime*m.foldings(driftTolerance, 1) {
		m.noDriftBefore = m.until
		return
	}
	m.noDriftBefore = s.T + max(decayTime/2, 4*s.Next) // too soon, nothing will have changed
	amplitude, linear := m.amplitude()
	if !linear {
		return
	}
	p, end := m.probe(), m.walls.Delta(m.until)
	if found, _ := p.Bottom(context.Background()); !found { // a few Newton steps, since the ringing is linear
		return
	}
	var c stretch
	for len(c) < maxScouted && c.extend(own, stretchPoint{p.Delta, slices.Clone(p.Y), p.Softest()}) && p.Delta != end {
		if fold, err := p.Advance(end); fold || err != nil {
			break
		}
	}
	m.planDrift(c, max(amplitude, driftTolerance))
}

// planDrift starts a drift along a stretch, if one at the given tolerance is safe and worth it.
func (m *Motion) planDrift(c stretch, tolerance float64) {
	s := m.stepper
	worthwhile := s.T + driftSteps*s.Next // a shorter drift saves nothing
	shrinkage := c.shrinkage(s.Y, m.solver.mechanism.Middles[:len(m.watchers)])
	end := m.walls.Time(c[len(c)-1].delta)
	if c.horizon(m, m.foldings(driftTolerance, shrinkage)) < worthwhile {
		m.noDriftBefore = max(m.noDriftBefore, end)
		return
	}
	if until := c.horizon(m, m.foldings(tolerance, shrinkage)); until > worthwhile {
		m.drift = drift{until, (until - s.T) / driftSteps, tolerance}
		m.noDriftBefore = end
		s.Next = m.drift.maxStep
	}
}

// amplitude bounds how far the heights swing, relative to their size, and reports whether
// that is little enough to be linear and to stay well clear of zero.
func (m *Motion) amplitude() (largest float64, linear bool) {
	s, p := m.stepper, m.probe()
	if !p.Place(s.Y, m.delta()) {
		return 0, false
	}
	m.reach, linear = p.Ringing(s.V, linearity, m.reach)
	for i, reach := range m.reach[:len(m.watchers)] {
		largest = max(largest, reach/math.Abs(m.solver.mechanism.Height(i, s.Y[i])))
	}
	return largest, linear && largest < linearity
}
