package mechanism

import (
	"slices"

	"snapscope/truss"
)

// Twins returns the sets of units in series that the statics cannot tell apart: they have one law, and
// carry one force. It is nil if there are none.
func (m *Mechanism) Twins() (sets [][]int) {
	if !m.Springs.Series {
		return nil
	}
	type kind struct {
		section int // between the ends of links
		samples [3]truss.Derivatives
	}
	ends := make([]bool, len(m.Units)+1)
	for _, l := range m.Springs.Links {
		ends[l.I+1], ends[l.J+1] = true, true
	}
	known := map[kind]int{}
	var k kind
	for i, u := range m.Units {
		if ends[i] {
			k.section++
		}
		for at := range k.samples {
			k.samples[at] = m.Own(i, m.Middles[i]+0.6*float64(at-1)*u.Width, m.DeltaEnd)
		}
		at, seen := known[k]
		if !seen {
			at = len(sets)
			known[k] = at
			sets = append(sets, nil)
		}
		sets[at] = append(sets[at], i)
	}
	if sets = slices.DeleteFunc(sets, func(units []int) bool { return len(units) == 1 }); len(sets) == 0 {
		return nil
	}
	return sets
}

// Tied returns two twins that have the same drag too, if there are any. Only inertia tells those apart,
// and in a very slow motion only rounding.
func (m *Mechanism) Tied() (units [2]int, found bool) {
	for _, set := range m.Twins() {
		byDrag := map[float64]int{}
		for _, i := range set {
			if other, seen := byDrag[m.Drag[i]]; seen {
				return [2]int{other, i}, true
			}
			byDrag[m.Drag[i]] = i
		}
	}
	return units, false
}
