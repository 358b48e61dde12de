package commands

import (
	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
)

func (a *app) branchesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "branches",
		Short: "Every equilibrium branch of two units, point by point, with stability and folds",
		Example: `  snapscope branches --format csv
  snapscope branches --k12 0.05 --potential exact`,
	}
	var f format
	formatFlag(cmd, &f)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := study.ForPair(cmd.Name(), a.setup.Structure, "graph or folds for its stable states"); err != nil {
			return err
		}
		d, err := statics.Cache{}.Diagram(statics.KeyOf(a.setup))
		if err != nil {
			return failed(err)
		}
		a.notice(statics.Cache{}.Disagreement(cmd.Context(), statics.KeyOf(a.setup)))
		var records []record
		for i, branch := range d.Branches {
			for _, p := range branch {
				var r record
				position := func(suffix string, scale float64) {
					r.number("delta"+suffix, p.Delta*scale)
					r.number("y1"+suffix, p.Y[0]*scale)
					r.number("y2"+suffix, p.Y[1]*scale)
				}
				r.number("branch", float64(i+1))
				position("", 1)
				r.boolean("stable", p.Stable)
				r.boolean("fold", p.Fold)
				if a.setup.Physical() {
					position("_m", a.setup.Scale.Length())
				}
				records = append(records, r)
			}
		}
		return a.writeRecords(f, records)
	}
	return cmd
}
