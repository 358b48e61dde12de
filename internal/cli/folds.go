package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/bifurcation"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
	"snapscope/truss"
)

// inputsWithout returns the parameters less some.
func inputsWithout(ignored ...*setup.Parameter) []*setup.Parameter {
	return slices.DeleteFunc(setup.Paper.Release().Parameters(), func(p *setup.Parameter) bool { return slices.Contains(ignored, p) })
}

func (a *app) foldsCommand() *cobra.Command {
	return a.attach(&cobra.Command{
		Use:   "folds",
		Short: "Thresholds, the quasi-static pathway and normal forms",
		Example: `  snapscope folds --k12 0.05
  snapscope folds --preset three-pathways --vary k12=1e-4:1e-2:5:log --format json`,
	}, &study{inputs: inputsWithout(setup.Damping, setup.Rate), compute: computeFolds, describe: describeFolds})
}

func thresholdField(state truss.State) string { return "delta_" + strings.ToLower(string(state)) }

func computeFolds(_ context.Context, at setup.Setup, r *record) error {
	d, err := solver.Analyse(at.Structure, at.Potential)
	var pathway truss.Pathway
	if err == nil {
		pathway = d.Pathway
	}
	r.text("static_pathway", string(pathway))
	thresholds := func(suffix string, scale float64) {
		for _, state := range solver.ThresholdStates {
			fold, ok := bifurcation.Fold{}, false
			if err == nil {
				fold, ok = d.Threshold(state)
			}
			r.number(thresholdField(state)+suffix, fold.Delta*scale, ok)
		}
	}
	thresholds("", 1)
	for unit, suffix := range unitSuffixes {
		n, ok := theory.NormalForm{}, false
		if err == nil {
			n, ok = theory.AtSnap(d, unit)
		}
		values := [...]float64{n.Delta, n.Y[0], n.Y[1], n.Psi[0], n.Psi[1], n.A, n.B}
		for i, name := range normalFormFields {
			r.number("sn"+suffix+"_"+name[0], values[i], ok)
		}
	}
	if at.Physical() {
		thresholds("_m", at.Scale.Length())
	}
	return err
}

// normalFormFields holds the end of each field's name, and its label.
var normalFormFields = [...][2]string{{"delta", "Δ"}, {"y1", "Y1"}, {"y2", "Y2"}, {"psi1", "ψ1"}, {"psi2", "ψ2"}, {"a", "coefficient A"}, {"b", "coefficient B"}}

func describeFolds(at setup.Setup, r record, text *report) {
	text.row("Quasi-static", figure.Arrows(truss.Pathway(r.get("static_pathway").text)))
	for _, state := range solver.ThresholdStates {
		cells := []string{"Δc of " + string(state), r.get(thresholdField(state)).show()}
		if metres := r.get(thresholdField(state) + "_m"); metres.exists {
			cells = append(cells, metres.show()+" m")
		}
		text.row(cells...)
	}
	text.row()
	text.row("Fold at the snap of", "unit 1", "unit 2")
	for _, name := range normalFormFields {
		text.perUnit(name[1], r, "sn%d_"+name[0])
	}
	text.paragraph(figure.Caption(at, setup.Damping, setup.Rate))
}
