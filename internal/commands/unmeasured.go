package commands

import (
	"context"

	"snapscope/internal/analysis/unmeasured"
)

// noticeBeyondData is [study.Result.BeyondData] for the commands that are no studies. It speaks of the setup
// that one was given or has found.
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
