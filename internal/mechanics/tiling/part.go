// Package tiling cuts a mechanism into smaller ones. Solving N units together costs about N²,
// because every unit takes the short steps of each snap.
package tiling

import (
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/sparse"
)

// Part is some units of a mechanism, with the springs between them.
type Part struct {
	*mechanism.Mechanism
	Members []int // the index in the whole of each unit, in rising order
}

// Groups splits a mechanism where nothing joins its units.
func Groups(m *mechanism.Mechanism) (groups []Part) {
	net := newNetwork(m)
	all := net.groups()
	if m.Springs.Series || len(all) == 1 {
		members := make([]int, len(m.Units))
		for i := range members {
			members[i] = i
		}
		return []Part{{m, members}}
	}
	for _, levels := range all {
		groups = append(groups, net.part(levels))
	}
	return groups
}

// network is a mechanism, with the links that end on each unit.
type network struct {
	*mechanism.Mechanism
	links [][]sparse.Link
}

func newNetwork(m *mechanism.Mechanism) network {
	net := network{m, make([][]sparse.Link, len(m.Units))}
	for _, l := range m.Springs.Links {
		net.links[l.J] = append(net.links[l.J], l)
		if l.I != sparse.Ground {
			net.links[l.I] = append(net.links[l.I], l)
		}
	}
	return net
}

// groups lists the units of each group by level: the least number of springs from its first unit.
// No spring skips a level, so the levels of any network form a chain.
func (net network) groups() (groups [][][]int) {
	seen := make([]bool, len(net.Units))
	for first := range seen {
		if seen[first] {
			continue
		}
		seen[first] = true
		var levels [][]int
		for level := []int{first}; level != nil; level = net.beyond(level, seen) {
			levels = append(levels, level)
		}
		groups = append(groups, levels)
	}
	return groups
}

// beyond returns the neighbours of a level that were not yet seen, and marks them.
func (net network) beyond(level []int, seen []bool) (next []int) {
	for _, unit := range level {
		for _, l := range net.links[unit] {
			if other := l.I + l.J - unit; other != sparse.Ground && !seen[other] {
				seen[other] = true
				next = append(next, other)
			}
		}
	}
	return next
}

// part returns the units of some levels. Their springs to the rest are cut.
func (net network) part(levels [][]int) Part {
	members := slices.Concat(levels...)
	slices.Sort(members)
	var links []sparse.Link
	for j, unit := range members {
		for _, l := range net.links[unit] {
			i, inside := slices.BinarySearch(members, l.I)
			switch {
			case l.I == sparse.Ground:
				links = append(links, sparse.Link{I: sparse.Ground, J: j, K: l.K})
			case inside && i != j:
				links = append(links, sparse.Link{I: i, J: j, K: l.K})
			}
		}
	}
	return Part{net.Part(members, links), members}
}
