package truss

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/rootfind"
)

// shapeSamples across a range find a peak and a valley that lie a thousandth of it apart.
const shapeSamples = 1024

// Shape describes a unit's force over its range, at one value of the control.
type Shape struct {
	// Turns lists the y at which the force has a peak or a valley, rising.
	Turns []float64
	// Middle is the unit's own, or else halfway between the two Turns.
	Middle float64
	// Stiffness is the median size of ∂force/∂y, which is the unit's scale of stiffness.
	Stiffness float64

	_ struct{}
}

// Shape surveys the unit's force. It returns [ErrNoWell] if that does not settle where the middle is.
func (u RigUnit) Shape(delta float64) (Shape, error) {
	var s Shape
	low, width := u.Range[0], u.Range[1]-u.Range[0]
	stiffness := func(y float64) float64 { return u.Law.Derivatives(y, delta).YY }
	var sizes []float64
	var lastY, lastK float64 // at the last sample that had a slope; lastK is 0 after a gap in the law
	for i := range shapeSamples + 1 {
		y := low + width*float64(i)/shapeSamples
		k := stiffness(y)
		switch {
		case k-k != 0:
			lastK = 0
			continue
		case k == 0:
			continue
		case k*math.Copysign(1, lastK) < 0 && lastK != 0:
			s.Turns = append(s.Turns, rootfind.Find(stiffness, lastY, y, lastK, k, 1e-14*width))
		}
		if i%medianEvery == 0 || len(sizes) == 0 {
			sizes = append(sizes, math.Abs(k))
		}
		lastY = y
		lastK = k
	}
	where := func() string { return fmt.Sprintf("from y = %g to %g", u.Range[0], u.Range[1]) }
	switch {
	case len(sizes) == 0 && !math.IsNaN(0*stiffness(low+width/2)):
		return s, fmt.Errorf("%w: its force does not change %s", ErrNoWell, where())
	case len(sizes) == 0:
		return s, fmt.Errorf("%w anywhere %s", ErrNoForce, where())
	}
	slices.Sort(sizes)
	s.Stiffness = sizes[len(sizes)/2]
	switch {
	case u.Middle != nil:
		s.Middle = *u.Middle
	case len(s.Turns) == 2:
		s.Middle = (s.Turns[0] + s.Turns[1]) / 2
	case len(s.Turns) == 0:
		return s, fmt.Errorf("%w: its force has no peak and valley %s, so it has no well to snap to; "+
			"widen the range, or give the middle", ErrNoWell, where())
	default:
		return s, fmt.Errorf("%w: its force needs one peak and one valley %s, and has %d of them in all; "+
			"change the range, or give the middle", ErrNoWell, where(), len(s.Turns))
	}
	return s, nil
}

// medianEvery thins the samples for the median, which need only be rough.
const medianEvery = 16
