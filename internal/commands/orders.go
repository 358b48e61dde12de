package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/study"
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
	from, to := 1e-5, 1e-2 // the three decades around the paper's rates
	rateFlag := func(rate *float64, name, help string) {
		cmd.Flags().Var(flagValue{"X", func(text string) (err error) {
			*rate, err = setup.Rate.Parse(text)
			return err
		}}, name, fmt.Sprintf("%s rate, %s (default %s)", help, setup.Rate.Range(), setup.Scientific(*rate)))
		complete(cmd, name, cobra.NoFileCompletions)
	}
	rateFlag(&from, "from", "slowest")
	rateFlag(&to, "to", "fastest")
	var f format
	formatFlag(cmd, &f)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if from >= to {
			return fmt.Errorf("--from %s must be below --to %s", setup.Scientific(from), setup.Scientific(to))
		}
		at := a.setup
		solver, err := sim.NewAssembly(at.Assembly())
		if err != nil {
			return failed(err)
		}
		progress, stop := a.watch(cmd.Context())
		intervals, err := solver.Orders(cmd.Context(), at.Damping, at.Criterion, from, to, progress)
		stop()
		if err != nil {
			return failed(err)
		}
		records := make([]record, len(intervals))
		for i, interval := range intervals {
			r := &records[i]
			r.number("rate_from", interval.From)
			r.number("rate_to", interval.To)
			*r = append(*r, study.Text("order", study.OrderKind, interval.Order.String()))
			if at.Physical() {
				r.number("speed_from_m_s", interval.From*at.Scale.Speed())
				r.number("speed_to_m_s", interval.To*at.Scale.Speed())
			}
		}
		return a.writeRecords(f, records)
	}
	return cmd
}
