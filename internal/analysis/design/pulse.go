package design

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/sim"
	"snapscope/truss"
)

// What a written state survives.
const (
	TurnSlack = 0.001 // of every turn, either way
	RateSlack = 0.05  // of the rate, relative
)

// Pulse moves the walls from Δ0 to a turn and back.
type Pulse struct {
	Turn      float64
	Out, Back float64     // the speeds, as factors of the setup's rate
	Hold      float64     // the wait at the turn
	Pause     float64     // the wait at Δ0 afterwards, for the ringing to fade
	State     truss.Signs // what it leaves
}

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

// legsOf returns the drive of pulses from delta0.
func legsOf(pulses []Pulse, delta0 float64) (legs truss.Drive) {
	for _, p := range pulses {
		legs = append(legs, truss.Leg{To: p.Turn, RateFactor: p.Out, Hold: p.Hold},
			truss.Leg{To: delta0, RateFactor: p.Back, Hold: p.Pause})
	}
	return legs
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

// driver carries out pulses on one setup.
type driver struct {
	setup.Setup
	solver *sim.AssemblySolver
}

// leaves returns the state after the pulses, which is empty if they leave none that can be trusted.
func (d driver) leaves(ctx context.Context, pulses []Pulse, s slip, o sim.Options) (truss.Signs, error) {
	legs := legsOf(pulses, d.Delta0)
	for i, turn := range s.turns {
		legs[2*i].To += turn * TurnSlack
	}
	memory, err := d.solver.Drive(ctx, d.Damping, d.Rate*(1+s.rate*RateSlack), legs, o)
	if memory.Spread > doubtfulHeight {
		return "", err
	}
	return memory.State, err
}

// doubtfulHeight is the spread of a drive's heights past which its state may be wrong. Below it, only
// the phase of the last ringing is in doubt.
const doubtfulHeight = 1e-2

// pause returns a time in which the ringing fades to a twentieth.
func (d driver) pause() float64 {
	const longest = 300 // with less damping, waiting costs more than it helps
	return setup.Round(math.Min(6/d.Damping, longest), 2)
}

// window is a range of turns that all leave one state.
type window struct {
	state    truss.Signs
	from, to float64
}

// fineTurn resolves the narrowest window that is of use.
const fineTurn = TurnSlack / 2

// windows divides the turns of a further pulse by the state that it leaves. It bisects between unlike
// states: finely until a unit that was as in the target is so no more, and ever more coarsely beyond.
// It returns that turn too.
func (d driver) windows(ctx context.Context, before []Pulse, next Pulse, target truss.Signs,
) (found []window, undoing float64, err error) {
	pulses, origin := append(slices.Clone(before), next), d.stateAfter(before)
	at := func(turn float64) (state truss.Signs) {
		if err == nil {
			pulses[len(before)].Turn = turn
			state, err = d.leaves(ctx, pulses, slip{}, sim.Options{Unchecked: true})
		}
		return state
	}
	found, undoing = []window{{origin, d.Delta0, d.Delta0}}, truss.DeltaEnd
	var reach func(turn float64, state truss.Signs)
	reach = func(turn float64, state truss.Signs) {
		last := &found[len(found)-1]
		switch {
		case state == last.state:
			last.to = turn
		case err == nil && turn-last.to > max(fineTurn, (last.to-undoing)/2):
			middle := (last.to + turn) / 2
			reach(middle, at(middle))
			reach(turn, state)
		default:
			found = append(found, window{state, turn, turn})
			if undoes(origin, state, target) {
				undoing = min(undoing, turn)
			}
		}
	}
	// Every fold lies before Δ = 1. Past it the units swing about zero, and the state goes by their phases.
	for _, turn := range []float64{1, 1.25, truss.DeltaEnd - TurnSlack} {
		reach(turn, at(turn))
	}
	return found, undoing, err
}

func (d driver) stateAfter(pulses []Pulse) truss.Signs {
	if len(pulses) == 0 {
		return truss.Signs(strings.Repeat("u", d.Units()))
	}
	return pulses[len(pulses)-1].State
}

// undoes reports whether going from one state to another undoes a unit that was as in the target.
func undoes(from, to, target truss.Signs) bool {
	for i := range len(target) {
		if to == "" || from[i] == target[i] && to[i] != target[i] {
			return true
		}
	}
	return false
}
