package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

const (
	// listedOutcomes fill a screen. The records have all.
	listedOutcomes = 12
	// listedInfluences are as many as a maker can look after.
	listedInfluences = 4
)

// sampling holds the flags that odds and plot odds share.
type sampling struct {
	odds.Options
	grid setup.Grid
}

// scatterFlag adds --scatter, which lies over a file's [scatter] table.
func (a *app) scatterFlag(cmd *cobra.Command) {
	a.lateFlag(cmd, "scatter", "[NAME=]P%", "standard deviation of a parameter, or of every part, from build to build; "+
		"repeat it for more", func(s setup.Setup, text string) error {
		entry, err := s.ParseScatter(text)
		if err == nil {
			a.flags.Scatter = append(a.flags.Scatter, entry)
			a.setup.Scatter = s.Scatter.With(entry)
		}
		return err
	})
	complete(cmd, "scatter", cobra.NoFileCompletions)
}

func seedFlag(cmd *cobra.Command, seed *uint64) {
	*seed = odds.DefaultSeed
	cmd.Flags().Var(flagValue{"N", func(text string) (err error) {
		*seed, err = strconv.ParseUint(strings.TrimSpace(text), 10, 64)
		if err != nil {
			return errors.New("a seed is a whole number, 0 or more, of at most 19 digits")
		}
		return nil
	}}, "seed", fmt.Sprintf("picks the random builds (default %d)", odds.DefaultSeed))
	complete(cmd, "seed", cobra.NoFileCompletions)
}

func (a *app) samplingFlags(cmd *cobra.Command, s *sampling) {
	s.Samples = odds.DefaultSamples
	a.scatterFlag(cmd)
	countFlag(cmd, &s.Samples, "samples", fmt.Sprintf("builds to try (default %d)", odds.DefaultSamples), odds.MaxSamples)
	seedFlag(cmd, &s.Seed)
	a.varyFlag(cmd, &s.grid, study.Drive)
	countFlag(cmd, &s.Workers, "jobs", "workers (default: one for each core)", maxJobs)
}

// checkSampling refuses a sweep that cannot matter, and says if there is nothing to sample.
func (a *app) checkSampling(s sampling) error {
	kind := oddsStudy(s.grid.At(a.setup, 0))
	if err := (&studyCommand{study: kind, grid: s.grid}).check(a.setup); err != nil {
		return err
	}
	a.noticeIdleScatter(s.grid.At(a.setup, s.grid.Len()-1))
	if len(a.setup.Variations()) == 0 {
		a.notice("nothing scatters, so this is the answer for perfect parts; give a scatter, as in --scatter 2%")
	}
	return nil
}

// noticeIdleScatter names the scatters that are shares of nothing.
func (a *app) noticeIdleScatter(s setup.Setup) {
	for _, entry := range s.Scatter.Entries() {
		alone := s
		alone.Scatter = setup.Scatter{}.With(entry)
		acts := func(v setup.Variation) bool { return v.Parameter.Get(s) != 0 }
		switch variations := alone.Variations(); {
		case entry.Share == 0 || slices.ContainsFunc(variations, acts):
		case variations == nil:
			a.notice("the laws have no parameters, so a bare scatter changes nothing; name one, as in strength*y")
		default:
			a.notice(fmt.Sprintf("the scatter %s changes nothing, since it is a share of 0", entry))
		}
	}
}

// oddsStudy returns the command whose outcomes are counted.
func oddsStudy(s setup.Setup) study.Study {
	if s.HasDrive() {
		return study.Drive
	}
	return study.Run
}

func (a *app) oddsCommand() *cobra.Command {
	var s sampling
	var f format
	cmd := &cobra.Command{
		Use:   "odds",
		Short: "How often each order or state comes when the parts scatter",
		Long: `Builds the setup many times from parts that scatter, and gives the share of each
order, or with a drive of each state, with its 95% interval. A bare --scatter is
that of ks, kt and alpha of each truss, and of every parameter of a law.`,
		Example: `  snapscope odds --preset three-units --scatter kt=2% --scatter alpha=2%
  snapscope odds --preset stack --scatter 3% --vary rate=1e-4:1:9:log --format csv`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := a.checkSampling(s); err != nil {
				return err
			}
			if len(s.grid) > 0 {
				return failed(a.sweepOdds(cmd.Context(), s, f))
			}
			return failed(a.odds(cmd.Context(), s.Options, f))
		},
	}
	a.samplingFlags(cmd, &s)
	formatFlag(cmd, &f)
	return cmd
}

func (a *app) odds(ctx context.Context, o odds.Options, f format) error {
	var stop func()
	o.Progress, stop = a.watch(ctx)
	found, err := odds.Count(ctx, a.setup, o)
	stop()
	if err != nil {
		return err
	}
	if f == tableFormat {
		text := a.newReport()
		describeOdds(a.setup, found, o.Samples, text)
		err = text.writeTo(a.Stdout)
	} else {
		err = a.writeRecords(f, oddsRecords(a.setup, found))
	}
	if len(found.Shares) == 1 { // a failure is then that of every build
		return cmp.Or(err, found.Failure)
	}
	return err
}

// sweepOdds streams the records of each point. All points have the same builds.
func (a *app) sweepOdds(ctx context.Context, s sampling, f format) (err error) {
	out, encoding, flush := a.recordWriter(f, len(s.grid)+1)
	defer func() { err = cmp.Or(err, flush()) }()
	bar := a.newBar(s.grid.Len(), barInterval)
	defer bar.erase()
	fixed := func(field study.Field) bool {
		return f == tableFormat && field.Input && !(&studyCommand{grid: s.grid}).varies(field.Name)
	}
	for i := range s.grid.Len() {
		at := s.grid.At(a.setup, i)
		found, err := odds.Count(ctx, at, s.Options)
		if err != nil {
			return err
		}
		var lines []byte
		for k, r := range oddsRecords(at, found) {
			r = slices.DeleteFunc(r, fixed)
			if i == 0 && k == 0 {
				lines = encoding.header(lines, r)
			}
			lines = encoding.line(lines, r)
		}
		if err := bar.write(out, lines, i+1); err != nil {
			return err
		}
	}
	return nil
}

func outcomeField(s setup.Setup, o odds.Outcome) study.Field {
	kind := study.OrderKind
	switch {
	case !o.IsRegular():
		kind = study.TextKind
	case s.HasDrive():
		kind = study.StateKind
	}
	return study.Text("outcome", kind, o)
}

// clearInfluences returns the strongest few of those that are beyond chance.
func clearInfluences(all []odds.Influence) []odds.Influence {
	strong := slices.DeleteFunc(slices.Clone(all), func(i odds.Influence) bool { return !i.Clear })
	return strong[:min(len(strong), listedInfluences)]
}

func oddsRecords(s setup.Setup, found odds.Odds) (records []record) {
	var matters []string
	for _, influence := range clearInfluences(found.Influences) {
		matters = append(matters, influence.Parameter.Name)
	}
	inputs := record(oddsStudy(s).InputFields(s, nil))
	for _, share := range found.Shares {
		r := append(slices.Clone(inputs), outcomeField(s, share.Outcome))
		r.number("share", share.Value)
		r.number("low", share.Low)
		r.number("high", share.High)
		r.text("matters", strings.Join(matters, " "))
		cause := ""
		if share.Outcome == odds.NoAnswer {
			cause = explain(found.Failure, s)
		}
		r.text(errorField, cause)
		records = append(records, r)
	}
	return records
}

// percent writes a share to a tenth of a point, or as finely as tells it from 0 and from 1.
func percent(share float64) string {
	for places := 1; ; places++ {
		text := strconv.FormatFloat(100*share, 'f', places, 64)
		if shown, _ := strconv.ParseFloat(text, 64); share == 0 || share == 1 || shown > 0 && shown < 100 {
			return text + "%"
		}
	}
}

func interval(s odds.Share) string { return percent(s.Low) + " to " + percent(s.High) }

func describeOdds(s setup.Setup, found odds.Odds, samples int, text *report) {
	title := "Order"
	if s.HasDrive() {
		title = "State"
	}
	text.row(title, "share", "95% interval")
	others := 0.0
	for i, share := range found.Shares {
		if i < listedOutcomes || share.Outcome == odds.NoAnswer {
			text.row(show(outcomeField(s, share.Outcome)), percent(share.Value), interval(share))
		} else {
			others += share.Value
		}
	}
	if others > 0 {
		text.row("all others", percent(others), "--format csv lists them")
	}
	var strongest []string
	for _, influence := range clearInfluences(found.Influences) {
		strongest = append(strongest, fmt.Sprintf("%s (%.0f%%)", influence.Parameter.Name, 100*influence.Weight))
	}
	switch {
	case strongest != nil:
		text.paragraph("The scatter that matters most: " + strings.Join(strongest, ", ") + ".")
	case len(found.Shares) > 1:
		text.paragraph("No one parameter stands out as the cause; more --samples may show one.")
	}
	if found.Failure != nil && len(found.Shares) > 1 {
		text.paragraph("The first build with no answer: " + explain(found.Failure, s) + ".")
	}
	text.paragraph(figure.OddsCaption(s, samples))
}
