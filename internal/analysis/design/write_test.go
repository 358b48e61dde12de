package design

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// driven returns the state that the setup's drive leaves, with one leg's end and the rate changed.
func driven(t *testing.T, s setup.Setup, leg int, shift, factor float64) truss.Signs {
	legs := s.Drive()
	legs[leg].To += shift
	return must(must(sim.NewRig(t.Context(), s.Rig())).Drive(t.Context(), s.Damping, s.Rate*factor, legs,
		sim.Options{})).State
}

func TestEveryStateOfThreeUnitsIsWritten(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	for _, state := range []truss.Signs{"uuu", "duu", "udu", "ddu", "uud", "dud", "udd", "ddd"} {
		w := must(Write(t.Context(), setup.Default(setup.ThreeUnits), state, Options{}))
		if w.State != state || len(w.Pulses) > 1+strings.Count(string(state), "dud") || w.Setup.CheckDrive() != nil {
			t.Fatalf("%s: %+v", state, w)
		}
		for leg := range w.Setup.Legs() {
			for _, slip := range [][2]float64{{0, 1}, {-0.001, 0.95}, {-0.001, 1.05}, {0.001, 0.95}, {0.001, 1.05}} {
				if got := driven(t, w.Setup, leg, slip[0], slip[1]); got != state {
					t.Errorf("%s becomes %s if leg %d slips by %v", state, got, leg+1, slip)
				}
			}
		}
	}
}

// The search is given pulses that lie just within and just beyond a slip from another state.
func TestPulsesThatASlipUndoesAreNotProved(t *testing.T) {
	t.Parallel()
	s := setup.Default(setup.MemoryPreset)
	leaves := func(turn, factor float64) truss.Signs {
		at := s
		at.Turn = turn
		return driven(t, at, 0, 0, factor)
	}
	edge := func(inside, outside float64, at func(float64) truss.Signs) float64 {
		state := at(inside)
		for range 14 {
			if middle := (inside + outside) / 2; at(middle) == state {
				inside = middle
			} else {
				outside = middle
			}
		}
		return inside
	}
	const slow = 1e-4 // at which the rate hardly matters
	slowest := edge(1, 0.01, func(factor float64) truss.Signs { return leaves(s.Turn, factor) })
	shortest := edge(0.86, 0.8, func(turn float64) truss.Signs { return leaves(turn, slow) })
	for pulse, robust := range map[Pulse]bool{
		{Turn: s.Turn, Out: 1.04 * slowest, State: "ud"}:  false,
		{Turn: s.Turn, Out: 1.15 * slowest, State: "ud"}:  true,
		{Turn: shortest + 0.0008, Out: slow, State: "du"}: false,
		{Turn: shortest + 0.0012, Out: slow, State: "du"}: true,
	} {
		pulse.Back = pulse.Out
		w := &writer{driver: must(newDriver(t.Context(), s)), target: pulse.State, most: maxPulses}
		w.runner = newRunner(t.Context(), Options{}, s, second, second)
		if leaves(pulse.Turn, pulse.Out) != pulse.State || w.prove(&stage{pulses: []Pulse{pulse}}) != robust {
			t.Errorf("%+v", pulse)
		}
	}
}

func TestWritingIsTheSameOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	s := setup.Default(setup.ThreeUnits)
	one := must(Write(t.Context(), s, "dud", Options{Workers: 1}))
	if many := must(Write(t.Context(), s, "dud", Options{Workers: 5})); !reflect.DeepEqual(one, many) {
		t.Errorf("%v, and %v", one.Pulses, many.Pulses)
	}
}

func TestWritingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Write(ctx, setup.Default(setup.ThreeUnits), "dud", Options{Progress: func(Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestStatesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]truss.Signs{"c": "ud", " B ": "du", "D": "dd", "UD": "ud", "u": "", "udu": "",
		"": ""} {
		if got, err := ParseState(text, 2); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: %q, %v", text, got, err)
		}
	}
	if _, err := ParseState("C", 3); err == nil {
		t.Error("three units have no state C")
	}
}
