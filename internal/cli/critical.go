package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
)

// criticalWays ends the names of the fields, in the order of the laws.
var criticalWays = [...]string{string(theory.Underdamped), string(theory.Overdamped), string(theory.Uniform), "simulated"}

func (a *app) criticalCommand() *cobra.Command {
	engine := solver.NewEngine()
	compute := func(ctx context.Context, at setup.Setup, r *record) error {
		var c solver.Critical
		statics, err := engine.Statics(at.Structure, at.Potential)
		if err == nil {
			c, err = statics.Critical(ctx, at.Damping, at.Criterion)
		}
		rates := append(c.Laws[:], c.Simulated)
		for i, way := range criticalWays {
			r.number("rate_"+way, rates[i], err == nil && rates[i] > 0)
		}
		for i, way := range criticalWays {
			if at.Physical() {
				r.number("speed_"+way+"_m_s", rates[i]*at.Scale.Speed(), err == nil && rates[i] > 0)
			}
		}
		return err
	}
	describe := func(at setup.Setup, r record, text *report) {
		if statics, err := engine.Statics(at.Structure, at.Potential); err == nil {
			describeCritical(statics, at, r, text)
		}
	}
	return a.attach(&cobra.Command{
		Use:   "critical",
		Short: "The rate at which the snapping order reverses, by each law and by simulation",
		Example: `  snapscope critical
  snapscope critical --damping 10 --criterion zero
  snapscope critical --vary k12=0:0.05:6`,
	}, &study{inputs: inputsWithout(setup.Rate), criterion: true, compute: compute, describe: describe})
}

func describeCritical(statics *solver.Statics, at setup.Setup, r record, text *report) {
	text.row("Critical rate")
	for i, way := range criticalWays {
		rate, cells := r.get("rate_"+way), []string{way, "none"}
		if rate.exists {
			cells[1] = setup.Scientific(setup.Round(rate.number, 6))
		}
		if speed := r.get("speed_" + way + "_m_s"); speed.exists {
			cells = append(cells, speed.show()+" m/s")
		}
		if laws := theory.Laws(); i < len(laws) && rate.exists {
			cells = append(cells, rangeRemark(statics.Applies(laws[i], at.Damping, rate.number)))
		}
		text.row(cells...)
	}
	if _, races := statics.Sim.Statics().Race(); !races {
		text.paragraph("The order never reverses: the two units do not snap at separate folds.")
	} else if !r.get("rate_simulated").exists {
		text.paragraph(fmt.Sprintf("In the simulation the order never reverses: by the criterion %s, the same unit is ahead at every rate up to 1.", at.Criterion))
	}
	text.paragraph(figure.Caption(at, setup.Rate))
}
