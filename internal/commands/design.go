package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

func (a *app) designCommand() *cobra.Command {
	var s searchCommand
	var wants []string
	cmd := &cobra.Command{
		Use:   "design",
		Short: "The parameters that give a wished behaviour",
		Long: `Moves the free parameters, as little as it can, until every wish is met. A wish
names a field of curve, run, folds, critical or drive, or bounds it with < or >,
and may add conditions of its own. A number is met to 0.1%, and a separation to
1e-5. An order, state or pathway survives a change of 1% in any one free
parameter, and with --scatter it holds in the share --yield of all builds.`,
		Example: `  snapscope design --want rate_simulated=5e-4 --free k12
  snapscope design --want pathway=ACD --free rate,damping=0.1:2
  snapscope design --preset beam --want peak_force=1N --want 'peak_strain<0.6%' --free thickness,width
  snapscope design --preset three-units --want 'order=1>3>2 at rate=1e-5' --free alpha2,alpha3
  snapscope design --preset stack --want 'order=2>1>3' --free strength.1,strength.3 --scatter 2%`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.design(cmd, &s, wants) },
	}
	cmd.Flags().Var(flagValue{"WISH", func(text string) error {
		wants = append(wants, text)
		return nil
	}}, "want", "FIELD=VALUE, 'FIELD<VALUE' or 'FIELD=VALUE at NAME=VALUE ...'; repeat it for more")
	complete(cmd, "want", cobra.NoFileCompletions)
	a.searchFlags(cmd, &s)
	a.yieldFlags(cmd, &s)
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 && args[0] == "at" {
			return errors.New("a wish with conditions needs quotes, as in --want 'pathway=ACD at rate=1e-3'")
		}
		return noArguments(cmd, args)
	}
	return cmd
}

func (a *app) design(cmd *cobra.Command, s *searchCommand, wants []string) error {
	if len(wants) == 0 || len(s.free) == 0 {
		return errors.New("design needs both --want and --free, as in --want rate_simulated=5e-4 --free k12")
	}
	var wishes []design.Wish
	for _, text := range wants {
		wish, err := design.ParseWish(text, a.setup)
		if err != nil {
			return fmt.Errorf("--want %s: %w", safetext.Excerpt(text), err)
		}
		wishes = append(wishes, wish)
	}
	if !slices.ContainsFunc(wishes, design.Wish.IsOutcome) && yieldFlag(cmd) != "" {
		return fmt.Errorf("--%s needs a wish for an order, a state or a pathway, since a number scatters with the parts",
			yieldFlag(cmd))
	}
	if err := cmp.Or(a.checkYield(cmd, a.setup), a.checkOutput(s.output, "")); err != nil {
		return err
	}
	ctx := cmd.Context()
	o, stop := a.searchOptions(ctx, s)
	d, err := design.Meet(ctx, a.setup, s.free, wishes, o)
	stop()
	if err != nil {
		return err
	}
	text := a.newReport()
	describeDesign(d, a.setup, s.free, text)
	if err := a.deliver(s, d.Setup, d.Met, []record{designRecord(d, s.free)}, text); err != nil {
		return err
	}
	if !d.Met {
		return failed(errors.New(d.Shortcoming()))
	}
	a.noticeDoubts(ctx, d)
	return nil
}

// noticeDoubts says where a wish is met by a chaotic motion, without a snap, or by statics that the motion
// does not obey.
func (a *app) noticeDoubts(ctx context.Context, d design.Design) {
	var said []string
	for _, v := range d.Verdicts {
		if v.Smooth {
			a.notice(fmt.Sprintf("%s holds, but nothing snaps: no unit has a fold, so each passes its middle without "+
				"a jump; softer springs or units whose force falls more steeply would give one", v.Wish))
		}
		if v.Spread > 0 {
			a.notice(fmt.Sprintf("%s is in doubt: the motion has a spread of %s, as in chaotic ringing; "+
				"raise the damping", v.Wish, numeral.Short(v.Spread)))
		}
		if text := (statics.Cache{}).Disagreement(ctx, statics.KeyOf(v.Wish.Over(d.Setup))); !slices.Contains(said, text) {
			said = append(said, text)
			a.notice(text)
		}
	}
}

func designRecord(d design.Design, free []design.Free) record {
	var r record
	for _, p := range design.Parameters(free) {
		r = append(r, foundFields(p, d.Setup)...)
	}
	for _, v := range d.Verdicts {
		r.addUnique(v.Field())
	}
	whole := designFields().Append(study.Record(r), d.Setup, &d)
	whole.Distinguish(d.Setup)
	return record(whole)
}

func designFields() (t study.Table[design.Design]) {
	t.Number(study.Spec{
		Name:    "tolerance",
		Meaning: "The relative change in any one free parameter that the wished outcomes survive, up to 0.5.",
	}, func(d design.Design) (float64, bool) { return study.Positive(d.Tolerance) })
	t.Bool(study.Spec{Name: "met", Meaning: "Whether every wish is met."},
		func(d design.Design) (bool, bool) { return d.Met, true })
	addRobustness(&t, func(d design.Design) design.Delicacy { return d.Delicate },
		func(d design.Design) *design.Yield { return d.Yield })
	return t
}

func describeDesign(d design.Design, start setup.Setup, free []design.Free, text *report) {
	title := "found"
	if !d.Met {
		title = "closest"
	}
	text.row("Parameter", title, "start", "", "")
	for _, p := range design.Parameters(free) {
		cells := []string{p.Name, numeral.Format(p.Get(d.Setup)), numeral.Digits(p.Get(start), shownDigits)}
		if unit, factor, ok := twinOf(p, d.Setup); ok {
			cells = append(cells, title+": "+numeral.Digits(p.Get(d.Setup)*factor, 6)+" "+unit)
		} else if shown := d.Setup.Shown(p.In(d.Setup).Dimension); shown.Unit != "" {
			cells = append(cells, title+": "+shown.Digits(p.Get(d.Setup), 6))
		}
		if slices.Contains(d.AtBounds, p) {
			cells = append(cells, "at a bound")
		}
		if slices.Contains(d.Idle, p) {
			cells = append(cells, "no wish depends on it")
		}
		text.row(cells...)
	}
	text.row()
	text.row("Wish", "gives", "")
	for _, v := range d.Verdicts {
		verdict := "met"
		switch {
		case v.Fragile != nil:
			verdict = "too fragile"
		case !v.Met:
			verdict = "not met"
		case v.Smooth:
			verdict = "met, but nothing snaps"
		}
		text.row(v.Wish.String(), show(v.Field()), verdict)
	}
	if d.Tolerance > 0 {
		amount := "±" + numeral.Digits(100*d.Tolerance, 2) + "%"
		if d.Tolerance == design.MaxTolerance {
			amount = "at least " + amount
		}
		text.paragraph("Tolerance: " + amount + " in any one free parameter. " + describeDelicacy(d.Delicate))
	}
	describeYield(d.Yield, d.Setup, text)
	text.paragraph(figure.Caption(d.Setup))
}
