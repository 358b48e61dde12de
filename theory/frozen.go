package theory

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/tiling"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
)

// neighbour is a unit whose motion pulls on another, with about the stiffness by which it does.
type neighbour struct {
	unit      int
	stiffness float64
}

// neighbours lists those of each unit. In a series every unit pulls on every other.
func neighbours(m *mechanism.Mechanism) [][]neighbour {
	all := make([][]neighbour, len(m.Units))
	if m.Springs.Series {
		for i := range all {
			for j, u := range m.Units {
				if j != i {
					all[i] = append(all[i], neighbour{j, u.Stiffness / float64(len(all)-1)})
				}
			}
		}
		return all
	}
	for k, l := range m.Springs.Links {
		if l.I != sparse.Ground {
			all[l.I] = append(all[l.I], neighbour{l.J, m.LinkStiffness(k)})
			all[l.J] = append(all[l.J], neighbour{l.I, m.LinkStiffness(k)})
		}
	}
	return all
}

// frozen is the units that take part in a jump, while the control stays at its fold.
type frozen struct {
	system ode.System
	body   ode.Body // its origin is the fold
	moves  []bifurcation.Move
	weight []float64 // by which a displacement counts along ψ
}

// freeze returns nil if the jump does not list all the coordinates that its motion needs.
func freeze(m *mechanism.Mechanism, joined [][]neighbour, c bifurcation.Change, inner []bifurcation.Move, damping float64) *frozen {
	f := &frozen{moves: slices.Concat(c.Moves, inner)}
	var members []int
	var fold []float64
	for _, move := range c.Moves {
		members = append(members, move.Unit)
	}
	for _, move := range f.moves {
		f.weight = append(f.weight, move.Psi)
		fold = append(fold, move.From)
	}
	switch group := groupOf(m, members); {
	case group != nil:
		forces := group.NewForces()
		forces.From = c.Delta
		f.system, f.body = forces.System(), forces.Body(damping)
	case m.ZMatrix:
		f.system, f.body = cutOut(m, joined, c)
		f.body.Damping = damping
		if !m.IdentityMass {
			f.body.Mass, f.body.Drag = mechanism.Pick(m.Mass, members), mechanism.Pick(m.Drag, members)
		}
	default:
		return nil
	}
	f.body.Origin = fold
	return f
}

// groupOf returns the mechanism of some units, if nothing joins them to others. A Local one is cut out instead.
func groupOf(m *mechanism.Mechanism, members []int) *mechanism.Mechanism {
	switch {
	case m.Local:
		return nil
	case len(members) == len(m.Units):
		return m
	case m.ZMatrix: // to cut them out costs less
		return nil
	}
	for _, group := range tiling.Groups(m) {
		if slices.Equal(group.Members, members) {
			return group.Mechanism
		}
	}
	return nil
}

func placeOf(unit int, moves []bifurcation.Move) (int, bool) {
	return slices.BinarySearchFunc(moves, unit, func(m bifurcation.Move, unit int) int { return m.Unit - unit })
}

// along returns the part along ψ of y less the origin, which may be nil.
func (f *frozen) along(y, origin []float64) (sum float64) {
	for i, weight := range f.weight {
		if origin != nil {
			sum += weight * (y[i] - origin[i])
		} else {
			sum += weight * y[i]
		}
	}
	return sum
}

// cutting is some units on linear springs, with the rest of the mechanism as anchors.
type cutting struct {
	m     *mechanism.Mechanism
	delta float64
	units []cutUnit
}

type cutUnit struct {
	bifurcation.Move
	load   float64 // its own force and that of the springs kept, at the fold, which the rest balances
	anchor float64 // the stiffness with which the rest holds it
}

func cutOut(m *mechanism.Mechanism, joined [][]neighbour, c bifurcation.Change) (ode.System, ode.Body) {
	cut := &cutting{m: m, delta: c.Delta}
	grips := map[int]float64{}
	for _, l := range m.Springs.Links {
		if l.I == sparse.Ground {
			grips[l.J] += l.K
		}
	}
	var links []sparse.Link
	for i, move := range c.Moves {
		own := m.Own(move.Unit, move.From, c.Delta)
		u := cutUnit{Move: move, load: own.Y}
		unbalanced := own.YY * move.Psi
		outside := grips[move.Unit]
		for _, n := range joined[move.Unit] {
			j, inside := placeOf(n.unit, c.Moves)
			if !inside {
				outside += n.stiffness
				continue
			}
			unbalanced += n.stiffness * (move.Psi - c.Moves[j].Psi)
			u.load += n.stiffness * (move.From - c.Moves[j].From)
			if i < j {
				links = append(links, sparse.Link{I: i, J: j, K: n.stiffness})
			}
		}
		// Those left out give way a little, by just so much that ψ is still a null vector.
		u.anchor = outside
		if math.Abs(move.Psi) > 0 {
			u.anchor = min(max(-unbalanced/move.Psi, 0), outside)
		}
		cut.units = append(cut.units, u)
	}
	return cut, ode.Body{Springs: sparse.NewNetwork(len(cut.units), links)}
}

func (c *cutting) Forces(_ *ode.Row, y, g []ode.Row) {
	for i := range c.units {
		u := &c.units[i]
		for j, at := range y[i][:ode.Stages] {
			g[i][j] = c.m.Own(u.Unit, at, c.delta).Y - u.load + u.anchor*(at-u.From)
		}
	}
}

func (c *cutting) Stiffness(_ *ode.Row, y, _ []ode.Row, stage int, k []float64) {
	for i := range c.units {
		u := &c.units[i]
		k[i] = c.m.Own(u.Unit, y[i][stage], c.delta).YY + u.anchor
	}
}
