package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/internal/study"
	"snapscope/theory"
	"snapscope/truss"
)

func (a *app) runCommand() *cobra.Command {
	return a.attach(&cobra.Command{
		Use:   "run",
		Short: "One release: snap points, their order and the laws' predictions",
		Example: `  snapscope run --rate 1e-3
  snapscope run --vary rate=1e-4:1e-2:5:log --format csv
  snapscope run --preset three-units --set alpha3=-0.05
  snapscope run --rate 1e-2 --trajectory path.csv`,
	}, &studyCommand{study: study.Run, describe: describeRelease})
}

func describeRelease(at setup.Setup, result study.Result, r record, text *report) {
	release := result.(study.Release)
	if pair, ok := release.Outcome.Pair(); ok {
		text.row("This release", figure.Arrows(pair.Pathway))
		text.row("Quasi-static", figure.Arrows(release.Statics.Diagram.Pathway))
		if statics, err := solver.NewStatics(context.Background(), at.Structure, at.Potential); err == nil {
			text.paragraph(figure.Why(statics, release.Outcome, at.Criterion))
		}
	} else {
		text.row("This release", clipped(show(r.get("order"))))
		text.row("Quasi-static", clipped(show(r.get("static_order"))))
		text.paragraph(whyOrder(release, at.Criterion))
	}
	if spread := release.Outcome.Spread; spread > 0 {
		text.paragraph(fmt.Sprintf("These snap points are not good to 1e-6: they moved by up to %s as the tolerance "+
			"was tightened, as in chaotic ringing. Raise the damping or the rate.", setup.Short(spread)))
	}
	snaps := []quantity{{label: "zero crossing", pattern: "zero#"}, {label: "minimum", pattern: "min#"}}
	for _, law := range theory.Laws() {
		beyond := slices.ContainsFunc(release.Statics.Forms, func(f *theory.NormalForm) bool {
			return f != nil && f.Snap(law, at.Damping, at.Rate, at.Criterion) > truss.DeltaEnd
		})
		remark := rangeRemark(!beyond && release.Statics.Applies(law, at.Damping, at.Rate))
		snaps = append(snaps, quantity{string(law) + " law", string(law) + "#", remark})
	}
	text.unitTable("Δsnap", at.Units(), r, snaps...)
	if at.Physical() {
		text.unitTable(fmt.Sprintf("At %s m/s", show(r.get("speed_m_s"))), at.Units(), r,
			quantity{label: "zero crossing (m)", pattern: "zero#_m"},
			quantity{label: "minimum (m)", pattern: "min#_m"},
			quantity{label: "delay (s)", pattern: "delay#_s"})
	}
	text.paragraph(figure.Caption(at))
}

// whyOrder compares the order of a release with the quasi-static one.
func whyOrder(release study.Release, c truss.Criterion) string {
	var waiting []int
	for unit, snap := range release.Outcome.Units {
		if !snap.By(c).Happened {
			waiting = append(waiting, unit)
		}
	}
	if waiting != nil {
		return fmt.Sprintf("The walls reach Δ = 1.5 before %s can snap. Lower the rate or the damping.",
			unitList(waiting))
	}
	order, sequence := release.Outcome.Order(c), release.Statics.Sequence
	units := slices.Concat(order...)
	for i := 1; i < len(units); i++ {
		fast, _ := sequence.Snap(units[i-1])
		slow, _ := sequence.Snap(units[i])
		if slow.Fold && fast.Delta-slow.Delta > truss.Simultaneous {
			return fmt.Sprintf("Unit %d passes its fold before unit %d, but is so slow to fall that it is overtaken.",
				units[i]+1, units[i-1]+1)
		}
	}
	switch {
	case len(units) == 1:
		return "A single unit has no other to race."
	case len(order) > len(release.Statics.Order):
		return "Units that share a fold fall one after another, since a snap takes time to spread. " +
			"The laws time only the first of them."
	}
	return "No unit overtakes one whose fold comes earlier."
}

func rangeRemark(applies bool) string {
	if applies {
		return ""
	}
	return "outside its range"
}
