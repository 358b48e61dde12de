package mechanism

import (
	"slices"

	"snapscope/internal/mechanics/element"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/simd"
	"snapscope/internal/numeric/sparse"
)

// Body is a unit that has inner coordinates. Its Hessian is the block of the springs with the same index.
type Body struct {
	element.Element
	Coordinates []int // that of its y, which is the unit's index, and then the inner ones
}

// Gather sets z to the body's own entries of x, and returns it. It reuses z, which may be nil.
func Gather[T any](b Body, x, z []T) []T {
	inner := b.Coordinates[1:] // which lie in a row
	return append(append(z[:0], x[b.Coordinates[0]]), x[inner[0]:][:len(inner)]...)
}

// layOut numbers the coordinates, and gives the pattern the blocks and the mutual masses of the bodies.
func (m *Mechanism) layOut(p *sparse.Pattern) {
	n := len(m.Units)
	numbers := make([]float64, 3*n)
	m.Middles, m.Mass, m.Drag = numbers[:n:n], numbers[n:2*n:2*n], numbers[2*n:]
	m.Scales, m.Bodies = make([]Scale, n), nil
	for i, u := range m.Units {
		m.Scales[i], m.Middles[i], m.Mass[i], m.Drag[i] = u.Scale, u.middle, u.pointMass, u.dampingFactor
		if u.element == nil {
			continue
		}
		b := m.addBody(i)
		p.Blocks = append(p.Blocks, sparse.Block{Nodes: b.Coordinates})
		if p.Series && i > 0 {
			p.Mutual = append(p.Mutual, m.mount(b)...)
		}
	}
}

// addBody gives a unit its inner coordinates.
func (m *Mechanism) addBody(unit int) Body {
	u := &m.Units[unit]
	b, layout := Body{Element: u.element, Coordinates: []int{unit}}, u.element.Layout()
	m.Mass[unit] += layout.Masses[0]
	m.Drag[unit] *= layout.Drags[0]
	for a := 1; a < len(layout.Masses); a++ {
		b.Coordinates = append(b.Coordinates, len(m.Scales))
		m.Scales = append(m.Scales, Scale{Width: layout.Width, Stiffness: u.Stiffness, Floor: usualFloor * layout.Width})
		m.Middles = append(m.Middles, 0)
		m.Mass = append(m.Mass, layout.Masses[a])
		m.Drag = append(m.Drag, u.dampingFactor*layout.Drags[a])
	}
	m.Bodies = append(m.Bodies, b)
	return b
}

// mount puts a body on the node before its own, and returns the mutual masses. They are those of its
// [element.Layout], with that node's speed for u, and the difference of the two nodes for y.
func (m *Mechanism) mount(b Body) (mutual []sparse.Link) {
	base, layout := b.Coordinates[0]-1, b.Layout()
	m.Mass[base] += layout.Whole - 2*layout.Moments[0] + layout.Masses[0]
	for a, i := range b.Coordinates {
		mutual = append(mutual, sparse.Link{I: base, J: i, K: layout.Moments[a]})
	}
	mutual[0].K -= layout.Masses[0]
	return mutual
}

// Inner returns the inner coordinates of a unit.
func (m *Mechanism) Inner(unit int) []int {
	if b, ok := m.BodyOf(unit); ok {
		return b.Coordinates[1:]
	}
	return nil
}

// BodyOf returns the body of a unit, if it has one.
func (m *Mechanism) BodyOf(unit int) (Body, bool) {
	k, found := slices.BinarySearchFunc(m.Bodies, unit, func(b Body, unit int) int { return b.Coordinates[0] - unit })
	if !found {
		return Body{}, false
	}
	return m.Bodies[k], true
}

// CoordinatesOf returns those of some units, in the order in which a [Mechanism.Part] of them has them.
func (m *Mechanism) CoordinatesOf(units []int) []int {
	all := slices.Clone(units)
	for _, unit := range units {
		all = append(all, m.Inner(unit)...)
	}
	return all
}

// Relax sets the inner coordinates of a configuration to those of least energy with each y held.
func (m *Mechanism) Relax(y []float64, delta float64) {
	for _, b := range m.Bodies {
		for a, z := range b.Relaxed(y[b.Coordinates[0]], delta) {
			y[b.Coordinates[a]] = z
		}
	}
}

// withBodies adds the forces of the bodies to those of the laws and the links.
type withBodies struct {
	ode.System
	own    *Forces
	stages []element.Stages
	deltas ode.Row
	z, g   []ode.Row
}

func newWithBodies(f *Forces, rest ode.System) *withBodies {
	s := &withBodies{System: rest, own: f}
	for k, b := range f.m.Bodies {
		s.stages = append(s.stages, b.NewStages(f.springs.Blocks[k].K))
		s.g = make([]ode.Row, max(len(s.g), len(b.Coordinates)))
	}
	return s
}

func (s *withBodies) Tune(t *ode.Row, y []ode.Row, stage int) {
	for j, time := range t {
		s.deltas[j] = s.own.Delta(time)
	}
	for k, b := range s.own.m.Bodies {
		s.z = Gather(b, y, s.z)
		s.stages[k].Tune(&s.deltas, s.z, stage)
	}
	if links, ok := s.System.(ode.Tuner); ok {
		links.Tune(t, y, stage)
	} else {
		s.own.springs.Restiffen()
	}
}

func (s *withBodies) Forces(t *ode.Row, y, g []ode.Row) {
	units := len(s.own.m.Units)
	s.System.Forces(t, y[:units], g[:units])
	for k, b := range s.own.m.Bodies {
		s.z = Gather(b, y, s.z)
		own := s.g[:len(s.z)]
		s.stages[k].Forces(&s.deltas, s.z, own)
		simd.Add(&g[b.Coordinates[0]], &own[0])
		copy(g[b.Coordinates[1]:], own[1:])
	}
}

func (s *withBodies) Stiffness(t *ode.Row, y, g []ode.Row, stage int, k []float64) {
	s.System.Stiffness(t, y, g, stage, k[:len(s.own.m.Units)])
}
