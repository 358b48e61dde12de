// Package survey tells whether a step along a force law is short enough to see all that the law does
// on the way: each turning point, narrow bump and kink. An error estimate cannot tell that, since it
// knows the law only where the step has sampled it.
//
// A formula is bounded over the step itself, wherever that goes. A spline has landmarks, which come from
// its knots. Any other law can only be sampled for them.
package survey

import "math"

// Place is a point or a direction in y and delta.
type Place struct{ Y, Delta float64 }

// Region is a parallelogram: the points Centre + s·Sides[0] + r·Sides[1], for s and r from −1 to 1.
type Region struct {
	Centre Place
	Sides  [2]Place
}

// Bounds is what a formula can prove of its force. Goroutines can share it.
type Bounds interface {
	// Hidden bounds the force that may lie unseen between samples of a region. It is NaN where the force
	// has no value.
	Hidden(r Region, sight Sight) float64
	UsesDelta() bool
}

// Step is the way that one step takes through y and delta.
type Step struct {
	From, To  Place
	Low, High float64 // the least and the greatest y on the way
	Bulge     float64 // the most by which y leaves the chord
}

// Across returns the step that visits every y and every delta between two corners.
func Across(low, high Place) Step {
	middle := (low.Y + high.Y) / 2
	return Step{
		From: Place{Y: middle, Delta: low.Delta}, To: Place{Y: middle, Delta: high.Delta},
		Low: low.Y, High: high.Y, Bulge: high.Y - middle,
	}
}

// Sight is how much of a law one step can take in.
type Sight struct {
	Reach float64 // the change in the argument of a function such as exp
	// Margin is how far beyond its ends, in its own lengths, a step must stay from a second seam of a
	// formula. With 1 it takes in half of a piece at most.
	Margin    float64
	landmarks int
}

var (
	// Stages is the sight of a collocation step. Its stages lie a fifth of it apart at most, so one of
	// them is on any Gaussian, for which it may be four widths long.
	Stages = Sight{Reach: 4, landmarks: 2}
	// Quadrature is that of an adaptive rule, which starts with some thirty nodes.
	Quadrature = Sight{Reach: 16}
	// Ends is the sight of a step that has only the force and its derivatives at both ends.
	Ends = Sight{Reach: 1.5, Margin: 1, landmarks: 1}
)

// Scales are those of an element that has a law.
type Scales struct {
	Origin, Width float64 // the middle of its range, and half its length
	Delta0, Span  float64 // the start and the length of the control's range
}

// Survey knows the features of one law. Goroutines can share it.
type Survey interface {
	// Sees reports whether a step passes no feature unseen, but for any whose force is negligible.
	Sees(step Step, sight Sight, negligible float64) bool
}

// Negligible is the share of an element's usual force that moves no fold by more than its accuracy.
const Negligible = 1e-9

// Sampler returns a force with its derivatives by y and by delta.
type Sampler func(y, delta float64) (force, byY, byDelta float64)

// Of returns the survey of a law, or nil if the law can have no narrow feature. The sampler serves unless
// the law has [Bounds] or embeds [Landmarks].
func Of(law any, sample Sampler, scales Scales) Survey {
	switch known := law.(type) {
	case interface{ Bounds() Bounds }:
		if bounds := known.Bounds(); bounds != nil {
			return &bounded{bounds, scales}
		}
		return nil
	case marked:
		return steady(known.marks())
	}
	return &sampled{sample: sample, Scales: scales}
}

// finest is the share of a scale below which a step is as good as a point. That lets it pass a place
// where the bounds never close, such as y = 0 in sin(y)/y.
const finest = 1e-10

// bounded is the survey of a formula.
type bounded struct {
	bounds Bounds
	Scales
}

func (b *bounded) Sees(s Step, sight Sight, negligible float64) bool {
	along := Place{Y: (s.To.Y - s.From.Y) / 2, Delta: (s.To.Delta - s.From.Delta) / 2}
	r := Region{
		Centre: Place{Y: s.From.Y + along.Y, Delta: s.From.Delta + along.Delta},
		Sides:  [2]Place{along, {Y: s.Bulge}},
	}
	// The region leans with the chord, so that an element may travel with a feature that the control moves.
	if !b.bounds.UsesDelta() || math.Abs(along.Delta) < finest*max(b.Span, math.Abs(r.Centre.Delta)) {
		r.Centre.Y = (s.Low + s.High) / 2
		r.Sides = [2]Place{{Y: (s.High - s.Low) / 2}}
	}
	if s.High-s.Low < finest*max(b.Width, math.Abs(r.Centre.Y)) {
		r.Sides[0].Y, r.Sides[1].Y = 0, 0
	}
	return !(b.bounds.Hidden(r, sight) > negligible)
}

// mostCuts bounds the work on a law that is all features, such as sin(1/y).
const mostCuts = 20_000

// Cuts returns the y between low and high, rising, that cut the way into steps that miss nothing.
func Cuts(s Survey, low, high, delta, negligible float64) (cuts []float64) {
	var halve func(low, high float64)
	halve = func(low, high float64) {
		step := Across(Place{Y: low, Delta: delta}, Place{Y: high, Delta: delta})
		middle := step.From.Y
		if len(cuts) < mostCuts && low < middle && middle < high && !s.Sees(step, Ends, negligible) {
			halve(low, middle)
			cuts = append(cuts, middle)
			halve(middle, high)
		}
	}
	if s != nil {
		halve(low, high)
	}
	return cuts
}
