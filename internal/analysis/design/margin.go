package design

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// An outcome is flat almost everywhere, so the search is given the margins in Δ that decide it. They
// are shares of [setup.Structure.DeltaScale].
const (
	// marginScale is the margin that weighs as much as a number that is off by a factor of e.
	marginScale = 0.01
	// aim is the margin that a descent makes for. Aiming at 0, it would never quite get across.
	aim = 1e-4
)

// shortfall is the residual of a margin that should be positive.
func shortfall(margin float64) float64 { return math.Asinh(max(aim-margin, 0) / marginScale) }

// The methods of Wish in this file take a setup that is already under its conditions.

// outcome returns the order, pathway or state that s gives, or nothing. It is far cheaper than the result.
func (w Wish) outcome(ctx context.Context, s setup.Setup) string {
	if w.study == study.Drive {
		state, _ := odds.OutcomeOf(ctx, s) // a failure is an outcome too
		return string(state)
	}
	_, got := w.race(ctx, s)
	return got
}

// lost reports whether s gives another outcome than the wished one.
func (w Wish) lost(ctx context.Context, s setup.Setup) bool { return w.outcome(ctx, s) != w.Want.Text }

// measure returns the wish's residuals at s.
func (w Wish) measure(ctx context.Context, s setup.Setup) reading {
	switch {
	case !w.IsOutcome():
		got, _, err := w.study.Value(ctx, w.Want.Name, s, sim.Options{Unchecked: true})
		residual, tolerances := w.miss(got, s)
		return reading{[]float64{residual}, tolerances < 0.1, err} // the rest is for rounding
	case w.study == study.Drive:
		return w.stateMargins(ctx, s)
	}
	r, _ := w.race(ctx, s)
	return r
}

// race returns the margins of a wished order or pathway, and the one that s gives.
func (w Wish) race(ctx context.Context, s setup.Setup) (r reading, got string) {
	snaps := make([]sim.Event, s.Units())
	var order truss.Order
	if w.study == study.Folds {
		folds, err := statics.Cache{}.Folds(ctx, statics.KeyOf(s), nil)
		if err != nil {
			return reading{err: err}, ""
		}
		for i := range snaps {
			change, ok := folds.Sequence.Snap(i)
			snaps[i] = sim.Event{Happened: ok, Delta: change.Delta}
		}
		order = folds.Order
		got = string(folds.Pathway)
	} else {
		solver, err := sim.NewRig(ctx, s.Rig())
		if err != nil {
			return reading{err: err}, ""
		}
		solver = solver.By(s.Criterion)
		outcome, err := solver.Release(ctx, s.Damping, s.Rate, sim.Options{Unchecked: true})
		if err != nil {
			return reading{err: err}, ""
		}
		if w.Want.Kind != study.OrderKind {
			return pathwayMargins(truss.Pathway(w.Want.Text), outcome, solver, s.Structure), string(outcome.Pathway)
		}
		for i, unit := range outcome.Units {
			snaps[i] = unit.By(s.Criterion)
		}
		order = outcome.Order(s.Criterion)
	}
	if w.Want.Kind == study.OrderKind {
		got = order.String()
	}
	return reading{residuals: orderMargins(w.order, snaps, s.Structure), met: got == w.Want.Text}, got
}

// when returns an event's Δ, or the end of the release if it did not happen.
func when(e sim.Event, s setup.Structure) float64 {
	if e.Happened {
		return e.Delta
	}
	return s.DeltaEnd()
}

// orderMargins gives a residual for not snapping, and one for each unit that follows another in the order.
func orderMargins(order truss.Order, snaps []sim.Event, s setup.Structure) []float64 {
	residuals := []float64{0}
	if slices.ContainsFunc(snaps, func(e sim.Event) bool { return !e.Happened }) {
		residuals[0] = shortfall(-1)
	}
	previous := -1
	for _, group := range order {
		for i, unit := range group {
			if previous >= 0 {
				gap := (when(snaps[unit], s) - when(snaps[previous], s)) / s.DeltaScale()
				residuals = append(residuals, gapResidual(gap, i > 0))
			}
			previous = unit
		}
	}
	return residuals
}

func gapResidual(gap float64, together bool) float64 {
	tied := math.Abs(gap) <= truss.Simultaneous
	switch {
	case together && tied:
		return 0
	case together:
		return shortfall(-math.Abs(gap))
	case tied: // an avalanche hides how far the units are from parting, so it must not pass for a near miss
		return shortfall(-marginScale)
	}
	return shortfall(gap)
}

// pathwayMargins gives a residual for the lead that the pathway needs, or for those that it forbids.
func pathwayMargins(want truss.Pathway, o sim.Outcome, solver *sim.AssemblySolver, s setup.Structure) reading {
	leads, snapped := solver.Leads(o)
	margin := -max(leads[0], leads[1])
	switch {
	case !snapped:
		margin = -s.DeltaScale()
	case want == truss.ABD:
		margin = leads[0]
	case want == truss.ACD:
		margin = leads[1]
	}
	return reading{residuals: []float64{shortfall(margin / s.DeltaScale())}, met: o.Pathway == want}
}

// stateMargins gives, for each unit that ends wrong, how much further or less far the drive would have to
// reach for it to end right.
func (w Wish) stateMargins(ctx context.Context, s setup.Setup) reading {
	solver, err := sim.NewRig(ctx, s.Rig())
	if err == nil {
		err = s.CheckDrive()
	}
	known := map[float64]truss.Signs{}
	leaves := func(reach float64) truss.Signs {
		if _, ok := known[reach]; !ok && err == nil {
			legs := s.Drive()
			from := s.Delta0
			for i, leg := range legs {
				if leg.To > from {
					legs[i].To = min(max(leg.To+reach*s.DeltaScale(), s.DeltaMin()), s.DeltaEnd())
				}
				from = leg.To
			}
			var memory sim.Memory
			memory, err = solver.Drive(ctx, s.Damping, s.Rate, legs, sim.Options{Unchecked: true})
			known[reach] = memory.State
		}
		return known[reach]
	}
	want := truss.Signs(w.Want.Text)
	r := reading{met: leaves(0) == want}
	for unit := range len(want) {
		direction := -1.0
		if want.Down(unit) {
			direction = 1
		}
		right := func(reach float64) bool {
			state := leaves(direction * reach)
			return state != "" && state[unit] == want[unit]
		}
		residual := 0.0
		if !right(0) {
			residual = shortfall(-firstTrue(right) - 4*aim) // clear of the bisection's error
		}
		r.residuals = append(r.residuals, residual)
	}
	r.err = err
	return r
}

// firstTrue returns about the least margin at which a test holds, or 1 if it never does.
func firstTrue(holds func(float64) bool) float64 {
	const resolution = 1e-5 // so that a probe of the search shows in it
	low, high := 0.0, 1.0/256
	for ; !holds(high); low, high = high, 4*high {
		if high >= 1 {
			return 1
		}
	}
	for high-low > resolution {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
