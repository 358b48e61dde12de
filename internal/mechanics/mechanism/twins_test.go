package mechanism

import (
	"reflect"
	"testing"

	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func TestTwinsAreMadeAlike(t *testing.T) {
	middle := 1.1
	unit := func(force string, values ...float64) truss.RigUnit {
		return truss.RigUnit{Law: rigs.Law(force, values...), Range: [2]float64{-0.5, 2.6}, Middle: &middle}
	}
	const dented = "y*(y - 1.2)*(y - 2) - a*max(0, (y - 0.4)*(0.6 - y))^2" // a changes it only near its peak
	r := rigs.Stack(2, unit(dented, 0), unit(dented, 20), unit("y*(y - 1.2)*(y - 2)"), unit(dented, 20), unit(dented, 20))
	r.Units[3].DampingFactor = 2
	m, err := New(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	if twins, tied := m.Twins(), m.Tied(); !reflect.DeepEqual(twins, [][]int{{1, 3, 4}}) || !reflect.DeepEqual(tied, [][]int{{1, 4}}) {
		t.Errorf("twins %v, of which %v are tied", twins, tied)
	}
}

func TestSymmetriesGenerateTheWholeGroup(t *testing.T) {
	damped := rigs.Rivals(0.1, 5, truss.Ring(5))
	damped.Units[2].DampingFactor = 2
	for size, r := range map[int]truss.Rig{
		2: damped, 10: rigs.Rivals(0.1, 5, truss.Ring(5)), 120: rigs.Rivals(0.1, 5, truss.AllPairs(5)),
	} {
		m, err := New(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		group := [][5]int{{0, 1, 2, 3, 4}}
		known := map[[5]int]bool{group[0]: true}
		for k := 0; k < len(group); k++ {
			for _, generator := range m.Symmetries() {
				if product := [5]int(Pick(generator, group[k][:])); !known[product] {
					known[product] = true
					group = append(group, product)
				}
			}
		}
		if len(group) != size {
			t.Errorf("%d symmetries, want %d", len(group), size)
		}
	}
}
