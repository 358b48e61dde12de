package bifurcation

import (
	"math"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
)

// Kind is a way in which a stable state ends.
type Kind string

// The kinds. Only a saddle-node has laws of delay.
const (
	// SaddleNode is a plain fold, at which the state meets an unstable one and both vanish.
	SaddleNode = Kind(equilibrium.SaddleNode)
	// Pitchfork is where the state turns unstable in a mode that the control does not drive, as that of
	// equal units or of a perfect part does. A transcritical point counts as one.
	Pitchfork = Kind(equilibrium.Pitchfork)
	// Kink is where the stiffness of a law jumps, and takes the state's stability with it.
	Kink = Kind(equilibrium.Kink)
)

// Branching is where a quasi-static motion could go more than one way: a [Pitchfork], or a [Kink] that
// equal units reach together.
type Branching struct {
	Delta float64
	// Jumps tells that the way taken is a jump. Otherwise it is a stable branch that starts here.
	Jumps bool
	// Perfect tells that neither damping nor inertia prefers a way. The least difference between real
	// parts then decides, and the way taken is one of those that are possible.
	Perfect bool
	// Units lists those that take part in the mode, in sets that stand equally far from their middles.
	Units [][]int

	_ struct{}
}

// equalHeights is the share of a width within which two units stand equally far from their middles.
const equalHeights = 1e-6

func newBranching(m *mechanism.Mechanism, f equilibrium.Fold, jumps bool) Branching {
	b := Branching{Delta: f.Delta, Jumps: jumps, Perfect: f.Perfect}
	height := func(unit int) float64 { return m.Height(unit, f.Y[unit]) / m.Units[unit].Width }
	least := takesPart * m.Size(f.Psi)
	moves := func(i int) bool { return math.Abs(f.Psi[i]) >= least*m.Scales[i].Width }
	for unit := range m.Units {
		if !moves(unit) && !slices.ContainsFunc(m.Inner(unit), moves) {
			continue
		}
		set := slices.IndexFunc(b.Units, func(set []int) bool { return math.Abs(height(set[0])-height(unit)) < equalHeights })
		if set < 0 {
			b.Units = append(b.Units, []int{unit})
		} else {
			b.Units[set] = append(b.Units[set], unit)
		}
	}
	return b
}

// renumber turns the indices, in place, from those of a part into those of the whole.
func (b Branching) renumber(members []int) {
	for k, set := range b.Units {
		b.Units[k] = mechanism.Pick(members, set)
	}
}
