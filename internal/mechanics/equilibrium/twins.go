package equilibrium

import (
	"cmp"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
)

// twins keeps equal units of a series exactly equal for as long as they move alike. They reach their
// peak together, and rounding would otherwise decide where that is and which of them goes.
type twins struct {
	kinds [][]int // coordinates of units that the statics cannot tell apart
	like  []int   // for each coordinate, the first of its kind that is at its place
}

// samePlace is the share of a width within which two equal units are on one branch.
const samePlace = 1e-8

func newTwins(m *mechanism.Mechanism) *twins {
	t := &twins{}
	for _, units := range m.Twins() {
		t.kinds = append(t.kinds, units)
		for a := range m.Inner(units[0]) {
			inner := make([]int, len(units))
			for k, unit := range units {
				inner[k] = m.Inner(unit)[a]
			}
			t.kinds = append(t.kinds, inner)
		}
	}
	if t.kinds != nil {
		t.like = make([]int, len(m.Scales))
	}
	return t
}

// match finds the twins that are at one place.
func (t *twins) match(m *mechanism.Mechanism, y []float64) {
	var firsts []int
	for _, units := range t.kinds {
		firsts = firsts[:0]
		for _, i := range units {
			at := slices.IndexFunc(firsts, func(j int) bool { return math.Abs(y[i]-y[j]) < samePlace*m.Scales[i].Width })
			if at < 0 {
				at = len(firsts)
				firsts = append(firsts, i)
			}
			t.like[i] = firsts[at]
		}
	}
}

// equalise gives matched twins their mean entry of x.
func (t *twins) equalise(x []float64) {
	for _, units := range t.kinds {
		for k, first := range units {
			if t.like[first] != first {
				continue
			}
			sum, count := 0.0, 0.0
			for _, i := range units[k:] {
				if t.like[i] == first {
					sum += x[i]
					count++
				}
			}
			x[first] = sum / count
		}
		for _, i := range units {
			x[i] = x[t.like[i]]
		}
	}
}

// keepLeaders clears x for all matched twins but the one that a very slow motion takes ahead. That is the
// one with the least drag, and of those the last, which has the inertia of the others to pull too.
func (t *twins) keepLeaders(m *mechanism.Mechanism, x []float64) {
	for _, units := range t.kinds {
		leaders := map[int]int{}
		for _, i := range units {
			if leader, known := leaders[t.like[i]]; !known || m.Drag[i] <= m.Drag[leader] {
				leaders[t.like[i]] = i
			}
		}
		for _, i := range units {
			if leaders[t.like[i]] != i {
				x[i] = 0
			}
		}
	}
}

// equalPairs returns equal units side by side that are at one place, where springs may push them apart.
// The first of each pair has the least drag of its kind there.
func (p *Point) equalPairs() (pairs [][2]int) {
	m := p.m
	if m.Springs.Series || m.ZMatrix {
		return nil
	}
	for _, units := range m.Alike() {
		slices.SortStableFunc(units, func(i, j int) int { return cmp.Compare(m.Drag[i], m.Drag[j]) })
		for _, j := range units {
			i := units[slices.IndexFunc(units, func(i int) bool { return math.Abs(p.Y[i]-p.Y[j]) < samePlace*m.Units[j].Width })]
			if i != j {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	return pairs
}
