package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/theory"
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
	laws := theory.Laws()
	text.row("Critical rate")
	for i, way := range append(setup.Names(laws[:]), "matched", "simulated") {
		rate, cells := r.get("rate_"+way), []string{way, "none"}
		if rate.Exists {
			cells[1] = setup.Scientific(setup.Round(rate.Number, 6))
		}
		if speed := r.get("speed_" + way + "_m_s"); speed.Exists {
			cells = append(cells, show(speed)+" m/s")
		}
		switch {
		case rate.Exists && i < len(laws):
			cells = append(cells, rangeRemark(rates.Statics.Applies(laws[i], at.Damping, rate.Number)))
		case rate.Exists && i == len(laws):
			cells = append(cells, matchedRemark(rates.Law, at, rate.Number))
		}
		text.row(cells...)
	}
	if !rates.Statics.Exact.Races() {
		text.paragraph("The order never reverses: the two units do not snap at separate folds.")
	} else if !r.get("rate_simulated").Exists {
		text.paragraph(fmt.Sprintf("In the simulation the order never reverses: by the criterion %s, "+
			"the same unit is ahead at every rate up to 1.", at.Criterion))
	}
	text.paragraph(figure.Caption(at, setup.Rate))
}
