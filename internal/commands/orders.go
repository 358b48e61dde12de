package commands

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

func (a *app) ordersCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "orders",
		Short: "The rate intervals of each order in which the units snap",
		Example: `  snapscope orders --preset three-units
  snapscope orders --from 1e-4 --to 0.1 --criterion zero --format csv`,
	}
	var from, to float64
	rateFlag := func(rate *float64, name, help string, usual float64) {
		help = fmt.Sprintf("%s rate, %s (default %s; for a rig, from its scales)",
			help, setup.Rate.Range(), numeral.Scientific(usual))
		a.lateFlag(cmd, name, "X", help, func(s setup.Setup, text string) (err error) {
			*rate, err = setup.Rate.In(s).Parse(text)
			return err
		})
		complete(cmd, name, cobra.NoFileCompletions)
	}
	slowest, fastest := setup.Default(setup.Paper).RateSpan()
	rateFlag(&from, "from", "slowest", slowest)
	rateFlag(&to, "to", "fastest", fastest)
	var f format
	formatFlag(cmd, &f)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		chosen := (from == 0 || to == 0) && !a.setup.Shows(setup.Walls)
		slowest, fastest := a.setup.RateSpan()
		from = cmp.Or(from, slowest)
		to = cmp.Or(to, fastest)
		if from >= to {
			return fmt.Errorf("--from %s must be below --to %s", numeral.Scientific(from), numeral.Scientific(to))
		}
		if chosen {
			a.notice(fmt.Sprintf("searching the rates from %s to %s, which suit the rig's scales; --from and --to change that",
				numeral.Format(from), numeral.Format(to)))
		}
		at := a.setup
		solver, err := statics.Cache{}.Solver(cmd.Context(), at.Structure)
		if err != nil {
			return failed(err)
		}
		progress, stop := a.watch(cmd.Context())
		survey, stopped := solver.SurveyOrders(cmd.Context(), at.Damping, at.Criterion, from, to, progress)
		stop()
		intervals := survey.Intervals
		if stopped != nil && (cmd.Context().Err() == nil || intervals == nil) {
			return failed(stopped)
		}
		if doubt := surveyDoubt(survey, stopped != nil); doubt != "" {
			a.notice(doubt)
		}
		return cmp.Or(a.writeRecords(f, recordsOf(study.OrderFields(), at, intervals)), stopped)
	}
	return cmd
}

// surveyDoubt says what a survey of the orders has left undone, if anything.
func surveyDoubt(survey sim.OrderSurvey, interrupted bool) string {
	blur := fmt.Sprintf("each end may be off by %.2g%%, and other orders may lie between", 100*survey.Blur)
	switch {
	case interrupted && survey.Blur == 0:
		return "interrupted: these are the orders at the rates tried so far"
	case interrupted:
		return "interrupted: these are the orders at the rates tried so far; " + blur
	case survey.Blur > 0:
		return "the order changes too often to place every change: " + blur + "; narrow --from and --to to see more"
	}
	return ""
}
