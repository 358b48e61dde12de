package design

import (
	"context"
	"math"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// doubtfulHeight is the spread of a drive's heights past which its state may be wrong. Below it, only
// the phase of the last ringing is in doubt.
const doubtfulHeight = 1e-2

// driver carries out pulses on one setup.
type driver struct {
	setup.Setup
	solver *sim.AssemblySolver
	span   float64
	// The scales of the motion, which are 1 for trusses.
	time, rate float64
	drag       float64 // the damping over its scale
}

func newDriver(ctx context.Context, s setup.Setup) (d driver, err error) {
	scales := s.MotionScales()
	d = driver{Setup: s, span: s.DeltaScale(), time: scales.Time, rate: s.Scales().Rate, drag: s.Damping / scales.Damping}
	d.solver, err = sim.NewRig(ctx, s.Rig())
	return d, err
}

// legs returns the drive of pulses that slip.
func (d driver) legs(pulses []Pulse, s slip) (legs truss.Drive) {
	for i, p := range pulses {
		if s.turns != nil {
			p.Turn = min(max(p.Turn+s.turns[i]*turnSlack*d.span, d.DeltaMin()), d.DeltaEnd())
		}
		if p.IsStroke() {
			legs = append(legs, truss.Leg{To: p.Turn, RateFactor: p.Out, Hold: p.Pause})
		} else {
			legs = append(legs, truss.Leg{To: p.Turn, RateFactor: p.Out, Hold: p.Hold},
				truss.Leg{To: d.Delta0, RateFactor: p.Back, Hold: p.Pause})
		}
	}
	return legs
}

// leaves returns the state after the pulses, which is empty if they leave none that can be trusted.
func (d driver) leaves(ctx context.Context, pulses []Pulse, s slip, o sim.Options) (truss.Signs, error) {
	memory, err := d.solver.Drive(ctx, d.Damping, d.Rate*(1+s.rate*RateSlack), d.legs(pulses, s), o)
	if memory.Spread > doubtfulHeight {
		return "", err
	}
	return memory.State, err
}

// forgets reports whether a slow pulse over the whole range leaves every unit as it was, as in a
// stack that is pushed back to its first length.
func (d driver) forgets(ctx context.Context) bool {
	if d.Shows(setup.Walls) {
		return false
	}
	const slow = 1e-4
	speed := slow * d.rate / max(d.drag, 1) / d.Rate
	state, _ := d.leaves(ctx, []Pulse{{Turn: d.DeltaEnd(), Out: speed, Back: speed}}, slip{}, sim.Options{Unchecked: true})
	return state == d.stateAfter(nil)
}

// pause returns a time in which the motion after a pulse fades to a twentieth.
func (d driver) pause(p Pulse) float64 {
	const (
		longest = 300 // with less damping, waiting costs more than it helps
		creep   = 30  // a stroke may stop just past a fold, from which a damped unit sets off slowly
	)
	pause := min(6/d.drag, longest)
	if p.IsStroke() {
		pause += creep * d.drag
	}
	return numeral.Round(pause*d.time, 2)
}

func (d driver) stateAfter(pulses []Pulse) truss.Signs {
	if len(pulses) == 0 {
		return truss.Signs(strings.Repeat("u", d.Units()))
	}
	return pulses[len(pulses)-1].State
}

// course is the way that a further pulse takes from where the control is. Along it, a turn lies at a
// reach: the distance from there as a share of the span.
type course struct {
	from, step float64   // the turn is from + step·reach
	probes     []float64 // reaches, of which the last is the furthest
}

func (c course) turn(reach float64) float64 { return c.from + c.step*reach }

// course returns the one after some pulses, which leaves room for the slack at its end.
func (d driver) course(before []Pulse, falling bool) course {
	c := course{from: d.Delta0, step: d.span}
	if n := len(before); n > 0 && before[n-1].IsStroke() {
		c.from = before[n-1].Turn
	}
	end := d.DeltaEnd()
	if falling {
		c.step = -d.span
		end = d.Delta0
	}
	furthest := max((end-c.from)/c.step-turnSlack, 0)
	c.probes = []float64{furthest / 4, furthest / 2, 3 * furthest / 4, furthest}
	if d.Shows(setup.Walls) {
		// Every fold lies before Δ = 1. Past it the units swing about zero, and the state goes by their phases.
		c.probes = []float64{1 - c.from, 1.25 - c.from, furthest}
	}
	return c
}

// window is a range of reaches that all leave one state.
type window struct {
	state    truss.Signs
	from, to float64
}

// fineReach resolves the narrowest window that is of use.
const fineReach = turnSlack / 2

// windows divides the course of a further pulse by the state that it leaves. It bisects between unlike
// states: finely until a unit that was as in the target is so no more, and ever more coarsely beyond.
// It returns that reach too.
func (d driver) windows(ctx context.Context, before []Pulse, next Pulse, c course, target truss.Signs,
) (found []window, undoing float64, err error) {
	pulses := append(slices.Clone(before), next)
	origin := d.stateAfter(before)
	at := func(reach float64) (state truss.Signs) {
		if err == nil {
			pulses[len(before)].Turn = c.turn(reach)
			state, err = d.leaves(ctx, pulses, slip{}, sim.Options{Unchecked: true})
		}
		return state
	}
	found = []window{{state: origin}}
	undoing = slices.Max(c.probes) + turnSlack
	var extend func(reach float64, state truss.Signs)
	extend = func(reach float64, state truss.Signs) {
		last := &found[len(found)-1]
		switch {
		case state == last.state:
			last.to = reach
		case err == nil && reach-last.to > max(fineReach, (last.to-undoing)/2):
			middle := (last.to + reach) / 2
			extend(middle, at(middle))
			extend(reach, state)
		default:
			found = append(found, window{state, reach, reach})
			if undoes(origin, state, target) {
				undoing = min(undoing, reach)
			}
		}
	}
	for _, reach := range c.probes {
		extend(reach, at(reach))
	}
	return found, undoing, err
}

// undoes reports whether going from one state to another moves a unit that was as in the target.
func undoes(from, to, target truss.Signs) bool {
	for i := range len(target) {
		if to == "" || from[i] == target[i] && to[i] != target[i] {
			return true
		}
	}
	return false
}

// roundTurn rounds a turn to the decimal place that is just finer than a share of the span.
func (d driver) roundTurn(turn, share float64) float64 {
	place := math.Pow10(int(math.Floor(math.Log10(share*d.span) + 1e-9)))
	return numeral.Round(math.Round(turn/place)*place, 14) // the product rounds in the sixteenth digit
}
