package theory

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// neighbour is the far end of a spring.
type neighbour struct {
	unit      int
	stiffness float64
}

func neighbours(a truss.Assembly) [][]neighbour {
	all := make([][]neighbour, len(a.Units))
	for _, s := range a.Springs {
		if k := a.K12 * s.Weight; k > 0 {
			i, j := s.Between[0], s.Between[1]
			all[i], all[j] = append(all[i], neighbour{j, k}), append(all[j], neighbour{i, k})
		}
	}
	return all
}

// frozen is the units that take part in a jump, between walls that stay at its fold.
// Its coordinates are their displacements from the fold.
type frozen struct {
	delta   float64
	units   []frozenUnit
	springs *sparse.Network
}

type frozenUnit struct {
	truss.Unit
	bifurcation.Move
	load   float64 // its own force at the fold, which the springs balance
	anchor float64 // the stiffness with which the units left out hold it
}

func freeze(a truss.Assembly, joined [][]neighbour, c bifurcation.Change) *frozen {
	f := &frozen{delta: c.Delta}
	var links []sparse.Link
	for i, move := range c.Moves {
		u := frozenUnit{Unit: a.Units[move.Unit].In(truss.Exact), Move: move}
		own := u.Derivatives(move.From, c.Delta)
		unbalanced, outside := own.YY*move.Psi, 0.0
		for _, n := range joined[move.Unit] {
			j, inside := placeOf(n.unit, c.Moves)
			if !inside {
				outside += n.stiffness
				continue
			}
			unbalanced += n.stiffness * (move.Psi - c.Moves[j].Psi)
			if i < j {
				links = append(links, sparse.Link{I: i, J: j, K: n.stiffness})
			}
		}
		// Those left out give way a little, by just so much that ψ is still a null vector.
		u.load, u.anchor = own.Y, outside
		if move.Psi != 0 {
			u.anchor = min(max(-unbalanced/move.Psi, 0), outside)
		}
		f.units = append(f.units, u)
	}
	f.springs = sparse.NewNetwork(len(f.units), links)
	return f
}

func placeOf(unit int, moves []bifurcation.Move) (int, bool) {
	return slices.BinarySearchFunc(moves, unit, func(m bifurcation.Move, unit int) int { return m.Unit - unit })
}

func (f *frozen) Forces(_ *ode.Row, y, g []ode.Row) {
	for i := range f.units {
		u := &f.units[i]
		for j, x := range y[i][:ode.Stages] {
			g[i][j] = u.Derivatives(u.From+x, f.delta).Y - u.load + u.anchor*x
		}
	}
}

func (f *frozen) Stiffness(_ *ode.Row, y, _ []ode.Row, stage int, k []float64) {
	for i := range f.units {
		u := &f.units[i]
		k[i] = u.Derivatives(u.From+y[i][stage], f.delta).YY + u.anchor
	}
}

// along returns the part of x along ψ.
func (f *frozen) along(x []float64) (sum float64) {
	for i := range f.units {
		sum += f.units[i].Psi * x[i]
	}
	return sum
}

// decay returns the rate at which a motion dies in a well of stiffness k.
func decay(damping, k float64) float64 {
	half := damping / 2
	if excess := half*half - k; excess > 0 {
		return max(k, 0) / (half + math.Sqrt(excess))
	}
	return half
}
