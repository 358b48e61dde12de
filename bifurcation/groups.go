package bifurcation

import "snapscope/truss"

// group is a part of an assembly that springs hold together.
type group struct {
	truss.Assembly
	members []int // the index in the whole of each of its units
}

// groups splits an assembly where no spring pulls.
func groups(a truss.Assembly) (all []*group) {
	leader := make([]int, len(a.Units))
	for unit := range leader {
		leader[unit] = unit
	}
	find := func(unit int) int {
		for leader[unit] != unit {
			leader[unit] = leader[leader[unit]]
			unit = leader[unit]
		}
		return unit
	}
	var taut []truss.Spring
	for _, s := range a.Springs {
		if a.K12*s.Weight > 0 {
			taut = append(taut, s)
			leader[find(s.Between[0])] = find(s.Between[1])
		}
	}

	of, local := make([]*group, len(a.Units)), make([]int, len(a.Units))
	for unit, u := range a.Units {
		first := find(unit)
		if of[first] == nil {
			of[first] = &group{Assembly: truss.Assembly{K12: a.K12, Delta0: a.Delta0}}
			all = append(all, of[first])
		}
		g := of[first]
		local[unit] = len(g.Units)
		g.Units, g.members = append(g.Units, u), append(g.members, unit)
	}
	for _, s := range taut {
		g := of[find(s.Between[0])]
		s.Between = [2]int{local[s.Between[0]], local[s.Between[1]]}
		g.Springs = append(g.Springs, s)
	}
	return all
}

// renumber turns indices into the group, in place, into indices into the whole.
func (g *group) renumber(units []int) []int {
	for k, unit := range units {
		units[k] = g.members[unit]
	}
	return units
}
