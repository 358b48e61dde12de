package commands

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

func (a *app) runCommand() *cobra.Command {
	var allLaws bool
	describe := func(at setup.Setup, result study.Result, r record, text *report) {
		describeRelease(at, result.(study.RunResult), r, allLaws, text)
	}
	cmd := a.attach(&cobra.Command{
		Use:   "run",
		Short: "One release: snap points, their order and the delay law's prediction",
		Example: `  snapscope run --rate 1e-3
  snapscope run --vary rate=1e-4:1e-2:5:log --format csv
  snapscope run --preset three-units --set alpha3=-0.05
  snapscope run --rate 1e-2 --trajectory path.csv`,
	}, &studyCommand{study: study.Run, describe: describe})
	cmd.Flags().BoolVar(&allLaws, "laws", false, "show every delay law in the table, and not only the best")
	return cmd
}

func describeRelease(at setup.Setup, release study.RunResult, r record, allLaws bool, text *report) {
	if r.get("pathway").Spec != nil {
		text.row("This release", statics.Arrows(release.Pathway))
		text.row("Quasi-static", statics.Arrows(release.Statics.Pathway))
	} else if at.Units() > 1 { // one unit has no order
		text.row("This release", clipped(show(r.get("order"))))
		text.row("Quasi-static", clipped(show(r.get("static_order"))))
	}
	text.values(at, r)
	text.paragraph(why(release, at))
	if spread := release.Spread; spread > 0 {
		text.paragraph(fmt.Sprintf("These snap points are not good to 1e-6: they moved by up to %s as the tolerance "+
			"was tightened, as in chaotic ringing. Raise the damping or the rate.", numeral.Short(spread)))
	}
	var plain, inSI []quantity
	quantities := r.quantities(at)
	if !allLaws {
		quantities = withBestLaw(quantities)
	}
	for _, q := range quantities {
		if q.SI {
			inSI = append(inSI, q)
		} else {
			plain = append(plain, q)
		}
	}
	text.unitTable("Δsnap", plain)
	if inSI != nil {
		text.unitTable(fmt.Sprintf("At %s m/s", show(r.get("speed_m_s"))), inSI)
	}
	explainLawless(at, release.Statics.Folds, text)
	text.paragraph(figure.Caption(at))
}

// withBestLaw leaves one of the predictions: the last that has a value, since each law is more general than those
// before it. Even outside its range, the matched law is usually the nearest.
func withBestLaw(quantities []quantity) []quantity {
	var best quantity
	for _, q := range quantities {
		if q.InRange != "" && slices.ContainsFunc(q.cells, func(cell string) bool { return cell != noValue }) {
			best = q
		}
	}
	return slices.DeleteFunc(quantities, func(q quantity) bool { return q.InRange != "" && q.Name != best.Name })
}

// why explains a release, and names the units that did not snap.
func why(release study.RunResult, at setup.Setup) string {
	var waiting []int
	for unit, snap := range release.Units {
		if !snap.By(at.Criterion).Happened {
			waiting = append(waiting, unit)
		}
	}
	if waiting != nil {
		return figure.Unfinished(at, release.Statics, release.Outcome, unitList(waiting)+" can snap")
	}
	return figure.Why(at, release.Statics, release.Outcome)
}
