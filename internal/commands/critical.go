package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

func (a *app) criticalCommand() *cobra.Command {
	return a.attach(&cobra.Command{
		Use:   "critical",
		Short: "The rate at which two units reverse their order, by each law and by simulation",
		Example: `  snapscope critical
  snapscope critical --damping 10 --criterion zero
  snapscope critical --vary k12=0:0.05:6`,
	}, &studyCommand{study: study.Critical, describe: describeCritical})
}

func describeCritical(at setup.Setup, result study.Result, r record, text *report) {
	rates := result.(study.CriticalResult)
	text.row("Critical rate")
	for _, rate := range inFront(r.headed(), func(f study.Field) bool { return f.Spec.InRange != "" }) {
		cells := []string{rate.Spec.Heading, "none"}
		if rate.Exists {
			cells[1] = numeral.Scientific(numeral.Round(rate.Number, 6))
		}
		if speed := r.twin(rate); speed.Exists {
			cells = append(cells, show(speed)+" m/s")
		}
		if remark := r.rangeRemark(rate); remark != "" {
			cells = append(cells, remark)
		}
		text.row(cells...)
	}
	if !rates.Statics.Exact.Races() {
		text.paragraph("The order never reverses: the two units do not snap at separate folds.")
	} else if !r.get("rate_simulated").Exists {
		text.paragraph(fmt.Sprintf("In the simulation the order never reverses: by the criterion %s, "+
			"the same unit is ahead at every rate that was tried.", at.Criterion))
	}
	text.paragraph(figure.Caption(at, setup.Rate))
}
