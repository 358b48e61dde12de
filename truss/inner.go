package truss

import "snapscope/internal/mechanics/element"

// MaxArches is the most units of a rig that may have inner coordinates, as an arch has.
const MaxArches = 128

// layout returns the constants of a unit that has inner coordinates, and otherwise nil.
func (u RigUnit) layout() *element.Layout {
	if provider, ok := u.Law.(element.Provider); ok {
		return provider.Element().Layout()
	}
	return nil
}

func (r Rig) arches() (count int) {
	for _, u := range r.Units {
		if u.layout() != nil {
			count++
		}
	}
	return count
}

// Inner returns a unit's inner coordinates, which give an arch its shape. A configuration y lists each unit's
// own y first, and then those of one unit after another. It returns nil if the unit has none, or y ends before them.
func (r Rig) Inner(unit int, y []float64) []float64 {
	from, to := 0, len(r.Units)
	for _, u := range r.Units[:unit+1] {
		from = to
		if layout := u.layout(); layout != nil {
			to += len(layout.Masses) - 1
		}
	}
	if from == to || to > len(y) {
		return nil
	}
	return y[from:to:to]
}
