package figure

import (
	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
)

// ending names the point past which a unit goes down in a very slow release. A state that ends
// on a kink vanishes there as at any fold.
func ending(slow statics.Folds, unit int) string {
	switch slow.Sequence.Kind(unit) {
	case bifurcation.SaddleNode, bifurcation.Kink:
		return "fold"
	case bifurcation.Pitchfork:
		return "pitchfork"
	}
	return anyEnding
}

// anyEnding also serves a unit that goes down without a jump.
const anyEnding = "threshold"

// sharedEnding is the [ending] of all units.
func sharedEnding(slow statics.Folds) string {
	for unit := range slow.Forms {
		if ending(slow, unit) != ending(slow, 0) {
			return anyEnding
		}
	}
	return ending(slow, 0)
}

func (s *Scene) ending(unit int) string { return ending(s.Statics.Exact, unit) }

// noJumps explains a release of several units, none of which has a fold.
func noJumps(s setup.Structure) string {
	return "No unit has a fold here, so none jumps: each " + sinks(s) + " as Δ grows."
}
