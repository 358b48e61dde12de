package mechanism

import (
	"math"
	"reflect"
	"slices"

	"snapscope/truss"
)

// sameLaw reports whether two laws are made alike: of one formula with the same values, of one
// measurement at one scale, or of equal Go values. No number of samples could show that.
func sameLaw(a, b truss.ForceLaw) bool {
	program, values := compiled(a)
	other, otherValues := compiled(b)
	if program == nil || other == nil {
		return reflect.DeepEqual(a, b)
	}
	return slices.Equal(values, otherValues) && reflect.DeepEqual(program, other)
}

// Alike returns the sets of two or more units that have one law, range, middle and load. In a series
// no link may end between them, so that they carry one force.
func (m *Mechanism) Alike() (sets [][]int) {
	// Only units with one key have their laws compared, which keeps the work linear.
	type key struct {
		section             int
		width, middle, pull float64
		force               uint64
	}
	ends := make([]bool, len(m.Units)+1)
	for _, l := range m.Springs.Links {
		ends[l.I+1], ends[l.J+1] = true, true
	}
	candidates := map[key][]int{}
	section := 0
	for i, u := range m.Units {
		if m.Springs.Series && ends[i] {
			section++
		}
		force := u.Law.Derivatives(m.Middles[i]-u.Width/2, m.Delta0).Y
		k := key{section, u.Width, m.Middles[i], u.pull, math.Float64bits(force)}
		at := slices.IndexFunc(candidates[k], func(set int) bool {
			first := m.Units[sets[set][0]]
			return sameLaw(first.Law, u.Law) && reflect.DeepEqual(first.element, u.element)
		})
		if at < 0 {
			candidates[k] = append(candidates[k], len(sets))
			sets = append(sets, []int{i})
			continue
		}
		set := candidates[k][at]
		sets[set] = append(sets[set], i)
	}
	return several(sets)
}

// several returns the sets that have more than one unit, or nil.
func several(sets [][]int) [][]int {
	if sets = slices.DeleteFunc(sets, func(units []int) bool { return len(units) == 1 }); len(sets) == 0 {
		return nil
	}
	return sets
}

// Twins returns the sets of units in series that the statics cannot tell apart. It is nil if there are none.
func (m *Mechanism) Twins() [][]int {
	if !m.Springs.Series {
		return nil
	}
	return m.Alike()
}

// Tied returns the sets of twins that have the same drag too. Only inertia tells those apart,
// and in a very slow motion only rounding.
func (m *Mechanism) Tied() (sets [][]int) {
	for _, twins := range m.Twins() {
		byDrag := map[float64]int{}
		for _, i := range twins {
			set, seen := byDrag[m.Drag[i]]
			if !seen {
				set = len(sets)
				byDrag[m.Drag[i]] = set
				sets = append(sets, nil)
			}
			sets[set] = append(sets[set], i)
		}
	}
	return several(sets)
}
