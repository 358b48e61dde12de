package commands

import (
	"context"

	"snapscope/internal/analysis/study"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/setup"
)

// beyondData returns the notice for a study whose result leaves a curve's measured range, or nothing.
func beyondData(ctx context.Context, at setup.Setup, result study.Result) string {
	switch r := result.(type) {
	case study.FoldsResult:
		if changes := r.Sequence.Changes; len(changes) > 0 {
			const past = 1e-6 // of the range, so that the last jump is made
			last := changes[len(changes)-1].Delta + past*(at.DeltaEnd()-at.Delta0)
			return unmeasured.Slowly(ctx, at, min(last, at.DeltaEnd()))
		}
		return unmeasured.Slowly(ctx, at, at.DeltaEnd())
	case study.DriveResult:
		return unmeasured.Moving(ctx, at, true)
	}
	return unmeasured.Moving(ctx, at, false)
}

// noticeBeyondData does the same after any other command, for the setup that it was given or has found.
func (a *app) noticeBeyondData(ctx context.Context, command string) {
	switch s := a.setup; command {
	case "graph", "branches":
		a.notice(unmeasured.Slowly(ctx, s, s.DeltaEnd(), s.Delta0))
	case "orders", "odds", "design", "fit", "plot":
		if !a.curves.alone {
			a.notice(unmeasured.Moving(ctx, s, s.HasDrive() && command != "orders"))
		}
	}
}
