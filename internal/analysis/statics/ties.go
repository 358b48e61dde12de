package statics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// Tie is the first branching of a release at which the rig prefers no way, so that the least
// difference between real parts decides.
type Tie struct {
	bifurcation.Branching
	// Equal holds two equal units that part there. It is nil where a perfect part buckles.
	Equal []int
}

// Tie returns the tie of the release, if it has one. The zero Folds has none.
func (f Folds) Tie() (Tie, bool) {
	if f.Sequence == nil {
		return Tie{}, false
	}
	at := slices.IndexFunc(f.Sequence.Branchings, func(b bifurcation.Branching) bool { return b.Perfect })
	if at < 0 {
		return Tie{}, false
	}
	tie := Tie{Branching: f.Sequence.Branchings[at]}
	tie.Delta = f.Rounded(tie.Delta)
	if set := slices.IndexFunc(tie.Units, func(set []int) bool { return len(set) > 1 }); set >= 0 {
		tie.Equal = tie.Units[set][:2]
	}
	return tie, true
}

// Rounded returns a value of the control, or 0 if it is that to within the accuracy of a fold.
func (f Folds) Rounded(delta float64) float64 {
	if r := f.Sequence.Rig; math.Abs(delta) < truss.Simultaneous*(r.DeltaEnd-r.Delta0) {
		return 0
	}
	return delta
}

// Notice gives the verdict on a tie for the command line, with its remedy. It names no number but the
// units', so that it is the same in any units of measure, and along a sweep.
func (t Tie) Notice(s setup.Structure) string {
	if t.Equal != nil {
		return fmt.Sprintf("units %d and %d are equal and cannot stay level, so the least difference between real parts "+
			"decides which goes first, and any order of them here is one of several; let them differ, or ask odds", t.Equal[0]+1, t.Equal[1]+1)
	}
	return fmt.Sprintf("unit %d is perfect, so the least difference decides which way it buckles: the statics take "+
		"one branch, and a motion may never leave; %s", t.Units[0][0]+1, s.WordsOf(t.Units[0][0]).Spoil)
}

// Undecided is [Tie.Notice] for a structure. It is empty if that has no tie, or its statics no answer.
func (c Cache) Undecided(ctx context.Context, k Key) string {
	if k.Structure.Shows(setup.Walls) { // every truss has a bias, and their springs only pull
		return ""
	}
	folds, _ := c.Folds(ctx, k.exact(), nil)
	if tie, tied := folds.Tie(); tied {
		return tie.Notice(k.Structure)
	}
	return ""
}

// TiedInSeries gives the verdict on equal units in series, which only inertia tells apart. It is empty if there are none.
func TiedInSeries(ctx context.Context, s setup.Setup) string {
	if s.Links() != setup.Series {
		return ""
	}
	m, err := mechanism.New(ctx, s.Rig())
	if err != nil || m.Tied() == nil {
		return ""
	}
	units := m.Tied()[0]
	return fmt.Sprintf("units %d and %d are equal and in series, so the least difference between real parts decides "+
		"which goes first, and at very low rates rounding does; let them differ, or ask odds", units[0]+1, units[1]+1)
}
