package setup

import (
	"math"

	"snapscope/internal/files/numeral"
)

// Slider is the range over which a parameter is dragged. It is logarithmic
// unless it has a Notch, and From and To have one sign.
type Slider struct {
	From, To float64
	Notch    float64 // the coarse step of a linear slider
	Zero     bool    // a notch at 0 comes before From
}

// zeroShare is the part of the track taken by the notch at 0.
const zeroShare = 0.05

// linearDigits hold any notch of a linear slider, and drop the error of computing it.
const linearDigits = 6

// The mantissas on which steps land.
var (
	coarseNotches = []float64{1, 1.5, 2, 3, 5, 7}
	fineNotches   = func() (m []float64) {
		for tenths := 10; tenths < 100; tenths += []int{1, 1, 1, 2, 2, 2, 5, 5, 5, 5}[tenths/10] {
			m = append(m, float64(tenths)/10)
		}
		return m
	}()
)

// Position returns where a value sits on the track, from 0 to 1.
func (s Slider) Position(value float64) float64 {
	x := (value - s.From) / (s.To - s.From)
	if s.Notch == 0 {
		x = math.Log(value/s.From) / math.Log(s.To/s.From)
	}
	x = min(max(x, 0), 1)
	if s.Zero && value > 0 {
		x = zeroShare + x*(1-zeroShare)
	}
	return x
}

// Value returns the value at a position of the track, to two digits or to half a notch.
func (s Slider) Value(position float64) float64 {
	x := min(max(position, 0), 1)
	if s.Zero {
		if x < zeroShare/2 {
			return 0
		}
		x = max(0, (x-zeroShare)/(1-zeroShare))
	}
	if s.Notch > 0 {
		spacing := s.Notch / 2
		return numeral.Round(math.Round((s.From+x*(s.To-s.From))/spacing)*spacing, linearDigits)
	}
	return numeral.Round(s.From*math.Pow(s.To/s.From, x), 2)
}

// Step returns the next round value above, or for a negative direction below. It
// stays put at the end of the track.
func (s Slider) Step(value float64, direction int, fine bool) float64 {
	switch up := direction > 0; {
	case up && value >= s.To, !up && value <= s.From && !s.Zero:
		return value
	case up && value < s.From:
		return s.From
	case !up && value <= s.From:
		return 0
	}
	best := math.Inf(direction)
	for _, notch := range s.notchesNear(value, fine) {
		if way := float64(direction); way*(notch-value) > 0 && way*(notch-best) < 0 {
			best = notch
		}
	}
	return min(max(best, s.From), s.To)
}

func (s Slider) notchesNear(value float64, fine bool) (notches []float64) {
	spacing := s.Notch
	mantissas := coarseNotches
	if fine {
		spacing /= 10
		mantissas = fineNotches
	}
	for _, k := range []float64{-1, 0, 1} {
		if s.Notch > 0 {
			notches = append(notches, numeral.Round((math.Round(value/spacing)+k)*spacing, linearDigits))
			continue
		}
		decade := math.Copysign(math.Pow(10, math.Floor(math.Log10(math.Abs(value)))+k), value)
		for _, m := range mantissas {
			notches = append(notches, numeral.Round(m*decade, 2))
		}
	}
	return notches
}
