package truss

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/float"
	"snapscope/internal/numeric/rootfind"
	"snapscope/internal/numeric/survey"
)

// A range is surveyed in cells, and each is halved for as long as the force may turn in it. It is cut
// besides at each feature that is narrower than that.
const (
	shapeCells = 192
	// finestCell, as a share of the range, tells a peak and a valley apart.
	finestCell = 1e-4
	// straight is the share of a cell's stiffness by which its force may depart from its ends' slopes.
	straight = 0.05
	// mostTurns is as many as can be resolved, and each well between them costs a fold.
	mostTurns = 400
)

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
//
// No feature of a formula or a measured curve is too narrow to be found. Any other law is sampled at
// a thousand places, between which a feature can go unseen.
// An arch has no Turns, since its force depends on more than y.
func (u RigUnit) Shape(delta float64) (Shape, error) {
	if layout := u.layout(); layout != nil {
		return Shape{Middle: *cmp.Or(u.Middle, &layout.Middle), Stiffness: layout.Stiffness}, nil
	}
	low, width := u.Range[0], u.Range[1]-u.Range[0]
	places := make([]float64, shapeCells+1)
	for i := range places {
		places[i] = low + width*float64(i)/shapeCells
	}
	broad, sizes := u.turns(places, delta)
	s := Shape{Turns: broad}
	where := func() string { return fmt.Sprintf("from y = %g to %g", u.Range[0], u.Range[1]) }
	switch {
	case len(sizes) == 0 && float.IsFinite(u.Law.Derivatives(low+width/2, delta).YY):
		return s, fmt.Errorf("%w: its force does not change %s", ErrNoWell, where())
	case len(sizes) == 0:
		if fault := u.fault(low, delta); fault != nil {
			return s, fmt.Errorf("%w anywhere %s, since %w", ErrNoForce, where(), fault)
		}
		return s, fmt.Errorf("%w anywhere %s", ErrNoForce, where())
	}
	slices.Sort(sizes)
	s.Stiffness = sizes[len(sizes)/2]
	if cuts := u.cuts(delta, s.Stiffness); len(cuts) > 0 {
		s.Turns, _ = u.turns(slices.Sorted(slices.Values(append(places, cuts...))), delta)
	}
	switch {
	case len(broad) > mostTurns:
		cause := fmt.Errorf("%w: its force has more than %d peaks and valleys %s", ErrNoWell, mostTurns, where())
		return s, advised{cause, "smooth it"}
	case u.Middle != nil:
		s.Middle = *u.Middle
	case len(broad) == 2: // a narrow detent beside them does not move the middle
		s.Middle = (broad[0] + broad[1]) / 2
	case len(s.Turns) == 2:
		s.Middle = (s.Turns[0] + s.Turns[1]) / 2
	case u.undefined(places, delta) != nil:
		return s, fmt.Errorf("%w: %w", ErrNoWell, u.undefined(places, delta))
	case len(s.Turns) == 0:
		cause := fmt.Errorf("%w: its force has no peak and valley %s, so it has no well to snap to", ErrNoWell, where())
		return s, advised{cause, "widen the range, or give the middle"}
	default:
		cause := fmt.Errorf("%w: its force needs one peak and one valley %s, and has %d of them in all",
			ErrNoWell, where(), len(s.Turns))
		return s, advised{cause, "change the range, or give the middle"}
	}
	return s, nil
}

// cuts returns where else to sample the force, so as to miss no feature that is narrower than a cell.
func (u RigUnit) cuts(delta, stiffness float64) []float64 {
	if _, isTruss := u.Law.(Unit); isTruss {
		return nil
	}
	half := (u.Range[1] - u.Range[0]) / 2
	sample := func(y, delta float64) (force, byY, byDelta float64) {
		d := u.Law.Derivatives(y, delta)
		return d.Y, d.YY, d.YD
	}
	law := survey.Of(u.Law, sample, survey.Scales{Origin: u.Range[0] + half, Width: half, Delta0: delta})
	cuts := survey.Cuts(law, u.Range[0], u.Range[1], delta, survey.Negligible*stiffness*half)
	last := u.Range[0]
	for _, cut := range cuts {
		if cut-last < 4*half/shapeCells {
			return cuts
		}
		last = cut
	}
	return nil
}

// turns returns where the force turns between rising places, and the sizes of its stiffness at those.
func (u RigUnit) turns(places []float64, delta float64) (turns, sizes []float64) {
	v := turnFinder{law: u.Law, delta: delta, finest: finestCell * (u.Range[1] - u.Range[0])}
	sizes = make([]float64, 0, len(places))
	var last sample
	for i, y := range places {
		next := v.at(y)
		if i > 0 {
			v.cell(last, next)
		} else {
			v.pass(next)
		}
		if size := math.Abs(next.YY); size > 0 && float.IsFinite(size) {
			sizes = append(sizes, size)
		}
		last = next
	}
	return v.turns, sizes
}

// turnFinder finds where a force turns.
type turnFinder struct {
	law           ForceLaw
	delta, finest float64
	turns         []float64
	sloping       sample // the last that had a slope, or none after a gap in the law
}

type sample struct {
	y float64
	Derivatives
}

func (v *turnFinder) at(y float64) sample { return sample{y, v.law.Derivatives(y, v.delta)} }

// cell passes the samples after a, up to b.
func (v *turnFinder) cell(a, b sample) {
	h := b.y - a.y
	least := min(math.Abs(a.YY), math.Abs(b.YY))
	bends := h*max(math.Abs(a.YYY), math.Abs(b.YYY)) > 2*least
	departs := math.Abs(b.Y-a.Y-h*(a.YY+b.YY)/2) > straight*h*least
	if h > v.finest && (bends || departs) {
		middle := v.at(a.y + h/2)
		v.cell(a, middle)
		v.cell(middle, b)
		return
	}
	v.pass(b)
}

func (v *turnFinder) pass(next sample) {
	last := v.sloping
	switch {
	case !float.IsFinite(next.YY):
		v.sloping = sample{}
	case next.YY != 0:
		if last.YY != 0 && (last.YY < 0) != (next.YY < 0) {
			stiffness := func(y float64) float64 { return v.at(y).YY }
			v.turns = append(v.turns, rootfind.Find(stiffness, last.y, next.y, last.YY, next.YY, 1e-10*v.finest))
		}
		v.sloping = next
	}
}
