package sim

import (
	"context"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/truss"
)

// An assembly that rings gently about a stable branch forgets that ringing: each
// mode decays at least at the rate μ = Υ/2 − Re √(Υ²/4 − k), for the lowest
// eigenvalue k of 𝒦. An error e made at some time is therefore at most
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
func (c *stretch) extend(p stretchPoint) bool {
	points := *c
	n := len(points)
	if n > 0 && !sameSigns(p.y, points[0].y) || n > 1 && points[n-1].softest < min(p.softest, points[n-2].softest) {
		return false
	}
	*c = append(points, p)
	return true
}

func sameSigns(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return (x < 0) == (y < 0) })
}

// stretchOf returns the start of a leg of a two-unit diagram.
func stretchOf(m *truss.Model, leg bifurcation.Leg) (c stretch) {
	for i := range leg.Points {
		p := &leg.Points[i]
		if !c.extend(stretchPoint{p.Delta, p.Y[:], max(0, m.At(p.Y, p.Delta).Hessian.Eigenvalues()[0])}) {
			break
		}
	}
	return c
}

// horizon returns the last time from which the given number of e-foldings of decay
// remain before the stretch ends, or 0 if there is none.
func (c stretch) horizon(foldings, damping float64, walls *system) float64 {
	for i := len(c) - 1; i > 0; i-- {
		k := min(c[i].softest, c[i-1].softest)
		mu := damping / 2
		if excess := mu*mu - k; excess > 0 {
			mu = k / (mu + math.Sqrt(excess))
		}
		gained := mu * (c[i].delta - c[i-1].delta) / walls.rate
		if gained >= foldings {
			return walls.time(c[i].delta) - foldings/mu
		}
		foldings -= gained
	}
	return 0
}

// shrinkage returns the most by which a height falls from y along the stretch.
func (c stretch) shrinkage(y []float64) float64 {
	most := 1.0
	for _, p := range c {
		for i, height := range p.y {
			if math.Abs(y[i]) > most*math.Abs(height) {
				most = math.Abs(y[i] / height)
			}
		}
	}
	return most
}

// holds reports whether heights that swing by reach lie in the stretch's well at delta.
func (c stretch) holds(y, reach []float64, delta, way float64) bool {
	k := slices.IndexFunc(c, func(p stretchPoint) bool { return way*(p.delta-delta) > 0 })
	if k < 1 {
		return false
	}
	a, b := c[k-1], c[k]
	share, chord := (delta-a.delta)/(b.delta-a.delta), 0.0
	for i := range y {
		chord = max(chord, math.Abs(b.y[i]-a.y[i]))
	}
	for i := range y {
		if math.Abs(y[i]-a.y[i]-share*(b.y[i]-a.y[i])) > reach[i]+chord/2 {
			return false
		}
	}
	return true
}

// shortcuts is what a motion knows of the ringing that it may skip.
type shortcuts struct {
	followAll     bool
	branches      []stretch // known beforehand; if nil, they are scouted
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
	if t >= m.drift.until && t >= m.noDriftBefore && !m.followAll && m.falling == 0 && m.walls.rate != 0 {
		if m.branches == nil {
			m.scout()
		}
		delta := m.delta()
		for _, c := range m.branches {
			if delta >= c[0].delta && delta < c[len(c)-1].delta && sameSigns(c[0].y, m.stepper.Y) && m.planDrift(c) {
				break
			}
		}
	}
	return t < m.drift.until
}

// foldings returns the decay that takes an error down to the tolerance, on heights that shrink by a factor.
func (m *Motion) foldings(err, shrinkage float64) float64 {
	return math.Log(forgetMargin * shrinkage * err / m.tolerance.Local)
}

// scout follows the present well to the end of the leg, or as far as it lasts, and plans a drift along it.
func (m *Motion) scout() {
	s := m.stepper
	left, decayTime := m.walls.until-s.T, 2/m.damping
	if left < scoutSteps*s.Next+decayTime*m.foldings(driftTolerance, 1) {
		m.noDriftBefore = m.walls.until
		return
	}
	m.noDriftBefore = s.T + max(decayTime/2, 4*s.Next) // too soon, nothing will have changed
	if _, linear := m.amplitude(); !linear {
		return
	}
	p, end := m.probe(), m.walls.delta(m.walls.until)
	if p.Descend(context.Background()) != nil { // a few Newton steps, since the ringing is linear
		return
	}
	var c stretch
	for len(c) < maxScouted && c.extend(stretchPoint{p.Delta, slices.Clone(p.Y), p.Softest()}) && p.Delta != end {
		if fold, err := p.Advance(end); fold || err != nil {
			break
		}
	}
	m.planDrift(c)
}

// planDrift starts a drift along a stretch, and reports whether one is safe and worth it.
func (m *Motion) planDrift(c stretch) bool {
	s := m.stepper
	worthwhile := s.T + driftSteps*s.Next // a shorter drift saves nothing
	shrinkage, end := c.shrinkage(s.Y), m.walls.time(c[len(c)-1].delta)
	horizon := func(tolerance float64) float64 {
		return c.horizon(m.foldings(tolerance, shrinkage), m.damping, &m.walls)
	}
	if horizon(driftTolerance) < worthwhile {
		m.noDriftBefore = max(m.noDriftBefore, end)
		return false
	}
	amplitude, linear := m.amplitude()
	if !linear || !c.holds(s.Y, m.reach, m.delta(), m.walls.rate) {
		return false
	}
	tolerance := max(amplitude, driftTolerance)
	until := horizon(tolerance)
	if until <= worthwhile {
		return false
	}
	m.drift, m.noDriftBefore = drift{until, (until - s.T) / driftSteps, tolerance}, end
	s.Next = m.drift.maxStep
	return true
}

// amplitude bounds how far the heights swing, relative to their size, and reports whether
// that is little enough to be linear and to stay well clear of zero.
func (m *Motion) amplitude() (largest float64, linear bool) {
	s, p := m.stepper, m.probe()
	if !p.Place(s.Y, m.delta()) {
		return 0, false
	}
	if m.reach == nil {
		m.reach = make([]float64, len(s.Y))
	}
	softening := p.Ringing(s.V, m.reach)
	for i, reach := range m.reach {
		largest = max(largest, reach/math.Abs(s.Y[i]))
	}
	return largest, softening < linearity && largest < 0.25
}
