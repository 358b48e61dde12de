package study

import (
	"context"
	"fmt"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// Folds is the quasi-static release.
var Folds = newStudy(Study{
	Name:    "folds",
	Inputs:  func(at setup.Setup) []*setup.Parameter { return at.Structure.Parameters() },
	choices: []choice{potential},
}, computeFolds, foldsFields())

// FoldsResult is the result of [Folds].
type FoldsResult struct {
	At setup.Setup
	statics.Folds
	Diagram *bifurcation.Diagram // of two trusses, for their thresholds
}

func computeFolds(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (r FoldsResult, err error) {
	r.At = at
	r.Folds, err = c.Folds(ctx, statics.KeyOf(at), o.Progress)
	if err == nil && at.Shows(setup.PairDiagram) {
		r.Diagram, err = c.Diagram(statics.KeyOf(at))
	}
	return r, err
}

// BeyondData implements [Result].
func (r FoldsResult) BeyondData(ctx context.Context) string {
	const past = 1e-6 // of the range, so that the last jump is made
	end := r.At.DeltaEnd()
	if changes := r.Sequence.Changes; len(changes) > 0 {
		end = min(end, changes[len(changes)-1].Delta+past*(end-r.At.Delta0))
	}
	return unmeasured.Slowly(ctx, r.At, end)
}

var (
	staticPathway = Spec{
		Name: "static_pathway", Label: "quasi-static pathway", Kind: PathwayKind, Needs: TwoUnits,
		Meaning: "The pathway of an infinitely slow release.",
	}
	staticOrder = Spec{
		Name: "static_order", Label: "quasi-static order", Kind: OrderKind,
		Meaning: "The order of an infinitely slow release.",
	}
)

// ThresholdField names the separation at which a state of two units vanishes.
func ThresholdField(state truss.State) string { return "delta_" + strings.ToLower(string(state)) }

func foldsFields() (t Table[FoldsResult]) {
	t.Text(staticPathway, func(r FoldsResult) string { return string(r.Pathway) })
	t.Text(staticOrder, func(r FoldsResult) string { return r.Order.String() })
	for _, state := range statics.ThresholdStates {
		t.Number(Spec{
			Name: ThresholdField(state), Label: "Δc of " + string(state), Dimension: measure.Control, Needs: TwoUnits,
			Meaning: "Where state " + string(state) + " vanishes. It is empty unless both units are trusses.",
		}, func(r FoldsResult) (float64, bool) { return r.threshold(state) })
	}
	t.Numbers(Spec{
		Name: "sn#_delta", Label: "Δc", Heading: "Δ", Dimension: measure.Control,
		Meaning: "The fold at which the unit snaps. It is empty if the unit passes its middle without one.",
	}, func(r FoldsResult, unit int) (float64, bool) {
		fold, folds := r.Fold(unit)
		return fold.Delta, folds
	})
	for i, number := range []string{"1", "2"} {
		t.Numbers(Spec{
			Name: "sn#_y" + number, Label: "Y" + number + " at the fold", Heading: "Y" + number,
			Dimension: measure.Length, Needs: TwoUnits, Meaning: "The y of unit " + number + " at that fold.",
		}, inPlane(func(fold bifurcation.Fold) float64 { return fold.Y[i] }))
	}
	for i, number := range []string{"1", "2"} {
		t.Numbers(Spec{
			Name: "sn#_psi" + number, Label: "ψ" + number + " at the fold", Heading: "ψ" + number, reword: notForShapes,
			Needs: TwoUnits, Meaning: fmt.Sprintf("The part that unit %s has in the mode ψ that gives way there.", number),
		}, inPlane(func(fold bifurcation.Fold) float64 { return fold.Psi[i] }))
	}
	t.Numbers(Spec{
		Name: "sn#_a", Label: "coefficient A", Heading: "coefficient A", reword: notForShapes,
		Meaning: "The coefficient A of that fold's normal form. It is empty where no delay law applies.",
	}, ofPlainFold(func(fold bifurcation.Change) float64 { return fold.A }))
	t.Numbers(Spec{
		Name: "sn#_b", Label: "coefficient B", Heading: "coefficient B", reword: notForShapes,
		Meaning: "Likewise its coefficient B.",
	}, ofPlainFold(func(fold bifurcation.Change) float64 { return fold.B }))
	t.byUnit("sn#_delta")
	t.Twins("delta_a", "delta_b", "delta_c")
	t.moveHere(TwoUnits, NotTwoUnits, "static_order")
	t.Twins("sn#_delta")
	t.Texts(Spec{
		Name: "sn#_kind", Label: "kind of fold", reword: onlyForShapes,
		Meaning: "How the state ends there: at a plain `fold`, a `pitchfork` or a `kink`. Only the first has laws of delay.",
	}, func(r FoldsResult, unit int) string { return string(r.Sequence.Kind(unit)) })
	return t
}

// notForShapes leaves a row out of the table for arches, most of whose mode lies in their inner coordinates.
func notForShapes(s *Spec, at setup.Setup) {
	if at.Shows(setup.Shapes) {
		s.Heading = ""
	}
}

// onlyForShapes gives the kind a row there instead, since arches often end at a pitchfork.
func onlyForShapes(s *Spec, at setup.Setup) {
	if at.Shows(setup.Shapes) {
		s.Heading = "kind"
	}
}

func (r FoldsResult) threshold(state truss.State) (float64, bool) {
	if r.Diagram == nil {
		return 0, false
	}
	fold, ok := r.Diagram.Threshold(state)
	return fold.Delta, ok
}

// inPlane reads the fold at which one of two units snaps.
func inPlane(get func(bifurcation.Fold) float64) func(FoldsResult, int) (float64, bool) {
	return func(r FoldsResult, unit int) (float64, bool) {
		if _, folds := r.Fold(unit); !folds {
			return 0, false
		}
		fold, _ := r.Sequence.Fold(unit)
		return get(fold), true
	}
}

// ofPlainFold reads the fold at which a unit snaps, if that has a normal form.
func ofPlainFold(get func(bifurcation.Change) float64) func(FoldsResult, int) (float64, bool) {
	return func(r FoldsResult, unit int) (float64, bool) {
		fold, _ := r.Fold(unit)
		_, plain := r.Form(unit)
		return get(fold), plain
	}
}
