package forcelaw

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/spline"
	"snapscope/internal/numeric/survey"
	"snapscope/truss"
)

// MinPoints is the fewest different deformations from which a [Curve] is made.
const MinPoints = 5

// Curve is a [truss.ForceLaw] from measurements: a cubic smoothing spline, which is smooth to the
// second derivative and goes on straight past the data. Its force g minimises
//
//	∫(force − g)²·dy + smoothing⁴·∫g″²·dy,
//
// so that it damps ripples shorter than 2π·smoothing. Its energy is 0 at the start of its range.
//
// A hard stop, which is a far steeper last stretch, may make such a spline ripple. The curve is then
// smoothed up to the stop, and rises all along it.
type Curve struct {
	landmarks
	spline       *spline.Spline
	means        spline.Smoother
	peak, valley float64 // NaN if there is none
	smoothing    float64
	rms          float64
	scale        float64
}

// landmarks tell the solvers where a curve bends, however sharply.
type landmarks = survey.Landmarks

// Measured returns the curve that is smoothed as little as leaves one peak and one valley. If the
// points show no such pair beyond their noise, it is smoothed until it shows none either.
// The points may be in any order.
func Measured(y, force []float64) (*Curve, error) {
	c, err := newCurve(y, force)
	if err != nil {
		return nil, err
	}
	c.smooth(leastSmoothing(c.means), spline.Points{X: y, Y: force})
	return c, nil
}

// Smoothed returns the curve with a given smoothing, from 0 to the width of the range.
func Smoothed(y, force []float64, smoothing float64) (*Curve, error) {
	c, err := newCurve(y, force)
	if err != nil {
		return nil, err
	}
	if width := c.means.Span(); !(smoothing >= 0 && smoothing <= width) {
		return nil, fmt.Errorf("smoothing is a length from 0 to the curve's width, %.3g, and not %g", width, smoothing)
	}
	c.smooth(smoothing, spline.Points{X: y, Y: force})
	return c, nil
}

func newCurve(y, force []float64) (*Curve, error) {
	const largest = 1e30 // so that every power that is taken stays finite
	wild := func(value float64) bool { return !(math.Abs(value) <= largest) }
	switch {
	case len(y) != len(force):
		return nil, fmt.Errorf("there are %d deformations and %d forces", len(y), len(force))
	case slices.ContainsFunc(y, wild), slices.ContainsFunc(force, wild):
		return nil, fmt.Errorf("a point is not a number within ±%g", largest)
	}
	c := &Curve{scale: 1}
	if len(y) > 0 {
		c.means.Points = spline.Points{X: y, Y: force}.Means()
	}
	switch {
	case len(c.means.X) < MinPoints:
		return nil, fmt.Errorf("a curve needs %d different deformations, and has %d", MinPoints, len(c.means.X))
	case c.means.Span() < 1/largest:
		return nil, errors.New("the deformation does not change")
	case c.means.Height() < 1/largest:
		return nil, errors.New("the force does not change")
	}
	c.means = spline.NewSmoother(c.means.Points)
	return c, nil
}

// leastSmoothing tries ever more smoothing, until the spline turns no more often than the points do.
func leastSmoothing(p spline.Smoother) float64 {
	const (
		step = 1.05 // so that the length is within 5% of the least
		most = 0.25 // of the width, which leaves all but a straight line
	)
	wanted := 0
	hasPeak, hasValley := p.Turns()
	for _, has := range []bool{hasPeak, hasValley} {
		if has {
			wanted++
		}
	}
	// A flat stretch ripples under any smoothing, and is not worth losing the rest of a link's curve for.
	tolerance := p.Significant(1) / 2
	last := 0.0
	slight := p.Span() / float64(10*len(p.X)) // which is all but interpolation
	for length := 0.0; length < most*p.Span(); length = max(length*step, slight) {
		s := p.Smooth(length)
		switch {
		case wanted < 2 && p.RMS(s) > tolerance:
			return last
		case len(s.Turns()) <= wanted:
			return length
		}
		last = length
	}
	return last
}

// smooth fits the spline, and finds the peak and the valley among any ripples that are left.
func (c *Curve) smooth(length float64, measured spline.Points) {
	c.smoothing = length
	c.spline = c.means.Smooth(length)
	c.rms = c.means.ShortOfStop(measured).RMS(c.spline)
	c.landmarks = survey.Mark(c.spline.Bends(), func(y float64) (float64, float64) {
		force, slope, _ := c.spline.At(y)
		return force, slope
	})
	ends := c.Range()
	places := slices.Concat(ends[:1], c.spline.Turns(), ends[1:])
	forces := make([]float64, len(places))
	for i, y := range places {
		forces[i] = c.Force(y)
	}
	from, to := spline.DeepestFall(forces)
	hasPeak, hasValley := c.means.Turns()
	c.peak = math.NaN()
	c.valley = math.NaN()
	if hasPeak && from > 0 {
		c.peak = places[from]
	}
	if hasValley && to > from && to < len(places)-1 {
		c.valley = places[to]
	}
}

// Scaled returns the curve with its force multiplied by a positive factor. It takes no time to speak of.
func (c *Curve) Scaled(factor float64) *Curve {
	scaled := *c
	scaled.scale *= factor
	return &scaled
}

// Force returns the force at a deformation.
func (c *Curve) Force(y float64) float64 {
	force, _, _ := c.spline.At(y)
	return c.scale * force
}

// Energy returns the integral of the force.
func (c *Curve) Energy(y, _ float64) float64 { return c.scale * c.spline.Integral(y) }

// Derivatives returns those of the energy.
func (c *Curve) Derivatives(y, _ float64) truss.Derivatives {
	force, slope, bend := c.spline.At(y)
	return truss.Derivatives{Y: c.scale * force, YY: c.scale * slope, YYY: c.scale * bend}
}

// Reaction returns 0, since the curve does not depend on the control.
func (c *Curve) Reaction(_, _ float64) float64 { return 0 }

// Range returns the deformations between which the curve was measured.
func (c *Curve) Range() [2]float64 { return [2]float64{c.means.X[0], c.means.X[len(c.means.X)-1]} }

// Smoothing returns the length over which the points were smoothed.
func (c *Curve) Smoothing() float64 { return c.smoothing }

// RMS returns the root mean square by which the curve's force misses the measured one, short of any hard stop.
func (c *Curve) RMS() float64 { return c.scale * c.rms }

// Points returns the measurements, scaled as the curve is, with y rising. Those that lie within
// about a thousandth of the range of each other are given as their mean.
func (c *Curve) Points() (y, force []float64) {
	force = make([]float64, len(c.means.Y))
	for i, value := range c.means.Y {
		force[i] = c.scale * value
	}
	return slices.Clone(c.means.X), force
}

// Peak returns the deformation at which the force's deepest fall starts, unless no rise leads to one.
func (c *Curve) Peak() (y float64, found bool) { return c.peak, !math.IsNaN(c.peak) }

// Valley returns the deformation at which the force's deepest fall ends, unless no rise follows one.
func (c *Curve) Valley() (y float64, found bool) { return c.valley, !math.IsNaN(c.valley) }

// RigUnit returns the curve as a unit of a rig. Its middle is halfway between the peak and the valley.
// It starts from y = 0 if that is in the range and before the peak, and else from the start of the range.
// Without a peak and a valley it returns [truss.ErrNoWell].
func (c *Curve) RigUnit() (truss.RigUnit, error) {
	peak, hasPeak := c.Peak()
	valley, hasValley := c.Valley()
	unit := truss.RigUnit{Law: c, Range: c.Range()}
	if unit.Range[0] > 0 || hasPeak && peak < 0 {
		unit.Start = unit.Range[0]
	}
	switch {
	case !hasPeak:
		return unit, fmt.Errorf("%w: the measured force has no peak, so it cannot snap; it can serve as a link", truss.ErrNoWell)
	case !hasValley:
		return unit, fmt.Errorf("%w: the measured force peaks at y = %.3g, but the record ends before it rises again, "+
			"so there is no well to snap to; measure further", truss.ErrNoWell, peak)
	}
	unit.Middle = new((peak + valley) / 2)
	return unit, nil
}
