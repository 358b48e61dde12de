package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// RunResult is the result of [Run].
type RunResult struct {
	Statics *statics.Statics
	Matched *theory.Matched
	Outcome sim.Outcome
}

func computeRun(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (r RunResult, err error) {
	r.Statics, err = c.Statics(ctx, statics.KeyOf(at), o.Progress)
	if err == nil {
		r.Matched, err = r.Statics.Matched(ctx, at.Damping)
	}
	if err == nil {
		r.Outcome, err = r.Statics.Solver.By(at.Criterion).Release(ctx, at.Damping, at.Rate, o)
	}
	if err != nil {
		return RunResult{}, err
	}
	return r, nil
}

func (rel RunResult) event(unit int, c truss.Criterion) sim.Event {
	if rel.Outcome.Units == nil {
		return sim.Event{}
	}
	return rel.Outcome.Units[unit].By(c)
}

func (rel RunResult) snaps(r *Record, units int, suffix string, scale float64) {
	for _, c := range []truss.Criterion{truss.Zero, truss.Min} {
		pattern := string(c) + "#" + suffix
		for unit := range units {
			event := rel.event(unit, c)
			r.addOf(unit, pattern, event.Delta*scale, event.Happened)
		}
	}
}

func (rel RunResult) fields(at setup.Setup, r *Record) {
	units := at.Units()
	pair := at.Shows(setup.Plane)
	var folds statics.Folds
	if rel.Statics != nil {
		folds = rel.Statics.Folds
	}
	orders := []Field{Text("order", OrderKind, rel.Outcome.Order(at.Criterion).String()), staticOrder(folds)}
	if pair {
		r.add(Text("pathway", TextKind, rel.Outcome.Pathway), staticPathway(folds))
	} else {
		r.add(orders...)
	}
	rel.snaps(r, units, "", 1)
	for _, law := range theory.Laws() {
		pattern := string(law) + "#"
		for unit := range units {
			form, ok := folds.Form(unit)
			snap := 0.0
			if ok {
				snap = form.Snap(law, at.Damping, at.Rate, at.Criterion)
			}
			r.addOf(unit, pattern, snap, ok)
		}
	}
	if at.Physical() {
		r.add(speed(at))
		rel.snaps(r, units, "_m", at.Scale.Length())
		for unit := range units {
			delay, ok := 0.0, false
			if rel.Statics != nil {
				delay, ok = rel.Statics.Delay(rel.Outcome, unit, at.Criterion)
			}
			r.addOf(unit, "delay#_s", at.Seconds(delay), ok)
		}
	}
	if pair {
		r.add(orders...)
	}
	for unit := range units {
		snap, ok := 0.0, false
		if rel.Matched != nil {
			snap, ok = rel.Matched.Snap(unit, at.Rate, at.Criterion)
		}
		r.addOf(unit, "matched#", snap, ok)
	}
	r.add(Number("spread", rel.Outcome.Spread, rel.Outcome.Units != nil))
	for _, law := range Laws {
		r.add(rel.inRange(law, at))
	}
}

// inRange tells whether a law holds for every unit to which it gives a snap point, if there is any.
func (rel RunResult) inRange(law theory.Law, at setup.Setup) Field {
	holds := true
	predicts := false
	for unit := 0; rel.Statics != nil && unit < at.Units(); unit++ {
		if law == MatchedLaw {
			if _, ok := rel.Matched.Delay(unit, at.Rate, at.Criterion); ok {
				predicts = true
				holds = holds && rel.Matched.Range(unit, at.Rate, at.Criterion) == theory.InRange
			}
		} else if form, ok := rel.Statics.Form(unit); ok {
			predicts = true
			reached := form.Snap(law, at.Damping, at.Rate, at.Criterion) <= at.DeltaEnd()
			holds = holds && reached && form.Applies(law, at.Damping, at.Rate)
		}
	}
	return Bool(RangeField(law), holds, predicts)
}

func speed(at setup.Setup) Field { return Number("speed_m_s", at.Rate*at.Scale.Speed(), true) }
