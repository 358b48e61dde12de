package mechanism

import (
	"slices"

	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// Own returns the derivatives of a unit's energy, with the pull of the loads and of linear grips.
// The rest of the gradient is that of the bodies, and of the springs with the ground at 0 or of [Mechanism.Link].
func (m *Mechanism) Own(unit int, y, delta float64) truss.Derivatives {
	u := &m.Units[unit]
	d := u.Law.Derivatives(y, delta)
	d.Y -= delta * u.pull
	d.YD -= u.pull
	return d
}

// SetOwn sets own to the [Mechanism.Own] of every unit, without a copy of each.
func (m *Mechanism) SetOwn(own []truss.Derivatives, y []float64, delta float64) {
	for i := range m.Units {
		own[i] = m.Units[i].Law.Derivatives(y[i], delta)
	}
	for i := 0; m.pulled && i < len(m.Units); i++ {
		own[i].Y -= delta * m.Units[i].pull
		own[i].YD -= m.Units[i].pull
	}
}

// Link returns the derivatives of the energy of a link that is not linear, at a fixed stretch.
func (m *Mechanism) Link(link int, stretch, delta float64) truss.Derivatives {
	k := m.Springs.Links[link].K
	d := m.LinkLaw.Derivatives(stretch, delta)
	return truss.Derivatives{Y: k * d.Y, YY: k * d.YY, YYY: k * d.YYY, YD: k * d.YD, YYD: k * d.YYD}
}

// ControlInLaws reports whether the law of any unit depends on the control, at y and Δ0.
func (m *Mechanism) ControlInLaws(y []float64) bool {
	for i, u := range m.Units {
		if d := u.Law.Derivatives(y[i], m.Delta0); d.YD != 0 || d.YYD != 0 {
			return true
		}
	}
	return slices.ContainsFunc(m.Bodies, func(b Body) bool { return b.Reaction(Gather(b, y, nil), m.Delta0) != 0 })
}

// Gauge measures a mechanism. One goroutine owns it.
type Gauge struct {
	m                   *Mechanism
	springs             *sparse.Network
	stretches, momentum []float64
	z                   []float64 // of one body
}

// NewGauge returns a gauge of the mechanism.
func (m *Mechanism) NewGauge() *Gauge {
	return &Gauge{m, m.OwnSprings(), make([]float64, len(m.Springs.Links)), make([]float64, len(m.Mass)), nil}
}

// Energy returns 𝒰.
func (g *Gauge) Energy(y []float64, delta float64) (energy float64) {
	m := g.m
	for i, u := range m.Units {
		energy += u.Law.Energy(y[i], delta) - delta*u.load*y[i]
	}
	for _, b := range m.Bodies {
		g.z = Gather(b, y, g.z)
		energy += b.Energy(g.z, delta)
	}
	g.springs.Stretches(y, delta, g.stretches)
	for k, stretch := range g.stretches {
		own := stretch * stretch / 2
		if m.LinkLaw != nil {
			own = m.LinkLaw.Energy(stretch, delta)
		}
		energy += m.Springs.Links[k].K * own
	}
	return energy
}

// Force returns F = ∂𝒰/∂Δ.
func (g *Gauge) Force(y []float64, delta float64) (force float64) {
	m := g.m
	for i, u := range m.Units {
		force += u.Law.Reaction(y[i], delta) - u.load*y[i]
	}
	for _, b := range m.Bodies {
		g.z = Gather(b, y, g.z)
		force += b.Reaction(g.z, delta)
	}
	g.springs.Stretches(y, delta, g.stretches)
	for k, l := range m.Springs.Links {
		tension := g.stretches[k]
		if m.LinkLaw != nil {
			force += l.K * m.LinkLaw.Reaction(g.stretches[k], delta)
			tension = m.LinkLaw.Derivatives(g.stretches[k], delta).Y
		}
		if l.I == sparse.Ground {
			force -= l.K * tension
		}
	}
	return force
}

// Dissipation returns v·C·v at a damping of 1.
func (g *Gauge) Dissipation(v []float64) (power float64) {
	for i, drag := range g.m.Drag {
		power += drag * v[i] * v[i]
	}
	return power
}

// Kinetic returns the energy of the velocities v.
func (g *Gauge) Kinetic(v []float64) (energy float64) {
	g.springs.Momentum(g.m.Mass, v, g.momentum)
	for i, p := range g.momentum {
		energy += p * v[i] / 2
	}
	return energy
}
