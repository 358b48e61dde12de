package mechanism

import (
	"math"

	"snapscope/internal/numeric/float"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/simd"
	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// Control is a steady motion of the control: Δ = From + Rate·T.
type Control struct{ From, Rate float64 }

// Delta returns the control at a time.
func (c *Control) Delta(t float64) float64 { return c.From + c.Rate*t }

// Time returns when the control reaches delta.
func (c *Control) Time(delta float64) float64 { return (delta - c.From) / c.Rate }

// Forces is a mechanism as the integrator sees it: it finds the forces at all the stages of a
// step at once. One goroutine owns it.
type Forces struct {
	Control
	m       *Mechanism
	springs *sparse.Network
	units   batch
	deltas  ode.Row
	lookout *Lookout // nil unless a law needs one
	steep   bool     // a step has been tried where a unit is far stiffer than usual
}

// NewForces returns the forces under a control that stands at Δ0.
func (m *Mechanism) NewForces() *Forces {
	f := &Forces{Control: Control{From: m.Delta0}, m: m, springs: m.OwnSprings()}
	if m.kernel == nil {
		laws := make([]truss.ForceLaw, len(m.Units))
		for i, u := range m.Units {
			laws[i] = u.Law
		}
		f.units = newBatch(laws)
	}
	return f
}

// System returns the equations to integrate, which go with [Forces.Body].
func (f *Forces) System() ode.System {
	var system ode.System = f
	switch m := f.m; {
	case m.kernel != nil:
		return &trusses{Control: &f.Control, units: m.kernel}
	case m.LinkLaw != nil:
		system = newLinked(f)
	}
	if f.m.Bodies != nil {
		return newWithBodies(f, system)
	}
	return system
}

// Body returns the linear part of the equations of motion.
func (f *Forces) Body(damping float64) ode.Body {
	body := ode.Body{Springs: f.springs, Drag: f.m.Drag, Damping: damping, Origin: f.m.Middles}
	if !f.m.IdentityMass {
		body.Mass = f.m.Mass
	}
	return body
}

// Massless is [Forces.Body] for a motion without inertia, at a damping of 1. The forces then serve no other.
func (f *Forces) Massless() ode.Body {
	body := f.Body(1)
	body.Mass = make([]float64, len(f.m.Mass))
	if f.springs.Mutual != nil { // and so they are its own
		f.springs.Mutual = nil
	}
	return body
}

// Forces gives each unit's own force, as [Mechanism.Own] does.
func (f *Forces) Forces(t *ode.Row, y, g []ode.Row) {
	if last := ode.Stages - 1; f.deltas[0] != f.Delta(t[0]) || f.deltas[last] != f.Delta(t[last]) {
		for j, time := range t {
			f.deltas[j] = f.Delta(time)
		}
	}
	f.units.Forces(&f.deltas, y, g)
	if !f.m.pulled {
		return
	}
	for i := range g {
		if pull := f.m.Units[i].pull; pull != 0 {
			simd.AddScaled(&g[i], -pull, &f.deltas)
		}
	}
}

// Stiffness gives each unit's own stiffness.
func (f *Forces) Stiffness(_ *ode.Row, y, _ []ode.Row, stage int, k []float64) {
	for i := range k {
		k[i] = y[i][stage]
	}
	f.units.Stiffnesses(f.deltas[stage], k, k)
	for i := range k {
		if math.Abs(k[i]) > unbounded*f.m.Units[i].Stiffness {
			f.steep = true
		}
	}
}

// Pole returns the rig's [Mechanism.Diagnose] after a step beside a pole of a force, which the
// integrator would go through. It is cheap after any other step.
func (f *Forces) Pole(y []float64, delta float64) error {
	if !f.steep {
		return nil
	}
	f.steep = false
	return f.m.Diagnose(y, delta)
}

// linked is the forces of a mechanism whose links are not linear. The integrator's springs are
// their tangents, and the rest of each tension is added to the units' forces.
type linked struct {
	own                 *Forces
	links               batch
	x, sums             []ode.Row // by node
	stretches, tensions []ode.Row // by link
	y, stiffnesses      []float64
}

func newLinked(f *Forces) *linked {
	n, laws := len(f.m.Units), make([]truss.ForceLaw, len(f.springs.Links))
	for k := range laws {
		laws[k] = f.m.LinkLaw
	}
	return &linked{
		own: f, links: newBatch(laws), x: make([]ode.Row, n), sums: make([]ode.Row, n),
		stretches: make([]ode.Row, len(laws)), tensions: make([]ode.Row, len(laws)),
		y: make([]float64, n), stiffnesses: make([]float64, len(laws)),
	}
}

func (l *linked) Tune(t *ode.Row, y []ode.Row, stage int) {
	springs, delta := l.own.springs, l.own.Delta(t[stage])
	for i := range l.y {
		l.y[i] = y[i][stage]
	}
	springs.Stretches(l.y, delta, l.stiffnesses)
	l.links.Stiffnesses(delta, l.stiffnesses, l.stiffnesses)
	for k, stiffness := range l.stiffnesses {
		if float.IsFinite(stiffness) { // else the step fails, and the last tangent serves the next
			springs.Links[k].K = l.own.m.Springs.Links[k].K * stiffness
		}
	}
	springs.Restiffen()
}

func (l *linked) Forces(t *ode.Row, y, g []ode.Row) {
	l.own.Forces(t, y, g)
	springs, deltas := l.own.springs, &l.own.deltas
	x, sums := y, g
	if springs.Series {
		x, sums = l.x, l.sums
		clear(sums)
		copy(x, y)
		for i := 1; i < len(x); i++ {
			simd.Add(&x[i], &x[i-1])
		}
	}
	for k, link := range springs.Links {
		from := deltas
		if link.I != sparse.Ground {
			from = &x[link.I]
		}
		l.stretches[k] = x[link.J]
		simd.Subtract(&l.stretches[k], from)
	}
	l.links.Forces(deltas, l.stretches, l.tensions)
	for k, link := range springs.Links {
		var rest ode.Row
		simd.AddScaled(&rest, l.own.m.Springs.Links[k].K, &l.tensions[k])
		if link.I == sparse.Ground {
			simd.AddScaled(&rest, -link.K, &x[link.J])
		} else {
			simd.AddScaled(&rest, -link.K, &l.stretches[k])
			simd.Subtract(&sums[link.I], &rest)
		}
		simd.Add(&sums[link.J], &rest)
	}
	var beyond ode.Row
	for i := len(g) - 1; springs.Series && i >= 0; i-- {
		simd.Add(&beyond, &sums[i])
		simd.Add(&g[i], &beyond)
	}
}

func (l *linked) Stiffness(t *ode.Row, y, g []ode.Row, stage int, k []float64) {
	l.own.Stiffness(t, y, g, stage, k)
}
