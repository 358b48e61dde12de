package commands

import (
	"github.com/spf13/cobra"

	"snapscope/bifurcation"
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
		return list(cmd.Context(), a, f, study.RegimeFields(), func() ([]bifurcation.Regime, error) {
			_, regimes, err := statics.Regimes(cmd.Context(), statics.KeyOf(s))
			return regimes, err
		})
	}
	return cmd
}
