package commands

import (
	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
)

func (a *app) regimesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "regimes",
		Short: "The K12 intervals of each quasi-static pathway of two units, and what ends each",
		Example: `  snapscope regimes
  snapscope regimes --preset three-pathways --format json`,
	}
	var f format
	formatFlag(cmd, &f)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		s := a.setup
		const instead = "folds --vary k12=1e-5:1:51:log for its quasi-static orders"
		if err := study.Require(cmd.Name(), s.Structure, setup.PairDiagram, instead); err != nil {
			return err
		}
		_, regimes, err := statics.Regimes(cmd.Context(), statics.KeyOf(s))
		if err != nil {
			return failed(err)
		}
		records := make([]record, len(regimes))
		for i, regime := range regimes {
			r := &records[i]
			r.number("k12_from", regime.From)
			r.number("k12_to", regime.To)
			r.text("static_pathway", string(regime.Pathway))
			r.text("ends_at", string(regime.EndsAt))
			if s.Physical() {
				r.number("k12_from_n_m", regime.From*s.Scale.Stiffness())
				r.number("k12_to_n_m", regime.To*s.Scale.Stiffness())
			}
		}
		return a.writeRecords(f, records)
	}
	return cmd
}
