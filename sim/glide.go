package sim

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/numeric/ode"
)

// Light damping does not forget a ringing, so it cannot be skipped. But a small one can glide: it
// is taken off the state, the slow motion that is left is integrated in long steps, and it is put
// back with the phase and amplitude that it has by then. All the glides of a motion share one
// tolerance, of which each may spend half of what is left. Only trusses with equal masses glide.
const (
	// maxGliding is the most units whose modes cost less than the steps that they save.
	maxGliding = 8
	// glideEvery is the number of steps between tries, and the fewest that a glide must be likely to save.
	glideEvery = 48
	// glideWay is the way in Δ that those steps must not cover, since a fold is rarely farther.
	glideWay = 0.2
	// glideAmplitude is a ringing, as a share of the heights, that is never linear enough.
	glideAmplitude = 3e-3
	// A glide ends after this many steps, or after this many of them have gone too far.
	glideSteps, glideRetreats = 100, 3
	// slopeStep is the change in Δ over which the well's slope is differenced.
	slopeStep = 1e-5
)

// glider is what a motion needs in order to glide.
type glider struct {
	ringing, saved *ringing
	slow, stage    ode.State // at the end of the last step that held, and within a step
	spent          float64   // the share of the tolerance, as of the time below
	spentAt        float64
}

// glide tries to glide, and reports whether it got anywhere.
func (m *Motion) glide() bool {
	s := m.stepper
	saving := glideEvery * s.Next
	if own := m.solver.mechanism; !own.Adiabatic || !own.IdentityMass {
		return false
	}
	if s.Attempts < m.nextGlide || m.followAll || m.falling > 0 || len(s.Y) > maxGliding || m.walls.Rate == 0 ||
		saving > m.until-s.T || saving*math.Abs(m.walls.Rate) > glideWay || saving*m.damping > 4 {
		return false
	}
	defer func() { m.nextGlide = s.Attempts + glideEvery }()
	if amplitude, linear := m.amplitude(); !linear || amplitude > glideAmplitude {
		return false
	}
	if m.glider == nil {
		m.glider = &glider{ringing: m.newRinging(), saved: m.newRinging(), slow: s.Clone(), stage: s.Clone()}
	}
	g, began := m.glider, s.T
	g.spent *= math.Exp(-m.damping * (m.elapsed + s.T - g.spentAt) / 2)
	g.spentAt = m.elapsed + s.T
	allowed := m.tolerance.glide * (1 - g.spent) / 2
	unsure, ok := m.slowState(&g.slow)
	if !ok || !g.ringing.take(&s.State, &g.slow) || !(unsure+g.ringing.error(s.Y, m.solver.floor) < allowed) {
		return false
	}
	short := s.Next
	m.carry(allowed - unsure)
	g.spent += (unsure + g.ringing.error(g.slow.Y, m.solver.floor)) / m.tolerance.glide
	g.spentAt = m.elapsed + g.slow.T
	g.ringing.addTo(&g.slow)
	s.Set(g.slow)
	s.Next = short
	return s.T > began
}

// carry integrates the slow motion for as long as the ringing's error stays within bounds.
func (m *Motion) carry(allowed float64) {
	s, g, limit := m.stepper, m.glider, m.until
	s.Accuracy = ode.Accuracy{Local: m.tolerance.glide, Iteration: m.tolerance.Iteration, Floor: m.solver.floor}
	s.Set(g.slow)
	s.Next = max(glideEvery*s.Next, 0.02/math.Abs(m.walls.Rate))
	for n, retreats := 0, 0; n < glideSteps && retreats < glideRetreats && s.T < limit; n++ {
		g.saved.copyFrom(g.ringing)
		if s.Step(limit) == nil && m.solver.mechanism.SameSides(s.Y, g.slow.Y) && g.ringing.follow(s, &g.stage) &&
			g.ringing.error(s.Y, m.solver.floor) < allowed {
			g.slow.Copy(s.State)
			continue
		}
		g.ringing.copyFrom(g.saved)
		s.Next = (s.T - g.slow.T) / 3
		s.Set(g.slow)
		retreats++
	}
}

// slowState finds the motion that follows the present well without ringing. With the well at Y(Δ), it
// lags by 𝒦⁻¹·(Υ·rate·Y′ + rate²·Y″). It also estimates its relative error, which is that lag again,
// times the share by which the well changes in a radian or is held back by damping.
func (m *Motion) slowState(slow *ode.State) (unsure float64, ok bool) {
	p, rate := m.probe(), m.walls.Rate
	slow.Copy(m.stepper.State)
	ahead := m.glider.stage.V
	p.Place(slow.Y, m.delta()+slopeStep)
	if p.Descend(context.Background()) != nil { // a few Newton steps, since the ringing is linear
		return 0, false
	}
	copy(ahead, p.Slope())
	p.Place(slow.Y, m.delta())
	if p.Descend(context.Background()) != nil {
		return 0, false
	}
	copy(slow.V, p.Slope())
	change := floats.Distance(ahead, slow.V, math.Inf(1)) / slopeStep / floats.Norm(slow.V, math.Inf(1))
	lag := ahead
	for i, slope := range slow.V {
		lag[i] = rate * (m.damping*slope + rate*(ahead[i]-slope)/slopeStep)
	}
	p.Solve(lag)
	floats.SubTo(slow.Y, p.Y, lag)
	floats.Scale(rate, slow.V)
	softest := p.Softest()
	share := 3*math.Abs(rate)*change*(1/math.Sqrt(softest)+m.damping/softest) + change*slopeStep
	for i, y := range slow.Y {
		unsure = max(unsure, share*math.Abs(lag[i]/y))
	}
	return unsure, true
}
