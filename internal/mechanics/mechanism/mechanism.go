// Package mechanism holds the one type that all solvers work on: masses that are joined to the ground,
// to each other or to the grip by elements that each have a law. Its numbers are in the user's own
// units. Its scales stand in the solvers' tolerances, so that no answer depends on those units.
package mechanism

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/numeric/sparse"
	"snapscope/internal/numeric/survey"
	"snapscope/truss"
)

// Mechanism is a valid [truss.Rig], made ready to solve. Goroutines may share it once it has begun.
//
// A configuration lists its coordinates: first the y of each unit, and then the inner ones of each body in turn.
type Mechanism struct {
	Properties
	Units  []Unit
	Bodies []Body // the units that have inner coordinates

	// For each coordinate. An inner one has its middle at 0.
	Scales              []Scale
	Middles, Mass, Drag []float64

	// Springs holds the springs and grips, with K = K12·weight. Their law is LinkLaw, or else linear.
	Springs    *sparse.Network
	LinkLaw    truss.ForceLaw
	linkSurvey survey.Survey // nil if that law has no narrow feature

	Delta0, DeltaEnd float64
	Span             float64 // the scale of Δ
	RoundingScale    float64 // the same, but larger where the rounding of Δ asks for that
	Time             float64 // one over the frequency of the slowest unit

	dampingRate float64      // the least eigenvalue of the drags over the masses, or less
	pulled      bool         // some unit has a pull
	kernel      []truss.Unit // the units, if all are trusses between walls
}

// New returns the mechanism of a rig, or why that is not valid.
func New(ctx context.Context, r truss.Rig) (*Mechanism, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	m := &Mechanism{Units: make([]Unit, len(r.Units)), LinkLaw: r.LinkLaw, Delta0: r.Delta0, DeltaEnd: r.DeltaEnd}
	assembly, betweenWalls := r.Assembly()
	m.kernel = assembly.Units
	for i, given := range r.Units {
		u := &m.Units[i]
		*u = newUnit(i, given)
		if betweenWalls {
			u.scaleAsTruss(m.kernel[i])
		} else if err := u.scale(ctx, given, r.Delta0); err != nil {
			return nil, err
		}
	}
	for i := len(m.Units) - 1; r.Series && i > 0; i-- {
		m.Units[i-1].load += m.Units[i].load
	}
	m.Properties = newProperties(m, betweenWalls)
	m.join(links(r), r.Series)
	m.setScales()
	m.surveyLaws(r)
	return m, m.checkLinks()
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

// join lays out the coordinates and sets the springs, with what follows from those.
func (m *Mechanism) join(links []sparse.Link, series bool) {
	n := len(m.Units)
	pattern := sparse.Pattern{Links: links, Series: series && n > 1}
	m.layOut(&pattern)
	m.Springs = sparse.New(n, pattern)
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
	m.setStructure()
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
	if m.kernel != nil {
		part.kernel = Pick(m.kernel, members)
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
	for i, middle := range m.Middles[:len(m.Units)] {
		if (a[i] < middle) != (b[i] < middle) {
			return false
		}
	}
	return true
}

// Signs names the state at y. That of nil is empty.
func (m *Mechanism) Signs(y []float64) truss.Signs {
	heights := make([]float64, min(len(y), len(m.Units)))
	for i := range heights {
		heights[i] = m.Height(i, y[i])
	}
	return truss.SignsOf(heights)
}

// OwnSprings returns the springs for one goroutine to work with.
func (m *Mechanism) OwnSprings() *sparse.Network {
	if m.Springs.Series || m.LinkLaw != nil || m.Bodies != nil {
		return m.Springs.Clone()
	}
	return m.Springs
}
