// Package mechanism holds the one type that all solvers work on: masses that are joined to the ground,
// to each other or to the grip by elements that each have a law. Its numbers are in the user's own
// units. Its scales stand in the solvers' tolerances, so that no answer depends on those units.
package mechanism

import (
	"context"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
	"snapscope/internal/numeric/survey"
	"snapscope/truss"
)

// Mechanism is a valid [truss.Rig], made ready to solve. Goroutines may share it once it has begun.
type Mechanism struct {
	Units []Unit
	// Trusses holds the same units if they are trusses between walls, joined by springs that pull.
	// The fast paths need that, and all the scales of length and of Δ are then 1.
	Trusses []truss.Unit
	// Springs holds the springs and grips, with K = K12·weight. Their law is LinkLaw, or else linear.
	Springs    *sparse.Network
	LinkLaw    truss.ForceLaw
	linkSurvey survey.Survey // nil if that law has no narrow feature

	Middles    []float64
	Mass, Drag []float64
	Even       bool // the units are side by side, and every mass and drag is 1
	Pulling    bool // the Hessian has no positive entry off its diagonal

	Delta0, DeltaEnd float64
	Span             float64 // the scale of Δ
	Grain            float64 // the same, but larger where the rounding of Δ asks for that
	Time             float64 // one over the frequency of the slowest unit
	fading           float64 // the least drag for a unit of mass, over all ways to move
	pulled           bool    // some unit has a pull
}

// Unit is an element that snaps, with its scales.
type Unit struct {
	Law       truss.ForceLaw
	Width     float64   // half its range
	Stiffness float64   // the usual size of ∂force/∂y
	Turns     []float64 // of its force at Δ0, rising
	Side      float64   // +1 if it starts above its middle, and −1 if below
	Start     float64   // from which it settles
	Index     int       // in the whole rig

	survey survey.Survey    // nil if its law has no narrow feature
	plain  *[2]survey.Place // a box without one, or nil
	load   float64          // on it and, in a series, on all beyond
	pull   float64          // that, and the linear grips likewise: the energy has the term −Δ·pull·y
}

// surveyWork is that of a unit's [truss.RigUnit.Shape], a few hundred forces.
const surveyWork = 32

// New returns the mechanism of a rig, or why that is not valid.
func New(ctx context.Context, r truss.Rig) (*Mechanism, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	n := len(r.Units)
	numbers := make([]float64, 3*n)
	m := &Mechanism{
		Units: make([]Unit, n), LinkLaw: r.LinkLaw, Delta0: r.Delta0, DeltaEnd: r.DeltaEnd,
		Middles: numbers[:n:n], Mass: numbers[n : 2*n : 2*n], Drag: numbers[2*n:],
	}
	if a, ok := r.Assembly(); ok {
		m.Trusses = a.Units
	}
	for i, u := range r.Units {
		if err := m.setUnit(i, u); err != nil {
			return nil, fmt.Errorf("unit %d: %w", i+1, err)
		}
		if m.Trusses != nil {
			continue
		}
		if err := effort.Spend(ctx, surveyWork); err != nil {
			return nil, err
		}
	}
	for i := n - 1; r.Series && i > 0; i-- {
		m.Units[i-1].load += m.Units[i].load
	}
	m.join(links(r), r.Series)
	m.setScales()
	m.surveyLaws(r)
	return m, m.checkLinks()
}

func (m *Mechanism) setUnit(i int, u truss.RigUnit) error {
	m.Mass[i] = u.Inertia()
	m.Drag[i] = u.Drag()
	own := &m.Units[i]
	*own = Unit{Law: u.Law, Width: (u.Range[1] - u.Range[0]) / 2, Side: 1, Start: u.Start, Index: i, load: u.Load}
	if m.Trusses != nil {
		own.Width = 1
		own.Stiffness = m.Trusses[i].Ks
		return nil
	}
	shape, err := u.Shape(m.Delta0)
	own.Stiffness = shape.Stiffness
	own.Turns = shape.Turns
	m.Middles[i] = shape.Middle
	return err
}

// links lists the springs and the grips that have any stiffness.
func links(r truss.Rig) []sparse.Link {
	all := make([]sparse.Link, 0, len(r.Springs))
	for _, s := range r.Springs {
		all = append(all, sparse.Link{I: s.Between[0], J: s.Between[1], K: r.K12 * s.Weight})
	}
	for i, u := range r.Units {
		if u.Grip != 0 {
			all = append(all, sparse.Link{I: sparse.Ground, J: i, K: r.K12 * u.Grip})
		}
	}
	return slices.DeleteFunc(all, func(l sparse.Link) bool { return l.K == 0 })
}

// join sets the springs, and what follows from them.
func (m *Mechanism) join(links []sparse.Link, series bool) {
	n := len(m.Units)
	series = series && n > 1
	if series {
		m.Springs = sparse.NewSeries(n, links)
	} else {
		m.Springs = sparse.NewNetwork(n, links)
	}
	if len(links) == 0 {
		m.LinkLaw = nil
	}
	pulls := make([]float64, n)
	if m.LinkLaw == nil {
		m.Springs.AddTensions(gripStiffnesses(links), pulls)
	}
	for i := range m.Units {
		u := &m.Units[i]
		u.pull = u.load + pulls[i]
		m.pulled = m.pulled || u.pull != 0
	}
	uneven := func(x float64) bool { return x != 1 }
	m.Even = !series && !slices.ContainsFunc(m.Mass, uneven) && !slices.ContainsFunc(m.Drag, uneven)
	m.Pulling = !series && m.LinkLaw == nil && !slices.ContainsFunc(links, func(l sparse.Link) bool { return l.K < 0 })
}

func gripStiffnesses(links []sparse.Link) []float64 {
	k := make([]float64, len(links))
	for at, l := range links {
		if l.I == sparse.Ground {
			k[at] = l.K
		}
	}
	return k
}

// Part returns some units that are side by side, with the given links between them. They keep
// the scales of the whole.
func (m *Mechanism) Part(members []int, links []sparse.Link) *Mechanism {
	part := *m
	part.Units = Pick(m.Units, members)
	part.Middles = Pick(m.Middles, members)
	part.Mass = Pick(m.Mass, members)
	part.Drag = Pick(m.Drag, members)
	if m.Trusses != nil {
		part.Trusses = Pick(m.Trusses, members)
	}
	part.join(links, false)
	return &part
}

// Pick returns the items at the given indices.
func Pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = all[i]
	}
	return picked
}

// Begin names the sides of the middles on which the units rest at Δ0.
func (m *Mechanism) Begin(y []float64) {
	for i := range m.Units {
		m.Units[i].Side = math.Copysign(1, y[i]-m.Middles[i])
	}
}

// Height returns how far a unit at y is from its middle. That is positive on the side where it began.
func (m *Mechanism) Height(unit int, y float64) float64 {
	return m.Units[unit].Side * (y - m.Middles[unit])
}

// Down reports whether a unit at y has passed its middle.
func (m *Mechanism) Down(unit int, y float64) bool { return m.Height(unit, y) < 0 }

// SameSides reports whether each unit is on one side of its middle at both a and b.
func (m *Mechanism) SameSides(a, b []float64) bool {
	for i, middle := range m.Middles {
		if (a[i] < middle) != (b[i] < middle) {
			return false
		}
	}
	return true
}

// Signs names the state at y. That of nil is empty.
func (m *Mechanism) Signs(y []float64) truss.Signs {
	heights := make([]float64, len(y))
	for i := range y {
		heights[i] = m.Height(i, y[i])
	}
	return truss.SignsOf(heights)
}

// OwnSprings returns the springs for one goroutine to work with.
func (m *Mechanism) OwnSprings() *sparse.Network {
	if m.Springs.Series || m.LinkLaw != nil {
		return m.Springs.Clone()
	}
	return m.Springs
}

// Body returns the linear part of the equations of motion, for the integrator.
func (f *Forces) Body(damping float64) ode.Body {
	body := ode.Body{Springs: f.springs, Drag: f.m.Drag, Damping: damping, Origin: f.m.Middles}
	if !f.m.Even {
		body.Mass = f.m.Mass
	}
	return body
}
