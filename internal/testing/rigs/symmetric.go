package rigs

import (
	"slices"

	"snapscope/truss"
)

// Rivals returns n equal domes under one load, on springs of stiffness −k that push them apart. Two
// of them meet a pitchfork where the stiffness of each has fallen to 2k.
func Rivals(k float64, n int, springs []truss.Spring) truss.Rig {
	unit := Dome(1, 1.2)
	unit.Load = 1
	r := truss.Rig{Units: slices.Repeat([]truss.RigUnit{unit}, n), Springs: springs, K12: k, Delta0: -2, DeltaEnd: 3}
	for i := range springs {
		springs[i].Weight = -1
	}
	return r
}

// Strut returns a unit that buckles as the control passes 0, with the force y³ − Δ·y − flaw.
func Strut(flaw float64) truss.Rig {
	middle := 0.5
	unit := truss.RigUnit{Law: Law("y^3 - delta*y - a", flaw), Range: [2]float64{-1.2, 1.2}, Middle: &middle}
	return truss.Rig{Units: []truss.RigUnit{unit}, Delta0: -1, DeltaEnd: 1}
}

// Relabel returns the same rig of units side by side, with each unit at its new place.
func Relabel(r truss.Rig, places []int) truss.Rig {
	moved := r.Clone()
	for i, place := range places {
		moved.Units[place] = r.Units[i]
	}
	for k, s := range r.Springs {
		moved.Springs[k].Between = [2]int{places[s.Between[0]], places[s.Between[1]]}
	}
	return moved
}
