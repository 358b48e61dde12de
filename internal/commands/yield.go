package commands

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// yieldFlags adds the flags by which a search allows for scatter.
func (a *app) yieldFlags(cmd *cobra.Command, s *searchCommand) {
	a.scatterFlag(cmd)
	cmd.Flags().Var(flagValue{"P%", func(text string) (err error) {
		s.yield, err = numeral.ParseShare(text)
		if err == nil && (s.yield <= 0 || s.yield > design.MaxYield) {
			err = fmt.Errorf("%s is out of range", numeral.Percent(s.yield))
		}
		if err != nil {
			return fmt.Errorf("%w; a yield is above 0%% and at most %s, written as in 95%%",
				err, numeral.Percent(design.MaxYield))
		}
		return nil
	}}, "yield", "least share of scattered builds that must work (default "+numeral.Percent(design.DefaultYield)+")")
	complete(cmd, "yield", cobra.NoFileCompletions)
	seedFlag(cmd, &s.seed)
}

// yieldFlag returns the name of one of the [app.yieldFlags] that was given, if any was.
func yieldFlag(cmd *cobra.Command) string {
	for _, name := range []string{"scatter", "yield", "seed"} {
		if cmd.Flags().Changed(name) {
			return name
		}
	}
	return ""
}

// checkYield refuses a yield of perfect parts.
func (a *app) checkYield(cmd *cobra.Command, s setup.Setup) error {
	if cmd.Flags().Changed("yield") && s.Scatter == (setup.Scatter{}) && !cmd.Flags().Changed("scatter") {
		return errors.New("--yield needs parts that scatter, as in --scatter 2%")
	}
	a.noticeIdleScatter(s)
	return nil
}

// addRobustness adds the fields that tell what an answer can stand.
func addRobustness[R any](t *study.Table[R], delicacy func(R) design.Delicacy, yield func(R) *design.Yield) {
	t.Text(study.Spec{
		Name:    "delicate",
		Meaning: "The parameter, free or not, in which the least relative change loses the outcome.",
	}, func(r R) string { return parameterName(delicacy(r).Parameter) })
	t.Number(study.Spec{
		Name:    "delicate_tolerance",
		Meaning: "The change that the outcome survives in it. It is empty if there are too many parameters to try.",
	}, func(r R) (float64, bool) { return delicacy(r).Tolerance, delicacy(r).Done })
	measured := func(r R) design.Yield { return *cmp.Or(yield(r), &design.Yield{}) }
	t.Number(study.Spec{Name: "yield", Meaning: "With a scatter, the share of fresh builds that work."},
		func(r R) (float64, bool) { return measured(r).Value, yield(r) != nil })
	t.Number(study.Spec{Name: "yield_low", Meaning: "The lower end of its 95% interval."},
		func(r R) (float64, bool) { return measured(r).Low, yield(r) != nil })
	t.Number(study.Spec{Name: "yield_high", Meaning: "The upper end."},
		func(r R) (float64, bool) { return measured(r).High, yield(r) != nil })
	t.Text(study.Spec{Name: "costliest", Meaning: "The parameter whose scatter has most to do with the failures."},
		func(r R) string { return parameterName(measured(r).Costliest) })
}

func parameterName(p *setup.Parameter) string {
	if p == nil {
		return ""
	}
	return p.Name
}

func describeDelicacy(d design.Delicacy) string {
	switch {
	case !d.Done:
		return "Other parameters may be more delicate: there are too many to try."
	case d.Parameter == nil:
		return "No parameter at all loses it within ±" + numeral.Percent(design.MaxTolerance) + "."
	case d.Tolerance == 0:
		return fmt.Sprintf("The most delicate of all parameters is %s: it may not even change by ±%s.",
			d.Parameter.Name, numeral.Percent(design.MinTolerance))
	}
	return fmt.Sprintf("The most delicate of all parameters is %s, at ±%s.", d.Parameter.Name, numeral.Percent(d.Tolerance))
}

func describeYield(y *design.Yield, s setup.Setup, text *report) {
	if y == nil {
		return
	}
	about := fmt.Sprintf("Yield: %s (%s) of %d fresh builds, with a scatter of %s.",
		percent(y.Value), interval(y.Share), y.Builds, s.Scatter)
	if y.Costliest != nil {
		about += " That of " + y.Costliest.Name + " costs most."
	}
	text.paragraph(about)
}
