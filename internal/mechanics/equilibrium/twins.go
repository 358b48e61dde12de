package equilibrium

import (
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// twins keeps equal units of a series exactly equal for as long as they move alike. They reach their
// peak together, and rounding would otherwise decide where that is and which of them goes.
type twins struct {
	kinds [][]int // units that the statics cannot tell apart
	like  []int   // for each unit, the first of its kind that is at its place
}

// samePlace is the share of a width within which two equal units are on one branch.
const samePlace = 1e-8

func newTwins(m *mechanism.Mechanism) *twins {
	t := &twins{}
	if !m.Springs.Series {
		return t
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
			at = len(t.kinds)
			known[k] = at
			t.kinds = append(t.kinds, nil)
		}
		t.kinds[at] = append(t.kinds[at], i)
	}
	t.kinds = slices.DeleteFunc(t.kinds, func(units []int) bool { return len(units) == 1 })
	t.like = make([]int, len(m.Units))
	return t
}

// match finds the twins that are at one place.
func (t *twins) match(m *mechanism.Mechanism, y []float64) {
	var firsts []int
	for _, units := range t.kinds {
		firsts = firsts[:0]
		for _, i := range units {
			at := slices.IndexFunc(firsts, func(j int) bool { return math.Abs(y[i]-y[j]) < samePlace*m.Units[i].Width })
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
