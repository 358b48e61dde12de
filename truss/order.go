package truss

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Simultaneous is the difference in Δ within which two units snap together.
const Simultaneous = 1e-9

// Signs names a state of an assembly, with a letter for each unit: u above zero, d below.
type Signs string

// SignsOf returns the state of the heights y.
func SignsOf(y []float64) Signs {
	letters := make([]byte, len(y))
	for i, height := range y {
		letters[i] = 'u'
		if height < 0 {
			letters[i] = 'd'
		}
	}
	return Signs(letters)
}

// Down reports whether the unit with the given index is below zero.
func (s Signs) Down(unit int) bool { return s[unit] == 'd' }

var pairSigns = map[State]Signs{A: "uu", B: "du", C: "ud", D: "dd"}

// Signs returns the state's letters: uu, du, ud or dd.
func (s State) Signs() Signs { return pairSigns[s] }

// State returns the paper's name for a state of two units.
func (s Signs) State() (State, bool) {
	for state, signs := range pairSigns {
		if signs == s {
			return state, true
		}
	}
	return "", false
}

// Order lists the indices of units as they snap. Those of one group snap together.
type Order [][]int

// OrderOf sorts units by their snap points, and groups those that lie within
// [Simultaneous] of the one before. Where the points are not of a truss's size, that is a
// share of the largest, so that a rig's order does not depend on its units of measure.
func OrderOf(snaps []float64) (order Order) {
	units := make([]int, len(snaps))
	size := 0.0
	for i, delta := range snaps {
		units[i] = i
		size = max(size, math.Abs(delta))
	}
	if size >= DeltaMin && size <= DeltaEnd {
		size = 1
	}
	slices.SortFunc(units, func(a, b int) int { return cmp.Compare(snaps[a], snaps[b]) })
	first := 0
	for next := 1; next <= len(units); next++ {
		if next == len(units) || snaps[units[next]]-snaps[units[next-1]] > Simultaneous*size {
			slices.Sort(units[first:next])
			order = append(order, units[first:next:next])
			first = next
		}
	}
	return order
}

// String writes the order with units counted from 1, as in 2>1+3.
func (o Order) String() string {
	groups := make([]string, len(o))
	for k, group := range o {
		names := make([]string, len(group))
		for i, unit := range group {
			names[i] = strconv.Itoa(unit + 1)
		}
		groups[k] = strings.Join(names, "+")
	}
	return strings.Join(groups, ">")
}
