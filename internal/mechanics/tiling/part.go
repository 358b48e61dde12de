// Package tiling cuts an assembly into smaller ones. Solving N units together costs about N²,
// because every unit takes the short steps of each snap.
package tiling

import (
	"slices"

	"snapscope/truss"
)

// Part is some units of an assembly, with the springs between them.
type Part struct {
	truss.Assembly
	Members []int // the index in the whole of each unit, in rising order
}

// Groups splits an assembly where no spring pulls.
func Groups(a truss.Assembly) (groups []Part) {
	net := newNetwork(a)
	for _, levels := range net.groups() {
		groups = append(groups, net.part(levels))
	}
	return groups
}

// network is an assembly, with the springs that pull on each unit.
type network struct {
	truss.Assembly
	springs [][]truss.Spring
}

func newNetwork(a truss.Assembly) network {
	net := network{a, make([][]truss.Spring, len(a.Units))}
	for _, s := range a.Springs {
		for _, end := range s.Between {
			if a.K12*s.Weight > 0 {
				net.springs[end] = append(net.springs[end], s)
			}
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
		for _, s := range net.springs[unit] {
			if other := s.Between[0] + s.Between[1] - unit; !seen[other] {
				seen[other], next = true, append(next, other)
			}
		}
	}
	return next
}

// part returns the units of some levels. Their springs to the rest are cut.
func (net network) part(levels [][]int) Part {
	p := Part{truss.Assembly{K12: net.K12, Delta0: net.Delta0}, slices.Concat(levels...)}
	slices.Sort(p.Members)
	for i, unit := range p.Members {
		p.Units = append(p.Units, net.Units[unit])
		for _, s := range net.springs[unit] {
			if j, inside := slices.BinarySearch(p.Members, s.Between[1]); inside && j != i {
				p.Springs = append(p.Springs, truss.Spring{Between: [2]int{i, j}, Weight: s.Weight})
			}
		}
	}
	return p
}
