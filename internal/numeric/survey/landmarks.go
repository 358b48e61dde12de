package survey

import (
	"math"
	"slices"

	"snapscope/internal/numeric/float"
)

// Landmarks are the places at which the slope of a force has a peak or a valley, and at which it is each
// quarter of the way from one to the next. Where the slope is monotone, a step's ends bound it, so a step
// that passes few landmarks passes no feature.
//
// A law that does not depend on delta may embed them, and is then not sampled.
type Landmarks struct{ places []float64 }

type marked interface{ marks() Landmarks }

func (l Landmarks) marks() Landmarks { return l }

// passed counts the landmarks between two places.
func (l Landmarks) passed(low, high float64) int {
	from, _ := slices.BinarySearch(l.places, low)
	to, _ := slices.BinarySearch(l.places, high)
	return to - from
}

// steady is the survey of a law that has its own landmarks.
type steady Landmarks

func (l steady) Sees(s Step, sight Sight, _ float64) bool {
	return Landmarks(l).passed(s.Low, s.High) <= sight.landmarks
}

const (
	// prominent is the least ripple of the slope that counts, as a share of the largest force over the
	// length. It stands clear of the noise in a slope by differences.
	prominent = 1e-5
	// levels is the number of parts into which landmarks cut a rise or a fall of the slope.
	levels = 4
)

// Mark finds the landmarks of a force from its value and slope at rising places.
func Mark(places []float64, at func(x float64) (force, slope float64)) Landmarks {
	var x, slopes []float64
	largest := 0.0
	for _, place := range places {
		if force, slope := at(place); float.IsFinite(force + slope) {
			x, slopes = append(x, place), append(slopes, slope)
			largest = max(largest, math.Abs(force))
		}
	}
	var l Landmarks
	turns := extremes(slopes, prominent*largest/(places[len(places)-1]-places[0]))
	for k := 1; k < len(turns); k++ {
		from, to := turns[k-1], turns[k]
		level := func(i int) int {
			return min(max(int(levels*(slopes[i]-slopes[from])/(slopes[to]-slopes[from])), 0), levels-1)
		}
		if from > 0 {
			l.places = append(l.places, x[from])
		}
		for i, reached := from+1, 0; i <= to; i++ {
			if level(i) > reached {
				reached = level(i)
				l.places = append(l.places, (x[i-1]+x[i])/2)
			}
		}
		if k == len(turns)-1 && to < len(x)-1 {
			l.places = append(l.places, x[to])
		}
	}
	return l
}

// extremes returns the indices between which the values rise and fall in turn, by more than a ripple.
func extremes(values []float64, ripple float64) (turns []int) {
	lowest, highest := 0, 0 // since the last turn
	way := 0
	for i, value := range values {
		if value < values[lowest] {
			lowest = i
		}
		if value > values[highest] {
			highest = i
		}
		switch {
		case way <= 0 && value-values[lowest] > ripple:
			turns = append(turns, lowest)
			way, highest = 1, i
		case way >= 0 && values[highest]-value > ripple:
			turns = append(turns, highest)
			way, lowest = -1, i
		}
	}
	switch way {
	case 1:
		turns = append(turns, highest)
	case -1:
		turns = append(turns, lowest)
	}
	return turns
}
