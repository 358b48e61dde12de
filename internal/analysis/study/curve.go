package study

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Curve is the force of each unit alone, for wishes and goals. Its fields are those of [CurveFields]: peak_force
// for the first unit that has a law, and peak_force2 for unit 2.
var Curve = newStudy(Study{
	Name:   "curve",
	Inputs: curveInputs,
	check: func(at setup.Setup) error {
		if firstWithLaw(at) < 0 {
			return errors.New("curve needs a unit with a law, and the setup has only trusses")
		}
		return nil
	},
}, computeCurves, unitCurveFields())

func curveInputs(at setup.Setup) []*setup.Parameter {
	return slices.DeleteFunc(at.Structure.Parameters(), func(p *setup.Parameter) bool {
		return !p.OfLaw() && p != setup.Delta0
	})
}

func firstWithLaw(at setup.Setup) int {
	for unit := range at.Units() {
		if _, hasLaw := at.LawOf(unit); hasLaw {
			return unit
		}
	}
	return -1
}

// LawCurve is a law with what its force comes to.
type LawCurve struct {
	setup.UnitLaw
	statics.Curve
}

// CurveResult is the result of [Curve].
type CurveResult struct {
	Units []*LawCurve // nil for a truss
	First *LawCurve
}

func computeCurves(ctx context.Context, _ statics.Cache, at setup.Setup, _ sim.Options) (r CurveResult, err error) {
	r.Units = make([]*LawCurve, at.Units())
	for _, law := range at.UnitLaws() {
		c := &LawCurve{UnitLaw: law}
		if c.Curve, err = statics.CurveOf(law.Law, at.Delta0); err != nil {
			return r, fmt.Errorf("unit %d: %w", law.Units[0]+1, err)
		}
		for _, unit := range law.Units {
			r.Units[unit] = c
		}
	}
	r.First = r.Units[firstWithLaw(at)]
	return r, ctx.Err()
}

// BeyondData implements [Result].
func (CurveResult) BeyondData(context.Context) string { return "" }

// unitCurveFields lifts each of the [CurveFields] that a law's parameters move.
func unitCurveFields() (t Table[CurveResult]) {
	for _, c := range CurveFields().Without(append(RecordFields, "law", "unit")...).columns {
		t.add(c.Spec, func(r CurveResult, _ int) Field { return c.get(nil, r.First, 0) })
		numbered := c.Spec
		numbered.Name += "#"
		if numbered.TrueBelowZero != "" {
			numbered.TrueBelowZero += "#"
		}
		t.add(numbered, func(r CurveResult, unit int) Field { return c.get(nil, r.Units[unit], 0) })
	}
	return t
}

// RecordFields names those of the [CurveFields] that only a measured law has.
var RecordFields = []string{"points", "smoothing", "rms", "hysteresis"}

// CurveFields describes the force of one law.
func CurveFields() (t Table[LawCurve]) {
	t.Number(Spec{Name: "points", Meaning: "The rows of the record that were used. It is empty unless the law is measured."},
		ofMeasured(func(_ LawCurve, m setup.Measurement) float64 { return float64(m.Record.Rows) }))
	t.Number(Spec{
		Name: "peak_y", Label: "y at the peak", Dimension: measure.Length,
		Meaning: "Where the force has its first peak. An arch is pushed at Δ = 0, with y held.",
	}, func(c LawCurve) (float64, bool) { return c.Peak.Y, c.Peak.Found })
	t.Number(Spec{Name: "peak_force", Label: "peak force", Dimension: measure.Force, Meaning: "The force there."},
		func(c LawCurve) (float64, bool) { return c.Peak.Force, c.Peak.Found })
	t.Number(Spec{
		Name: "valley_y", Label: "y at the valley", Dimension: measure.Length,
		Meaning: "Where the force has its valley. For an arch that is its lowest after the peak, or just before a jump.",
	}, func(c LawCurve) (float64, bool) { return c.Valley.Y, c.Valley.Found })
	t.Number(Spec{Name: "valley_force", Label: "valley force", Dimension: measure.Force, Meaning: "The force there."},
		func(c LawCurve) (float64, bool) { return c.Valley.Force, c.Valley.Found })
	t.Number(Spec{Name: "smoothing", Dimension: measure.Length, Meaning: "The length over which it is smoothed."},
		ofMeasured(func(_ LawCurve, m setup.Measurement) float64 { return m.Curve.Smoothing() }))
	t.Number(Spec{Name: "rms", Dimension: measure.Force, Meaning: "How far the smooth curve lies from the data."},
		ofMeasured(func(c LawCurve, _ setup.Measurement) float64 { return c.RMS() }))
	t.Text(Spec{Name: "law", Meaning: "The name of the law."}, func(c LawCurve) string { return c.Name })
	t.Number(Spec{
		Name: "hysteresis", Dimension: measure.Energy,
		Meaning: "The area between the strokes, if the record has its way back. The model leaves it out.",
	}, func(c LawCurve) (float64, bool) {
		m, _ := c.Measurement()
		return c.Hysteresis(), m.Record.Return.Y != nil
	})
	t.Bool(Spec{
		Name: "bistable", Label: "bistability", TrueBelowZero: "valley_force",
		Meaning: "Whether the valley is below 0, so that the unit stays snapped by itself.",
	}, func(c LawCurve) (bool, bool) { return c.Bistable(), true })
	t.Number(Spec{
		Name: "peak_strain", Label: "peak strain",
		Meaning: "The largest strain anywhere in an arch, of bending and thrust together, on the way to its mirror height.",
	}, func(c LawCurve) (float64, bool) { return Positive(c.Strain) })
	t.Number(Spec{
		Name: "unit", Meaning: "The first unit that is this arch. Arches that differ have a record each.",
	}, func(c LawCurve) (float64, bool) {
		if c.Units == nil {
			return 0, false
		}
		return float64(c.Units[0] + 1), true
	})
	return t
}

func ofMeasured(get func(LawCurve, setup.Measurement) float64) func(LawCurve) (float64, bool) {
	return func(c LawCurve) (float64, bool) {
		if m, measured := c.Measurement(); measured {
			return get(c, m), true
		}
		return 0, false
	}
}
