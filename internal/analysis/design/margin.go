package design

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
	"snapscope/sim"
	"snapscope/truss"
)

// An outcome is flat almost everywhere, so the search is given the margins in Δ that decide it.
const (
	// marginScale is the margin that weighs as much as a number that is off by a factor of e.
	marginScale = 0.01
	// aim is the margin that a descent makes for. Aiming at 0, it would never quite get across.
	aim = 1e-4
)

// diagramWork is the cost of the bifurcation diagram of two units, which polls no context.
const diagramWork = second / 1500

func newSolver(ctx context.Context, s setup.Structure) (*sim.AssemblySolver, error) {
	if s.Units() == 2 {
		if err := effort.Spend(ctx, diagramWork); err != nil {
			return nil, err
		}
	}
	return sim.NewAssembly(s.Assembly())
}

// shortfall is the residual of a margin that should be positive.
func shortfall(margin float64) float64 { return math.Asinh(max(aim-margin, 0) / marginScale) }

// result returns the wish's field for s and the record's spread, from the code of the ordinary commands.
func (w Wish) result(ctx context.Context, s setup.Setup, o sim.Options) (study.Field, float64, error) {
	s = w.Over(s)
	// Without a cache the work is the same, whatever ran before.
	result, err := w.study.Compute(ctx, statics.Cache{}, s, o)
	record := w.study.Record(s, result, nil)
	got, _ := record.Get(w.Want.Name)
	spread, _ := record.Get("spread")
	return got, spread.Number, err
}

// measure returns the wish's residuals at s.
func (w Wish) measure(ctx context.Context, s setup.Setup) reading {
	switch {
	case !w.IsOutcome():
		got, _, err := w.result(ctx, s, sim.Options{Unchecked: true})
		residual, tolerances := w.miss(got, s.Scale)
		return reading{[]float64{residual}, tolerances < 0.1, err} // the rest is for rounding
	case w.study == study.Drive:
		return w.stateMargins(ctx, w.Over(s))
	case w.study == study.Folds:
		return w.staticMargins(ctx, w.Over(s))
	}
	s = w.Over(s)
	solver, err := newSolver(ctx, s.Structure)
	if err != nil {
		return reading{err: err}
	}
	outcome, err := solver.Release(ctx, s.Damping, s.Rate, sim.Options{Unchecked: true})
	if err != nil {
		return reading{err: err}
	}
	if w.Want.Kind != study.OrderKind {
		return pathwayMargins(truss.Pathway(w.Want.Text), outcome, solver)
	}
	snaps := make([]float64, s.Units())
	for i, unit := range outcome.Units {
		snaps[i] = when(unit.By(s.Criterion))
	}
	return reading{residuals: orderMargins(w.order, snaps), met: outcome.Order(s.Criterion).String() == w.Want.Text}
}

// when returns an event's separation, or the end of the release if it did not happen.
func when(e sim.Event) float64 {
	if e.Happened {
		return e.Delta
	}
	return truss.DeltaEnd
}

// orderMargins gives a residual for each unit that follows another in the order, and one for not snapping.
func orderMargins(order truss.Order, snaps []float64) []float64 {
	residuals, previous := []float64{0}, -1
	if slices.Contains(snaps, truss.DeltaEnd) {
		residuals[0] = shortfall(-1)
	}
	for _, group := range order {
		for i, unit := range group {
			if previous >= 0 {
				residuals = append(residuals, gapResidual(snaps[unit]-snaps[previous], i > 0))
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

func (w Wish) staticMargins(ctx context.Context, s setup.Setup) reading {
	folds, err := statics.Cache{}.Folds(ctx, statics.KeyOf(s), nil)
	if err != nil {
		return reading{err: err}
	}
	snaps := make([]float64, s.Units())
	for i := range snaps {
		change, ok := folds.Sequence.Snap(i)
		snaps[i] = when(sim.Event{Happened: ok, Delta: change.Delta})
	}
	got, _ := w.study.Record(s, study.FoldsResult{Folds: folds}, nil).Get(w.Want.Name)
	return reading{residuals: orderMargins(w.order, snaps), met: got.Text == w.Want.Text}
}

// pathwayMargins gives a residual for the lead that the pathway needs, or for those that it forbids.
func pathwayMargins(want truss.Pathway, o sim.Outcome, solver *sim.AssemblySolver) reading {
	leads, snapped := solver.Leads(o)
	margin := -max(leads[0], leads[1])
	switch {
	case !snapped:
		margin = -1
	case want == truss.ABD:
		margin = leads[0]
	case want == truss.ACD:
		margin = leads[1]
	}
	return reading{residuals: []float64{shortfall(margin)}, met: o.Pathway == want}
}

// stateMargins gives, for each unit that ends wrong, how much further or less far the drive would have to
// reach for it to end right.
func (w Wish) stateMargins(ctx context.Context, s setup.Setup) reading {
	solver, err := newSolver(ctx, s.Structure)
	if err == nil {
		err = s.CheckDrive()
	}
	known := map[float64]truss.Signs{}
	leaves := func(reach float64) truss.Signs {
		if _, ok := known[reach]; !ok && err == nil {
			legs, from := s.Drive(), s.Delta0
			for i, leg := range legs {
				if leg.To > from {
					legs[i].To = min(max(leg.To+reach, truss.DeltaMin), truss.DeltaEnd)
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

// firstTrue returns about the least change of Δ at which a test holds, or 1 if it never does.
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
