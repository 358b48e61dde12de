package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Drive is the motion through the setup's pulse or legs, and on until it rests.
var Drive = newStudy(Study{
	Name: "drive", Inputs: setup.Setup.Parameters, check: setup.Setup.CheckDrive,
}, computeDrive, driveFields())

// DriveResult is the result of [Drive].
type DriveResult struct {
	At setup.Setup
	sim.Report
}

func computeDrive(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (DriveResult, error) {
	solver, err := c.Solver(ctx, at.Structure)
	if err != nil {
		return DriveResult{}, err
	}
	report, err := solver.Report(ctx, at.Damping, at.Rate, at.Drive(), o)
	return DriveResult{at, report}, err
}

// BeyondData implements [Result].
func (r DriveResult) BeyondData(ctx context.Context) string {
	return unmeasured.Moving(ctx, r.At, true)
}

// Duration returns the time from the start of the setup's drive to the end of its last leg.
func Duration(at setup.Setup) float64 { return at.Drive().Duration(at.Delta0, at.Rate) }

func driveFields() (t Table[DriveResult]) {
	t.Text(Spec{
		Name: "state", Label: "state", Kind: StateKind,
		Meaning: "The state at rest. It is empty if the motion never settles.",
	}, func(r DriveResult) string { return string(r.State) })
	t.Numbers(Spec{
		Name: "end#", Label: "final height", Heading: "after the last leg", Dimension: measure.Length,
		Meaning: "The unit's y when the last leg ends.",
	}, func(r DriveResult, unit int) (float64, bool) { return element(r.End, unit) })
	t.Numbers(Spec{
		Name: "rest#", Label: "resting height", Heading: "at rest", Dimension: measure.Length, Meaning: "Its y at rest.",
	}, func(r DriveResult, unit int) (float64, bool) { return element(r.Rest, unit) })
	t.Given(releaseRate, func(at setup.Setup) float64 { return at.Rate })
	t.Given(Spec{
		Name: "duration", Label: "duration", Dimension: measure.Time, Meaning: "The time until the last leg ends.",
	}, Duration)
	t.onlyTwins("rate", "duration")
	t.Twins("end#", "rest#")
	t.columns[t.index("end#_m")].Heading = "after it (m)"
	t.Number(Spec{
		Name: spreadField, Label: "spread", Dimension: measure.Length, Diagnostic: true,
		Meaning: "0 if the `end` heights are good to 1e-5. Otherwise it is the most that one of them moved as the " +
			"tolerance was tightened, and the state is in doubt too.",
	}, func(r DriveResult) (float64, bool) { return r.Spread, r.End != nil })
	t.Numbers(Spec{
		Name: "time#", Label: "snap time", Heading: "snap time", Dimension: measure.Time,
		Meaning: "When the unit first passes its middle, which may be after the last leg.",
	}, func(r DriveResult, unit int) (float64, bool) { return knownAt(r.Times, unit) })
	t.Number(Spec{
		Name: "work", Label: "work", Heading: "Work", Dimension: measure.Energy,
		Meaning: "∫F·dΔ with F = ∂𝒰/∂Δ, by the end of the last leg. It is empty if the ringing outlasts the step budget.",
	}, func(r DriveResult) (float64, bool) { return known(r.Work) })
	t.Number(Spec{
		Name: "dissipated", Label: "dissipated energy", Heading: "Dissipated", Dimension: measure.Energy,
		Meaning: "What the damping has taken by then. It is empty if `work` is.",
	}, func(r DriveResult) (float64, bool) { return known(r.Dissipated) })
	t.Number(Spec{
		Name: "front_speed", Label: "front speed", Heading: "Front speed", Dimension: measure.Frequency, Symbol: "units/s",
		Meaning: "The units that a wave passes in a given time, over the middle half of a chain of six or more. " +
			"It is empty unless a wave ran there.",
	}, func(r DriveResult) (float64, bool) { return known(r.FrontSpeed) })
	t.Twins("time#", "work", "dissipated", "front_speed")
	return t
}

// element returns that of a unit, unless the list lacks it.
func element[T any](list []T, unit int) (value T, exists bool) {
	if unit >= len(list) {
		return value, false
	}
	return list[unit], true
}

func known(o sim.Optional) (float64, bool) { return o.Value, o.Known }

func knownAt(list []sim.Optional, unit int) (float64, bool) {
	o, _ := element(list, unit)
	return known(o)
}
