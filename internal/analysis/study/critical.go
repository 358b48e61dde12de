package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
)

// Critical is the rate at which two units reverse their order.
var Critical = newStudy(Study{
	Name:    "critical",
	Inputs:  func(at setup.Setup) []*setup.Parameter { return append(at.Structure.Parameters(), setup.Damping) },
	choices: []choice{potential, criterion},
	check: func(at setup.Setup) error {
		return Require("critical", at.Structure, setup.Plane, "orders for the rates at which its order changes")
	},
}, computeCritical, criticalFields())

// CriticalResult is the result of [Critical].
type CriticalResult struct {
	At setup.Setup
	statics.Critical
	Statics *statics.Statics
}

func computeCritical(ctx context.Context, c statics.Cache, at setup.Setup, _ sim.Options) (r CriticalResult, err error) {
	r.At = at
	r.Statics, err = c.Statics(ctx, statics.KeyOf(at), nil)
	if err == nil {
		r.Critical, err = r.Statics.Critical(ctx, at.Damping, at.Criterion)
	}
	return r, err
}

// BeyondData implements [Result].
func (r CriticalResult) BeyondData(ctx context.Context) string {
	return unmeasured.Moving(ctx, r.At, false)
}

func criticalFields() (t Table[CriticalResult]) {
	byLaw := func(law theory.Law) Spec {
		name := string(law)
		return Spec{
			Name: "rate_" + name, Label: name + " critical rate", Heading: name, Dimension: measure.Rate,
			Meaning: "The critical rate by the " + name + " delay law.", InRange: inRange(law, "").Name,
		}
	}
	for i, law := range theory.Laws() {
		t.Number(byLaw(law), func(r CriticalResult) (float64, bool) { return Positive(r.Laws[i]) })
	}
	t.Number(Spec{
		Name: "rate_simulated", Label: "critical rate", Heading: "simulated", Dimension: measure.Rate,
		Meaning: "The rate at which the simulated order reverses. Like the others it is a plain rate, not times Υ.",
	}, func(r CriticalResult) (float64, bool) { return Positive(r.Simulated) })
	t.Twins("rate_underdamped", "rate_overdamped", "rate_uniform", "rate_simulated")
	t.Number(byLaw(matchedLaw), func(r CriticalResult) (float64, bool) { return Positive(r.Matched) })
	t.Twins("rate_matched")
	const where = "at its critical rate"
	for i, law := range theory.Laws() {
		t.Bool(inRange(law, where), func(r CriticalResult) (bool, bool) {
			rate, exists := Positive(r.Laws[i])
			return exists && r.Statics.Applies(law, r.At.Damping, rate), exists
		})
	}
	t.Bool(inRange(matchedLaw, where), func(r CriticalResult) (bool, bool) { return r.MatchedHolds, r.Matched > 0 })
	return t
}

// Positive gives a [Table] a number for which 0 stands for none.
func Positive(x float64) (value float64, exists bool) { return x, x > 0 }
