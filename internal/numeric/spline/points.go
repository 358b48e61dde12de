package spline

import (
	"cmp"
	"math"
	"slices"
)

// Points are readings of y at x.
type Points struct{ X, Y []float64 }

// Span returns the width of points whose x rise.
func (p Points) Span() float64 { return p.X[len(p.X)-1] - p.X[0] }

// At returns the y of the broken line through two or more points whose x rise. It goes on straight past them.
func (p Points) At(x float64) float64 {
	after, _ := slices.BinarySearch(p.X, x)
	i := min(max(after, 1), len(p.X)-1)
	return p.Y[i-1] + (x-p.X[i-1])/(p.X[i]-p.X[i-1])*(p.Y[i]-p.Y[i-1])
}

// MaxMeans is the most points that [Points.Means] returns. Means over so short a stretch miss a
// smooth curve by a few millionths of its height.
const MaxMeans = 1001

// Means returns the points with x rising, and with those that lie close together replaced by their
// mean. Means of its result are that result again.
func (p Points) Means() (means Points) {
	order := make([]int32, len(p.X))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(p.X[a], p.X[b]), cmp.Compare(a, b)) })
	gap := (slices.Max(p.X) - slices.Min(p.X)) / (MaxMeans - 0.5) // an even grid of that many stays whole
	count := 0.0
	for _, i := range order {
		last := len(means.X) - 1
		if last < 0 || p.X[i]-means.X[last] > gap {
			means.X = append(means.X, p.X[i])
			means.Y = append(means.Y, p.Y[i])
			count = 1
			continue
		}
		count++
		means.X[last] += (p.X[i] - means.X[last]) / count
		means.Y[last] += (p.Y[i] - means.Y[last]) / count
	}
	return means
}

// RMS returns the root mean square by which a spline misses the points.
func (p Points) RMS(s *Spline) float64 {
	sum := 0.0
	for i, x := range p.X {
		value, _, _ := s.At(x)
		sum += (value - p.Y[i]) * (value - p.Y[i])
	}
	return math.Sqrt(sum / float64(len(p.X)))
}

// Noise estimates the standard deviation of y from five or more points whose x rise. It takes the median
// of their fourth divided differences, which neither a smooth curve nor a few kinks and spikes move.
func (p Points) Noise() float64 {
	const medianOfNormal = 0.6745 // of its size
	span := p.Span()
	var sizes []float64
	for first := range len(p.X) - 4 {
		var sum, norm float64
		for i := first; i < first+5; i++ {
			weight := 1.0
			for k := first; k < first+5; k++ {
				if k != i {
					weight *= span / (p.X[i] - p.X[k])
				}
			}
			sum += weight * p.Y[i]
			norm += weight * weight
		}
		sizes = append(sizes, math.Abs(sum)/math.Sqrt(norm))
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2] / medianOfNormal
}

// Height returns the range of y.
func (p Points) Height() float64 { return slices.Max(p.Y) - slices.Min(p.Y) }

// Significant returns the least change of y that is no noise, in means of some points each.
func (p Points) Significant(each int) float64 {
	const (
		deviations = 8    // a thousand normal deviates span about 6.5
		drift      = 2e-3 // of the height: a load cell's slow errors, which differences do not show
	)
	return max(deviations*p.Noise()/math.Sqrt(float64(each)), drift*p.Height())
}

// Turns reports whether the points fall by more than their noise, with such a rise before their deepest
// fall and after it. A shallow fall shows only in means of many points.
func (p Points) Turns() (peak, valley bool) {
	const fewest = 5 // means that can show a peak and a valley
	for each := 1; len(p.Y) >= fewest*each; each *= 4 {
		y := make([]float64, len(p.Y)-each+1)
		for i := range y {
			for _, value := range p.Y[i : i+each] {
				y[i] += value / float64(each)
			}
		}
		from, to := DeepestFall(y)
		if least := p.Significant(each); y[from]-y[to] > least {
			peak = peak || y[from]-slices.Min(y[:from+1]) > least
			valley = valley || slices.Max(y[to:])-y[to] > least
		}
	}
	return peak, valley
}

// DeepestFall returns the indices between which values fall furthest. Both are 0 if they never fall.
func DeepestFall(values []float64) (from, to int) {
	top := 0
	for i, value := range values {
		if value > values[top] {
			top = i
		}
		if values[top]-value > values[from]-values[to] {
			from, to = top, i
		}
	}
	return from, to
}
