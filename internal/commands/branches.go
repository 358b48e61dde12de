package commands

import (
	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
)

func (a *app) branchesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "branches",
		Short: "The equilibria of up to 8 units, point by point, with stability and folds",
		Long: `Gives the whole path of equilibria from the start, with its unstable parts and
snap-backs. Two trusses also get every branch that is not joined to it.`,
		Example: `  snapscope branches --format csv
  snapscope branches --k12 0.05 --potential exact
  snapscope branches --preset stack --format csv`,
	}
	var f format
	formatFlag(cmd, &f)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		at := a.setup
		const instead = "graph or folds for its stable states"
		if err := study.Require(cmd.Name(), at.Structure, setup.WholePath, instead); err != nil {
			return err
		}
		err := list(cmd.Context(), a, f, study.BranchFields(), func() ([]study.BranchPoint, error) {
			return study.Branches(cmd.Context(), at)
		})
		if err == nil {
			a.notice(statics.Cache{}.Disagreement(cmd.Context(), statics.KeyOf(at)))
		}
		return err
	}
	return cmd
}
