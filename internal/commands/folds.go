package commands

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/theory"
)

func (a *app) foldsCommand() *cobra.Command {
	return a.attach(&cobra.Command{
		Use:   "folds",
		Short: "Thresholds, the quasi-static pathway or order, and normal forms",
		Example: `  snapscope folds --k12 0.05
  snapscope folds --preset three-units --links ring
  snapscope folds --preset three-pathways --vary k12=1e-4:1e-2:5:log --format json`,
	}, &studyCommand{study: study.Folds, describe: describeFolds})
}

func describeFolds(at setup.Setup, result study.Result, r record, text *report) {
	folds := result.(study.FoldsResult)
	if folds.Pathway == "" {
		text.row("Quasi-static", clipped(show(r.get("static_order"))))
	} else {
		text.row("Quasi-static", statics.Arrows(folds.Pathway))
	}
	for i := 0; folds.Diagram != nil && i < len(statics.ThresholdStates); i++ {
		threshold := r.get(study.ThresholdField(statics.ThresholdStates[i]))
		cells := []string{threshold.Label(), show(threshold)}
		if metres := r.twin(threshold); metres.Exists {
			cells = append(cells, show(metres)+" m")
		}
		text.row(cells...)
	}
	text.values(at, r)
	isDelta := func(q quantity) bool { return q.Dimension == measure.Control }
	text.unitTable("Fold at the snap of", inFront(r.quantities(at), isDelta))
	explainLawless(at, folds.Folds, text)
	text.paragraph(figure.Caption(at, setup.Damping, setup.Rate))
}

// notPlain says why a fold of each kind can have no normal form.
var notPlain = map[bifurcation.Kind]string{
	bifurcation.Pitchfork:  "the state ends at a pitchfork",
	bifurcation.Kink:       "the fold lies on a kink",
	bifurcation.SaddleNode: "the fold is degenerate",
}

// passedPitchforks says where the release first takes one of several branches without a jump.
func passedPitchforks(at setup.Setup, folds statics.Folds) []string {
	for _, b := range folds.Sequence.Branchings {
		if !b.Jumps {
			delta := showDelta(at, folds.Rounded(b.Delta))
			return []string{"At a pitchfork at Δ = " + delta + ", a very slow release takes one branch without a jump."}
		}
	}
	return nil
}

// explainLawless says why units have no fold or no law, and if the rig does not stop after its snaps.
func explainLawless(at setup.Setup, folds statics.Folds, text *report) {
	if folds.Sequence == nil {
		return
	}
	notes := passedPitchforks(at, folds)
	note := func(units []int, what string) {
		if len(units) > 0 {
			notes = append(notes, what+": "+unitList(units)+".")
		}
	}
	note(folds.Dragged(), "Passing "+figure.ThroughMiddle(at.Structure)+" without a fold")
	for _, kind := range [...]bifurcation.Kind{bifurcation.Pitchfork, bifurcation.Kink, bifurcation.SaddleNode} {
		otherKind := func(unit int) bool { return folds.Sequence.Kind(unit) != kind }
		note(slices.DeleteFunc(folds.Lawless(theory.ErrNotPlain), otherKind), "No law of delay, since "+notPlain[kind])
	}
	note(folds.Lawless(theory.ErrNoSnap), "No snap in a very slow release up to Δ = "+showDelta(at, at.DeltaEnd()))
	if escape := folds.Sequence.Escape; escape != nil {
		notes = append(notes, "After the last snap, "+safetext.Text(escape.Error())+".")
	}
	if notes != nil {
		text.paragraph(strings.Join(notes, " "))
	}
}

// inFront returns the items with the chosen ones first.
func inFront[S ~[]T, T any](items S, chosen func(T) bool) S {
	others := slices.DeleteFunc(slices.Clone(items), chosen)
	return append(slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !chosen(item) }), others...)
}
