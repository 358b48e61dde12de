package commands

import (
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
func (r *record) addRobustness(d design.Delicacy, y *design.Yield) {
	r.text("delicate", parameterName(d.Parameter))
	*r = append(*r, study.Number("delicate_tolerance", d.Tolerance, d.Done))
	var measured design.Yield
	if y != nil {
		measured = *y
	}
	*r = append(*r, study.Number("yield", measured.Value, y != nil),
		study.Number("yield_low", measured.Low, y != nil), study.Number("yield_high", measured.High, y != nil))
	r.text("costliest", parameterName(measured.Costliest))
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
