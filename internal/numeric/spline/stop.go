package spline

import (
	"math"
	"slices"
)

// Smoother fits splines to a force that may end on a hard stop: a last stretch far steeper than the
// rest. A smoothing spline rings at such a corner, and only so much smoothing as spoils the whole curve
// would hide that, or a slip on the stop.
type Smoother struct {
	Points     // with x rising
	foot   int // the index at which the stop starts, or 0 if there is none
}

// NewSmoother finds the stop, if any, of points whose x rise. Only a curve with a peak before it has one.
func NewSmoother(p Points) Smoother {
	const (
		widest   = 0.4  // of the span, that a stop takes up
		approach = 0.05 // of the span, over which the slope before a stop is taken
		// A slope this many times the median one is no longer the specimen's. A stop is twice as steep on
		// average, and so much steeper than its approach. A cubic's end is at most three times as steep.
		steep, corner = 3, 4
		slip          = 0.75 // of a stop's rise; a deeper fall after it makes it a peak
		faintest      = 0.01 // of the height: a lower bump before a steep rise is no specimen
		fewest        = 10   // points before a stop
	)
	none := Smoother{Points: p}
	first, _ := slices.BinarySearch(p.X, p.X[len(p.X)-1]-widest*p.Span())
	top := first + slices.Index(p.Y[first:], slices.Max(p.Y[first:]))
	limit := steep * p.medianSlope()
	foot := first
	for i := first; i <= top; i++ {
		if p.Y[i]-p.Y[foot] < limit*(p.X[i]-p.X[foot]) {
			foot = i
		}
	}
	if foot == top || foot < fewest {
		return none
	}
	rise := p.Y[top] - p.Y[foot]
	slope := rise / (p.X[top] - p.X[foot])
	before := (p.Y[foot] - p.At(p.X[foot]-approach*p.Span())) / (approach * p.Span())
	s := Smoother{p, foot}
	body := s.body()
	if slope < max(2*limit, corner*before) || slices.Min(p.Y[top:]) < p.Y[top]-slip*rise ||
		rise < body.Significant(1) || body.Height() < faintest*p.Height() {
		return none
	}
	if hasPeak, _ := body.Turns(); !hasPeak {
		return none
	}
	return s
}

// medianSlope returns the median size of the slopes of some equal chords, which noise hardly moves.
func (p Points) medianSlope() float64 {
	var slopes [16]float64
	width := p.Span() / float64(len(slopes))
	for i := range slopes {
		from := p.X[0] + float64(i)*width
		slopes[i] = math.Abs(p.At(from+width)-p.At(from)) / width
	}
	slices.Sort(slopes[:])
	return slopes[len(slopes)/2]
}

// Stop returns the x at which the hard stop starts.
func (s Smoother) Stop() (x float64, found bool) { return s.X[s.foot], s.foot > 0 }

func (s Smoother) body() Points { return Points{s.X[:s.foot+1], s.Y[:s.foot+1]} }

// ShortOfStop returns those of some points that do not lie on the stop.
func (s Smoother) ShortOfStop(p Points) (short Points) {
	stop, found := s.Stop()
	if !found {
		return p
	}
	for i, x := range p.X {
		if x < stop {
			short.X = append(short.X, x)
			short.Y = append(short.Y, p.Y[i])
		}
	}
	return short
}

// Turns is [Points.Turns], in which a stop is the rise after a valley.
func (s Smoother) Turns() (peak, valley bool) {
	if s.foot > 0 {
		return true, true
	}
	return s.Points.Turns()
}

// Smooth is the function [Smooth], unless the stop makes that turn more often or dip lower than the
// rest of the points do. Then only the rest is smoothed, and the stop rises from it.
func (s Smoother) Smooth(length float64) *Spline {
	whole := Smooth(s.Points, length)
	if s.foot == 0 {
		return whole
	}
	joined := s.joined(length)
	turns, own := whole.Turns(), joined.Turns()
	if len(turns) != len(own) || len(own) == 0 {
		if len(turns) > len(own) {
			return joined
		}
		return whole
	}
	dip, _, _ := whole.At(turns[len(turns)-1])
	valley, _, _ := joined.At(own[len(own)-1])
	if valley-dip > s.body().Significant(len(s.X)) { // which is the drift alone
		return joined
	}
	return whole
}

// joined returns the smoothed body, followed by Schoenberg's variation-diminishing spline of the stop.
// Its B-spline coefficients rise along the stop, and so it does too.
func (s Smoother) joined(length float64) *Spline {
	const sharp = 0.125 // of a row's spacing: one more knot, so near the foot, keeps the corner there
	body := Smooth(s.body(), length)
	level, _, _ := body.At(s.X[s.foot])
	stop := rising(Points{s.X[s.foot:], s.Y[s.foot:]}, level)
	knots := slices.Insert(slices.Clone(s.X), s.foot+1, s.X[s.foot]+sharp*(s.X[s.foot+1]-s.X[s.foot]))
	control := Points{make([]float64, len(knots)), make([]float64, len(knots))}
	for i, x := range knots {
		left, right := 0.0, 0.0
		if i > 0 && i < len(knots)-1 {
			left, right = x-knots[i-1], knots[i+1]-x
		}
		control.X[i] = x + (right-left)/3 // the Greville abscissa
		control.Y[i] = stop.At(control.X[i])
		if i <= s.foot {
			value, slope, bend := body.At(x)
			control.Y[i] = value + slope*(right-left)/3 - bend*left*right/6 // de Boor and Fix
		}
	}
	return fromControl(knots, control)
}

// rising returns a line that starts at the first point's x and a level, and rises through the isotonic
// regression of the others, by pooling adjacent violators.
func rising(p Points, level float64) Points {
	line := Points{[]float64{p.X[0]}, []float64{level}}
	counts := []float64{0}
	for i := 1; i < len(p.X); i++ {
		x, y, count := p.X[i], p.Y[i], 1.0
		last := len(counts) - 1
		for ; last > 0 && y <= line.Y[last]; last-- {
			count += counts[last]
			x += (line.X[last] - x) * counts[last] / count
			y += (line.Y[last] - y) * counts[last] / count
		}
		line.X, line.Y, counts = line.X[:last+1], line.Y[:last+1], counts[:last+1]
		if y > level || last == 0 && i == len(p.X)-1 {
			line.X, line.Y, counts = append(line.X, x), append(line.Y, y), append(counts, count)
		}
	}
	return line
}

// fromControl returns the natural spline with a control polygon, which has a corner for each knot.
func fromControl(knots []float64, control Points) *Spline {
	values := slices.Clone(control.Y)
	bends := make([]float64, len(knots))
	side := func(i int) float64 { return (control.Y[i+1] - control.Y[i]) / (control.X[i+1] - control.X[i]) }
	for i := 1; i < len(knots)-1; i++ {
		left, right := knots[i]-knots[i-1], knots[i+1]-knots[i]
		slope := (right*side(i-1) + left*side(i)) / (left + right)
		bends[i] = 2 * (side(i) - side(i-1)) / (left + right)
		values[i] += bends[i]*left*right/6 - slope*(right-left)/3
	}
	return fromKnots(knots, values, bends)
}
