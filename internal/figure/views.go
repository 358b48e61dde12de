package figure

import (
	"slices"

	"snapscope/internal/files/setup"
)

// Of returns the figures of a view. The alternative of Explore swaps the plane and the raster.
// With scatter, the odds come first: in Explore those of a release, and in Memory those of a drive.
func Of(view setup.View, s setup.Setup, alternative bool) []Name {
	names := ofPerfectParts(view, s, alternative)
	if Scatters(s) && (view == setup.Memory || view == setup.Explore && !s.HasDrive()) {
		return slices.Insert(names, 0, Shares)
	}
	return names
}

func ofPerfectParts(view setup.View, s setup.Setup, alternative bool) []Name {
	pair := s.Shows(setup.PairDiagram)
	walls := s.Shows(setup.Walls)
	switch view {
	case setup.Explore:
		return []Name{explored(s.Units(), alternative), Snap}
	case setup.Motion:
		return inMotion(s)
	case setup.Branches:
		return atRest(s)
	case setup.Energy:
		if pair {
			return []Name{Energy, Barriers}
		}
		return []Name{Well, Descent}
	case setup.Map:
		if s.Shows(setup.Plane) {
			return []Name{Map, Critical}
		}
		return []Name{Map} // orders have long names
	case setup.Delay:
		if walls && s.Damping >= heavyDamping {
			return []Name{Delay, Accuracy, Prefactor}
		}
		return []Name{Delay, Accuracy}
	default:
		if walls {
			return []Name{Drive, Memory}
		}
		return []Name{Drive, Loop}
	}
}

// ByHand returns the figures of the Memory view while the control is in hand: the thing that is held comes first.
func ByHand(s setup.Setup) []Name {
	if s.Shows(setup.Walls) {
		return []Name{Truss, Drive}
	}
	return inMotion(s)
}

func explored(units int, alternative bool) Name {
	switch {
	case units == 1:
		return History
	case units == 2 || alternative:
		return Plane
	}
	return Raster
}

func inMotion(s setup.Setup) []Name {
	series := s.Links() == setup.Series
	switch walls := s.Shows(setup.Walls); {
	case walls && s.Units() > fewUnits:
		return []Name{Truss} // a wave needs the whole width
	case walls:
		return []Name{Truss, History}
	case series && s.Units() <= mostStacked:
		return slices.Clone(stackInMotion)
	case series:
		return []Name{Rig, Loop}
	}
	return []Name{Rig, Forces}
}

var stackInMotion = []Name{Rig, Forces, Loop}

func atRest(s setup.Setup) []Name {
	states := Route
	if Graph.Fits(s) == nil {
		states = Graph
	}
	switch {
	case s.Shows(setup.PairDiagram):
		return []Name{Branches3D, Branches, Thresholds}
	case !s.Shows(setup.Walls) || s.Units() == 1:
		return []Name{Branches, states}
	}
	return []Name{states, Thresholds}
}

// Widths returns the room that figures take side by side, as multiples of the usual.
func Widths(s setup.Setup, names []Name) []float64 {
	if slices.Equal(names, stackInMotion) { // a stack is narrow, which lets all three share 80 columns
		return []float64{0.5, 0.75, 0.75}
	}
	if slices.Equal(names, []Name{Rig, Forces}) && s.Units() > fewUnits { // a wave needs room
		return []float64{1.3, 0.7}
	}
	return slices.Repeat([]float64{1}, len(names))
}
