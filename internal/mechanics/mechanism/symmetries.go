package mechanism

import (
	"slices"

	"snapscope/internal/numeric/sparse"
)

// Permutation gives the new place of each unit.
type Permutation []int

// Symmetries returns generators of the group of permutations that leave a begun mechanism as it is.
// In a series those exchange [Mechanism.Tied] units. The search backtracks, so it suits a few dozen units.
//
// For each unit i, and each later j, it finds one that keeps the units before i and takes i to j, if
// there is any. Those generate the group: they are the transversals of its chain of stabilisers.
func (m *Mechanism) Symmetries() (generators []Permutation) {
	n := len(m.Units)
	g := m.colouredGraph()
	identity := make(Permutation, 0, n)
	for i := range n {
		for j := i + 1; j < n; j++ {
			if whole := g.extend(slices.Clone(identity), j); whole != nil {
				generators = append(generators, whole)
			}
		}
		identity = append(identity, i)
	}
	return generators
}

// colouredGraph is what a symmetry must keep: the colour of each unit, and the stiffness from each
// to each. A unit's grip stands on the diagonal.
type colouredGraph struct {
	colours   []int
	stiffness [][]float64
}

func (m *Mechanism) colouredGraph() colouredGraph {
	n := len(m.Units)
	g := colouredGraph{colours: make([]int, n), stiffness: make([][]float64, n)}
	for i := range n {
		g.colours[i] = i
		g.stiffness[i] = make([]float64, n)
	}
	for _, set := range m.Alike() {
		for _, i := range set {
			g.colours[i] = set[slices.IndexFunc(set, func(j int) bool {
				sameInertia := m.Springs.Series || m.Mass[i] == m.Mass[j]
				return sameInertia && m.Drag[i] == m.Drag[j] && m.Units[i].Side == m.Units[j].Side
			})]
		}
	}
	if m.Springs.Series { // no link ends between units of one colour
		return g
	}
	for _, l := range m.Springs.Links {
		if l.I == sparse.Ground {
			g.stiffness[l.J][l.J] += l.K
			continue
		}
		g.stiffness[l.I][l.J] += l.K
		if m.LinkLaw == nil { // any other law may tell its two ends apart
			g.stiffness[l.J][l.I] += l.K
		}
	}
	return g
}

// extend completes the places of the first units to a symmetry that takes the next one to the given
// place. It returns nil if there is none.
func (g colouredGraph) extend(first Permutation, place int) Permutation {
	unit := len(first)
	if g.colours[unit] != g.colours[place] || slices.Contains(first, place) {
		return nil
	}
	first = append(first, place)
	for i, to := range first {
		if g.stiffness[i][unit] != g.stiffness[to][place] || g.stiffness[unit][i] != g.stiffness[place][to] {
			return nil
		}
	}
	if len(first) == len(g.colours) {
		return first
	}
	for next := range g.colours {
		if whole := g.extend(first, next); whole != nil {
			return whole
		}
	}
	return nil
}
