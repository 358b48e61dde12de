package design

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// What a written state survives.
const (
	turnSlack = 0.001 // of every turn, either way, as a share of the span
	RateSlack = 0.05  // of the rate, relative
)

// Pulse moves the control from Δ0 to a turn and back, or as a stroke from where it is to the turn alone.
type Pulse struct {
	Turn      float64
	Out, Back float64     // the speeds, as factors of the setup's rate; a stroke has no Back
	Hold      float64     // the wait at the turn
	Pause     float64     // the wait afterwards, for the ringing to fade
	State     truss.Signs // what it leaves
}

// IsStroke reports whether the control stays at the turn.
func (p Pulse) IsStroke() bool { return p.Back == 0 }

// ParseState reads the state of an assembly: a u or d for each unit, or for two units A to D.
func ParseState(text string, units int) (truss.Signs, error) {
	letters := strings.ToLower(strings.TrimSpace(text))
	if units == 2 && len(letters) == 1 && strings.Contains("abcd", letters) {
		return truss.State(strings.ToUpper(letters)).Signs(), nil
	}
	if len(letters) == units && strings.Trim(letters, "ud") == "" {
		return truss.Signs(letters), nil
	}
	form := "write u or d for the one unit"
	if units > 1 {
		form = fmt.Sprintf("write u or d for each of the %d units, as in %s", units,
			safetext.Excerpt("d"+strings.Repeat("u", units-1)))
	}
	if units == 2 {
		form += ", or A, B, C or D"
	}
	return "", fmt.Errorf("%q is not a state; %s", safetext.Excerpt(text), form)
}

// slip is an error in carrying pulses out, in units of the slacks.
type slip struct {
	turns []float64
	rate  float64
}

// evenSlips returns the four in which all of n turns slip alike. They are nearly always the worst.
func evenSlips(n int) (slips []slip) {
	for _, turn := range []float64{-1, 1} {
		for _, rate := range []float64{-1, 1} {
			slips = append(slips, slip{slices.Repeat([]float64{turn}, n), rate})
		}
	}
	return slips
}

// allSlips returns, at the exact rate and at both its limits: no turn slipping, each alone, and all at
// once in every combination.
func allSlips(n int) (slips []slip) {
	patterns := [][]float64{make([]float64, n)}
	for signs := range 1 << n {
		turns := make([]float64, n)
		for i := range turns {
			turns[i] = float64(signs>>i&1*2 - 1)
		}
		patterns = append(patterns, turns)
	}
	for i := 0; i < 2*n && n > 1; i++ {
		turns := make([]float64, n)
		turns[i/2] = float64(i%2*2 - 1)
		patterns = append(patterns, turns)
	}
	for _, turns := range patterns {
		slips = append(slips, slip{turns, 0}, slip{turns, -1}, slip{turns, 1})
	}
	return slips
}
