package figure

import (
	"cmp"
	"slices"

	"snapscope/internal/files/setup"
)

// seat is a figure's place in a view of the explorer. It takes it if the setup has the figure, and meets the condition.
type seat struct {
	view   setup.View
	column int // from the left; those that no figure takes close up
	when   condition
}

// Of returns the figures of a view. The alternative of Explore has the plane in place of the raster.
func Of(view setup.View, s setup.Setup, alternative bool) (names []Name) {
	columns := map[Name]int{}
	for name, e := range entries {
		for _, at := range e.views {
			if at.view == view && e.fits(s) && at.when.holds(s) {
				names = append(names, name)
				columns[name] = at.column
			}
		}
	}
	slices.SortFunc(names, func(a, b Name) int { return cmp.Or(columns[a]-columns[b], cmp.Compare(a, b)) })
	if i := slices.Index(names, Raster); i >= 0 && alternative {
		names[i] = Plane
	}
	return names
}

// ByHand returns the figures of the Memory view while the control is in hand: the thing that is held comes first.
func ByHand(s setup.Setup) []Name {
	if betweenWalls(s) {
		return []Name{Truss, Drive}
	}
	return Of(setup.Motion, s, false)
}

// Widths returns the room that figures take side by side, as multiples of the usual.
func Widths(s setup.Setup, names []Name) []float64 {
	if slices.Equal(names, []Name{Rig, Forces, Loop}) { // a stack is narrow, which lets all three share 80 columns
		return []float64{0.5, 0.75, 0.75}
	}
	if slices.Equal(names, []Name{Rig, Forces}) && s.Units() > fewUnits { // a wave needs room
		return []float64{1.3, 0.7}
	}
	return slices.Repeat([]float64{1}, len(names))
}
