package commands

import (
	"cmp"
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/setup"
)

// mostCheckedForTies is the size up to which the statics are solved only to look for a tie. It takes milliseconds.
const mostCheckedForTies = 64

// closingDoubts returns what could be misread in a command's answer, beyond what a study says of its own
// result. It speaks of the setup that the command was given or has found.
func (a *app) closingDoubts(ctx context.Context, command string) []string {
	s := a.setup
	moving := func(driven bool) string {
		if a.curves.alone {
			return ""
		}
		return unmeasured.Moving(ctx, s, driven)
	}
	undecided := func() string {
		if s.Units() > mostCheckedForTies {
			return ""
		}
		return statics.Cache{}.Undecided(ctx, statics.KeyOf(s))
	}
	switch command {
	case "run", "folds", "critical":
		return []string{statics.TiedInSeries(ctx, s)}
	case "drive":
		return []string{undecided(), statics.TiedInSeries(ctx, s)}
	case "orders":
		return []string{moving(false), undecided(), statics.TiedInSeries(ctx, s)}
	case "graph", "branches":
		return []string{unmeasured.Slowly(ctx, s, s.DeltaEnd(), s.Delta0)}
	case "odds", "design", "fit", "plot":
		return []string{moving(s.HasDrive())}
	}
	return nil
}

// doubtOfStatics returns what could be misread in the statics that a study has just solved, or nothing.
func (s *studyCommand) doubtOfStatics(ctx context.Context, at setup.Setup, result study.Result) string {
	if run, ok := result.(study.RunResult); ok {
		if cause := run.Statics.Unresolved; cause != nil {
			return "the motion stands, but there are no folds, laws or quasi-static order: " + explain(cause, at)
		}
		if doubt := run.Statics.Contradiction(run.Outcome, at.Rate); doubt != "" {
			return doubt
		}
	}
	key := statics.KeyOf(at)
	return cmp.Or(s.cache.Disagreement(ctx, key), s.cache.Undecided(ctx, key))
}
