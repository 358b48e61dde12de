package truss

import (
	"fmt"
	"math"
	"slices"
)

// undefined says where the unit's force first has no value among some rising places, and for a formula
// which part has none. It returns nil if the force has a value at all of them.
func (u RigUnit) undefined(places []float64, delta float64) error {
	lacks := func(y float64) bool { return math.IsNaN(u.Law.Derivatives(y, delta).Y) }
	first := slices.IndexFunc(places, lacks)
	if first < 0 {
		return nil
	}
	last := first
	for last+1 < len(places) && lacks(places[last+1]) {
		last++
	}
	// edge bisects between a place without a value and its neighbour, and rounds away what bisection leaves.
	edge := func(at, neighbour int) float64 {
		inside, outside := places[at], places[min(max(neighbour, 0), len(places)-1)]
		resolution := math.Pow(10, math.Floor(math.Log10(places[1]-places[0]))-3)
		for range 20 {
			if middle := (inside + outside) / 2; lacks(middle) {
				inside = middle
			} else {
				outside = middle
			}
		}
		return math.Round(inside/resolution)*resolution + 0 // not −0
	}
	from, to := edge(first, first-1), edge(last, last+1)
	where := fmt.Sprintf("from y = %.6g to %.6g", from, to)
	if from == to {
		where = fmt.Sprintf("at y = %.6g", from)
	}
	if fault := u.fault(places[first], delta); fault != nil {
		return fmt.Errorf("its force has no value %s, since %w", where, fault)
	}
	return fmt.Errorf("its force has no value %s", where)
}

// fault returns the part of the unit's formula that has no finite value or slope at a point, if any.
func (u RigUnit) fault(y, delta float64) error {
	if formula, ok := u.Law.(interface{ Fault(y, delta float64) error }); ok {
		return formula.Fault(y, delta)
	}
	return nil
}
