package study

import (
	"context"

	"snapscope/internal/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Release is the result of [Run].
type Release struct {
	Statics Statics // of the chosen potential
	Outcome sim.Outcome

	exact Statics // from whose folds the delays in seconds count; only for a physical setup
}

// Release releases the assembly.
func (c *Cache) Release(ctx context.Context, at setup.Setup, o sim.Options) (Release, error) {
	solver, err := c.Solver(at.Structure)
	if err != nil {
		return Release{}, err
	}
	var r Release
	r.Statics, err = c.Statics(ctx, at, o.Progress)
	if err == nil && at.Physical() {
		at.Potential = truss.Exact
		r.exact, err = c.Statics(ctx, at, o.Progress)
	}
	if err == nil {
		r.Outcome, err = solver.Release(ctx, at.Damping, at.Rate, o)
	}
	if err != nil {
		return Release{}, err
	}
	return r, nil
}

func (rel Release) event(unit int, c truss.Criterion) sim.Event {
	if rel.Outcome.Units == nil {
		return sim.Event{}
	}
	return rel.Outcome.Units[unit].By(c)
}

func (rel Release) snaps(r *Record, units int, suffix string, scale float64) {
	for _, c := range []truss.Criterion{truss.Zero, truss.Min} {
		pattern := string(c) + "#" + suffix
		for unit := range units {
			event := rel.event(unit, c)
			r.addOf(unit, pattern, event.Delta*scale, event.Happened)
		}
	}
}

func (rel Release) fields(at setup.Setup, r *Record) {
	units := at.Units()
	orders := []Field{Text("order", OrderKind, rel.Outcome.Order(at.Criterion).String()), rel.Statics.order()}
	if units == 2 {
		r.add(Text("pathway", TextKind, rel.Outcome.Pathway), rel.Statics.pathway())
	} else {
		r.add(orders...)
	}
	rel.snaps(r, units, "", 1)
	for _, law := range theory.Laws() {
		pattern := string(law) + "#"
		for unit := range units {
			form, folds := rel.Statics.form(unit)
			snap := 0.0
			if folds {
				snap = form.Snap(law, at.Damping, at.Rate, at.Criterion)
			}
			r.addOf(unit, pattern, snap, folds)
		}
	}
	if at.Physical() {
		r.add(speed(at))
		rel.snaps(r, units, "_m", at.Scale.Length())
		for unit := range units {
			form, folds := rel.exact.form(unit)
			event := rel.event(unit, at.Criterion)
			r.addOf(unit, "delay#_s", at.Seconds(event.Delta-form.Delta), folds && event.Happened)
		}
	}
	if units == 2 {
		r.add(orders...)
	}
	r.add(Number("spread", rel.Outcome.Spread, rel.Outcome.Units != nil))
}

func speed(at setup.Setup) Field { return Number("speed_m_s", at.Rate*at.Scale.Speed(), true) }
