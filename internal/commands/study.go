package commands

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/sim"
	"snapscope/theory"
)

const maxJobs = 1024

// studyCommand gives one record of a study for each set of parameters.
type studyCommand struct {
	study study.Study
	// describe lays one result out for people.
	describe func(setup.Setup, study.Result, record, *report)

	cache      statics.Cache
	grid       setup.Grid
	jobs       int
	format     format
	trajectory string
}

func formatFlag(cmd *cobra.Command, to *format, more ...format) {
	*to = tableFormat
	choiceFlag(cmd, to, "format", "output", slices.Concat(formats, more))
}

func (a *app) attach(cmd *cobra.Command, s *studyCommand) *cobra.Command {
	s.cache = statics.NewCache()
	s.jobs = runtime.GOMAXPROCS(0)
	if s.study == study.Run || s.study == study.Drive {
		pathFlag(cmd, &s.trajectory, "trajectory", "", "FILE",
			"also write t, delta, each unit's y and v, force and energy as CSV; - is standard output")
	}
	formatFlag(cmd, &s.format)
	a.varyFlag(cmd, &s.grid, s.study)
	countFlag(cmd, &s.jobs, "jobs", "workers for a sweep (default: one for each core)", maxJobs)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := s.check(a.setup); err != nil {
			return err
		}
		if len(s.grid) > 0 {
			return failed(a.sweep(cmd.Context(), s))
		}
		return failed(a.single(cmd.Context(), s))
	}
	return cmd
}

func (a *app) varyFlag(cmd *cobra.Command, grid *setup.Grid, kind study.Study) {
	a.lateFlag(cmd, "vary", "NAME=FROM:TO:N[:log]", "sweep a parameter; repeat it for a grid",
		func(base setup.Setup, text string) error {
			sweep, err := base.ParseSweep(text)
			if err == nil {
				a.replaced = append(a.replaced, sweep.Parameter)
				*grid, err = grid.With(sweep)
			}
			return err
		})
	var names []string
	for _, p := range kind.Inputs(setup.Default(setup.Paper)) {
		names = append(names, p.Name+"=")
	}
	const bare = cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
	complete(cmd, "vary", cobra.FixedCompletions(names, bare))
}

func (s *studyCommand) varies(name string) bool {
	return slices.ContainsFunc(s.grid, func(v setup.Sweep) bool { return v.Parameter.Name == name })
}

// check finds what is wrong with the call as a whole, rather than with some points of a sweep.
func (s *studyCommand) check(base setup.Setup) error {
	if s.trajectory != "" && len(s.grid) > 0 {
		return errors.New("--trajectory holds one motion, so it cannot go with --vary")
	}
	first := s.grid.At(base, 0)
	for _, sweep := range s.grid {
		p := sweep.Parameter
		err := base.Has(p)
		switch {
		case err != nil:
		case !slices.Contains(s.study.Inputs(first), p):
			err = fmt.Errorf("%s does not depend on %s", s.study, p.Name)
		case p == setup.Hold && base.Legs() > 0 && !s.varies(setup.Turn.Name):
			err = setup.ErrHoldWithLegs
		}
		if err != nil {
			return fmt.Errorf("--vary %s: %w", p.Name, err)
		}
	}
	if first.Legs() > 0 && s.varies(setup.Rate.Name) && s.study == study.Drive {
		return nil // a leg may be too fast or too slow at some of the rates only
	}
	return s.study.Check(first)
}

// single computes and shows the study of the setup itself.
func (a *app) single(ctx context.Context, s *studyCommand) error {
	at := a.setup
	progress, stop := a.watch(ctx)
	result, err := s.study.Compute(ctx, s.cache, at, sim.Options{Progress: progress})
	stop()
	if err == nil && s.trajectory != "" {
		err = a.writeTrajectory(ctx, s)
	}
	if err != nil {
		return err
	}
	r := record(s.study.Record(at, result, nil))
	a.notice(s.notice(ctx, at, result))
	if s.format == tableFormat {
		text := a.newReport()
		s.describe(at, result, r, text)
		return text.writeTo(a.Stdout)
	}
	return a.writeRecords(s.format, []record{r})
}

// notice returns what standard error must say of a result that could be misread, or nothing.
func (s *studyCommand) notice(ctx context.Context, at setup.Setup, result study.Result) string {
	drive, driven := result.(study.DriveResult)
	var doubt string
	switch {
	case !driven:
		doubt = s.cache.Disagreement(ctx, statics.KeyOf(at))
	case s.format != tableFormat: // a table says it itself
		doubt = unsettled(drive)
	}
	return strings.TrimSpace(doubt + " " + beyondData(ctx, at, result))
}

// notice writes a line on standard error, unless it is empty.
func (a *app) notice(text string) {
	if text != "" {
		say(a.Stderr, "snapscope: "+a.newReport().theme.Text(safetext.Inert(text)))
	}
}

// forTable drops the columns that people do without in a sweep: inputs that do not vary, the
// ranges of the laws, and of many units all but the first and the last.
func (s *studyCommand) forTable(r record, units int) record {
	return slices.DeleteFunc(r, func(f study.Field) bool {
		inner := f.Unit > 1 && f.Unit < units
		fixed := f.Input && !s.varies(f.Name)
		return fixed || f.Kind == study.BoolKind || inner && (units > unitColumns || isLaw(f.Name))
	})
}

// isLaw reports whether a field is a law's prediction for some unit.
func isLaw(name string) bool {
	return slices.Contains(study.Laws, theory.Law(strings.TrimRight(name, "0123456789")))
}
