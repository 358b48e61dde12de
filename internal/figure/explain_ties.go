package figure

import (
	"fmt"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// whyTied explains a release in which the least difference decides, and is otherwise empty.
func whyTied(at setup.Setup, slow statics.Folds) string {
	tie, tied := slow.Tie()
	switch {
	case !tied:
		return ""
	case tie.Equal != nil:
		return fmt.Sprintf("Units %d and %d are equal, and cannot stay level past Δ = %s. The least difference between "+
			"real parts decides which goes first.", tie.Equal[0]+1, tie.Equal[1]+1, deltaWithUnit(at, tie.Delta))
	}
	return fmt.Sprintf("Unit %d is perfect, and turns unstable at a pitchfork, at Δ = %s. The least difference "+
		"decides which way it goes.", tie.Units[0][0]+1, deltaWithUnit(at, tie.Delta))
}

// whyStuck explains a release in which a perfect part has not snapped, and is otherwise empty.
func whyStuck(at setup.Setup, solved *statics.Statics, o sim.Outcome) string {
	tie, tied := solved.Exact.Tie()
	if !tied || tie.Equal != nil || o.Units == nil || o.Units[tie.Units[0][0]].Zero.Happened {
		return ""
	}
	unit := tie.Units[0][0]
	words := at.WordsOf(unit)
	return fmt.Sprintf("Unit %d turns unstable at a pitchfork, at Δ = %s, but a perfect part never leaves. %s, %s.",
		unit+1, deltaWithUnit(at, tie.Delta), capitalised(words.Spoil), words.RealFlaw)
}
