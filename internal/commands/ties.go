package commands

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
)

// mostCheckedForTies is the size up to which the statics are solved only to look for a tie. It takes milliseconds.
const mostCheckedForTies = 64

// doubtOfStatics returns what could be misread in the statics that a study has just solved, or nothing.
func (s *studyCommand) doubtOfStatics(ctx context.Context, at setup.Setup, result study.Result) string {
	if run, ok := result.(study.RunResult); ok && run.Statics.Unresolved != nil {
		return "the motion stands, but there are no folds, laws or quasi-static order: " + explain(run.Statics.Unresolved, at)
	}
	if run, ok := result.(study.RunResult); ok {
		if doubt := run.Statics.Contradiction(run.Outcome, at.Rate); doubt != "" {
			return doubt
		}
	}
	key := statics.KeyOf(at)
	return cmp.Or(s.cache.Disagreement(ctx, key), s.cache.Undecided(ctx, key))
}

// noticeTies warns, after a command that gives an order, where that is no property of the rig.
func (a *app) noticeTies(ctx context.Context, command string) {
	if slices.Contains([]string{"orders", "drive"}, command) && a.setup.Units() <= mostCheckedForTies {
		a.notice(statics.Cache{}.Undecided(ctx, statics.KeyOf(a.setup)))
	}
	rig := a.setup.Rig()
	if !rig.Series || !slices.Contains([]string{"run", "folds", "orders", "critical", "drive"}, command) {
		return
	}
	m, err := mechanism.New(ctx, rig)
	if err != nil {
		return
	}
	if sets := m.Tied(); sets != nil {
		units := sets[0]
		a.notice(fmt.Sprintf("units %d and %d are equal and in series, so the least difference between real parts decides "+
			"which goes first, and at very low rates rounding does; let them differ, or ask odds", units[0]+1, units[1]+1))
	}
}
