package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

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
		"also with a unit, as in thickness=0.02mm; repeat it for more", func(s setup.Setup, text string) error {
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
	if err := checkStudy(oddsStudy(s.grid.At(a.setup, 0)), a.setup, s.grid); err != nil {
		return err
	}
	a.noticeIdleScatter(s.grid.At(a.setup, s.grid.Len()-1))
	if len(a.setup.Variations()) == 0 {
		a.notice("nothing scatters, so this is the answer for perfect parts; give a scatter, as in --scatter 2%")
	}
	return nil
}

// noticeIdleScatter names what is left out of a scatter, and the scatters that are shares of nothing.
func (a *app) noticeIdleScatter(s setup.Setup) {
	a.notice(s.Unscattered())
	for _, entry := range s.Scatter.Entries() {
		alone := s
		alone.Scatter = setup.Scatter{}.With(entry)
		acts := func(v setup.Variation) bool { return v.Acts(s) }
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
func oddsStudy(s setup.Setup) *study.Study {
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
that of ks, kt and alpha of each truss; of an arch's thickness, rise, squeeze,
tilts and modulus; and of every parameter of any other law.`,
		Example: `  snapscope odds --preset three-units --scatter kt=2% --scatter alpha=2%
  snapscope odds --preset strips --scatter thickness=3%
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
	found, interrupted := odds.Count(ctx, a.setup, o)
	stop()
	if found.Builds == 0 {
		return interrupted
	}
	var err error
	if f == tableFormat {
		text := a.newReport()
		describeOdds(a.setup, found, text)
		err = text.writeTo(a.Stdout)
	} else {
		err = a.writeRecords(f, oddsRecords(a.setup, found))
	}
	a.noticeFewerBuilds("these are", found.Builds, o.Samples)
	if len(found.Shares) == 1 { // a failure is then that of every build
		return cmp.Or(err, interrupted, found.Failure)
	}
	return cmp.Or(err, interrupted)
}

// sweepOdds takes the points in turn, and shares the builds of each among the workers. All have the same builds.
func (a *app) sweepOdds(ctx context.Context, s sampling, f format) error {
	var counted atomic.Int64 // at the last point that has any
	point := func(ctx context.Context, at setup.Setup, progress func(float64)) ([]record, string) {
		o := s.Options
		o.Progress = progress
		found, _ := odds.Count(ctx, at, o) // the sweep sees for itself that the context has ended
		if found.Builds > 0 {
			counted.Store(int64(found.Builds))
		}
		return oddsRecords(at, found), ""
	}
	err := a.sweep(ctx, sweep{grid: s.grid, format: f, jobs: 1, keys: len(s.grid) + 1, point: point})
	a.noticeFewerBuilds("the last point has", int(counted.Load()), s.Samples)
	return err
}

func (a *app) noticeFewerBuilds(subject string, counted, samples int) {
	if counted > 0 && counted < samples {
		a.notice(fmt.Sprintf("interrupted: %s the shares of the first %d of %d builds", subject, counted, samples))
	}
}

// oddsFields describes the share of one outcome among those that were found.
func oddsFields(s setup.Setup, found odds.Odds) (t study.Table[odds.Share]) {
	outcome := study.Spec{
		Name: "outcome", Heading: "Order", Kind: study.OrderKind,
		Meaning: "An order, or with a drive a state, the likeliest first; or `not all snap`, `never settles` or " +
			"`no answer`. No build is dropped.",
	}
	if oddsStudy(s) == study.Drive {
		outcome.Heading, outcome.Kind = "State", study.StateKind
	}
	t.Text(outcome, func(share odds.Share) string { return string(share.Outcome) })
	t.Always(study.Spec{Name: "share", Meaning: "Its share of the builds."},
		func(share odds.Share) float64 { return share.Value })
	t.Always(study.Spec{
		Name:    "low",
		Meaning: "The lower end of the share's Clopper–Pearson interval, which covers the truth at least 95% of the time.",
	}, func(share odds.Share) float64 { return share.Low })
	t.Always(study.Spec{Name: "high", Meaning: "Its upper end."},
		func(share odds.Share) float64 { return share.High })
	var matters []string
	for _, influence := range clearInfluences(found.Influences) {
		matters = append(matters, influence.Parameter.Name)
	}
	t.Text(study.Spec{
		Name:    "matters",
		Meaning: "Up to four parameters whose draws differ between the outcomes beyond chance, the strongest first.",
	}, func(odds.Share) string { return strings.Join(matters, " ") })
	t.Text(study.Spec{Name: errorField, Meaning: "Why the first build with `no answer` has none."},
		func(share odds.Share) string {
			if share.Outcome != odds.NoAnswer {
				return ""
			}
			return explain(found.Failure, s)
		})
	return t
}

// clearInfluences returns the strongest few of those that are beyond chance.
func clearInfluences(all []odds.Influence) []odds.Influence {
	strong := slices.DeleteFunc(slices.Clone(all), func(i odds.Influence) bool { return !i.Clear })
	return strong[:min(len(strong), listedInfluences)]
}

func oddsRecords(s setup.Setup, found odds.Odds) (records []record) {
	inputs := oddsStudy(s).InputFields(s)
	fields := oddsFields(s, found)
	for _, share := range found.Shares {
		r := fields.Append(slices.Clone(inputs), s, &share)
		r.Distinguish(s)
		records = append(records, record(r))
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

func describeOdds(s setup.Setup, found odds.Odds, text *report) {
	fields := oddsFields(s, found)
	text.row(fields.Specs()[0].Heading, "share", "95% interval")
	others := 0.0
	for i, share := range found.Shares {
		if i < listedOutcomes || share.Outcome == odds.NoAnswer {
			text.row(show(fields.Append(nil, s, &share)[0]), percent(share.Value), interval(share))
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
	text.paragraph(figure.OddsCaption(s, found.Builds))
}
