package commands

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/sim"
	"snapscope/truss"
)

const maxJobs = 1024

// studyCommand gives one record of a study for each set of parameters.
type studyCommand struct {
	study *study.Study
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
		if s.trajectory != "" && len(s.grid) > 0 {
			return errors.New("--trajectory holds one motion, so it cannot go with --vary")
		}
		if err := checkStudy(s.study, a.setup, s.grid); err != nil {
			return err
		}
		if len(s.grid) > 0 {
			return failed(a.sweep(cmd.Context(), sweep{
				grid: s.grid, format: s.format, jobs: s.jobs, keys: len(s.grid), point: s.point,
			}))
		}
		return failed(a.single(cmd.Context(), s))
	}
	return cmd
}

func (a *app) varyFlag(cmd *cobra.Command, grid *setup.Grid, kind *study.Study) {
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

func varies(grid setup.Grid, p *setup.Parameter) bool {
	return slices.ContainsFunc(grid, func(v setup.Sweep) bool { return v.Parameter.Name == p.Name })
}

// checkStudy finds what is wrong with a call as a whole, rather than with some points of its sweep.
func checkStudy(kind *study.Study, base setup.Setup, grid setup.Grid) error {
	first := grid.At(base, 0)
	for _, sweep := range grid {
		p := sweep.Parameter
		err := base.Has(p)
		switch {
		case err != nil:
		case !slices.Contains(kind.Inputs(first), p):
			err = fmt.Errorf("%s does not depend on %s", kind.Name, p.Name)
		case p == setup.Hold && base.Legs() > 0 && !varies(grid, setup.Turn):
			err = setup.ErrHoldWithLegs
		}
		if err != nil {
			return fmt.Errorf("--vary %s: %w", p.Name, err)
		}
	}
	if first.Legs() > 0 && varies(grid, setup.Rate) && kind == study.Drive {
		return nil // a leg may be too fast or too slow at some of the rates only
	}
	return kind.Check(first)
}

// single computes and shows the study of the setup itself.
func (a *app) single(ctx context.Context, s *studyCommand) error {
	at := a.setup
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	progress, stop := a.watch(ctx)
	var check sync.WaitGroup
	if s.study == study.Folds && at.Potential != truss.Exact {
		exact := statics.Key{Structure: at.Structure, Potential: truss.Exact}
		// The notice compares the potentials. That doubles the work, but on a second core not the wait.
		check.Go(func() { _, _ = s.cache.Folds(ctx, exact, nil) })
	}
	result, err := s.study.Compute(ctx, s.cache, at, sim.Options{Progress: progress})
	if err == nil {
		check.Wait()
	}
	stop()
	if err == nil && s.trajectory != "" {
		err = a.writeTrajectory(ctx, s)
	}
	if err != nil {
		return err
	}
	r := record(s.study.Record(at, result))
	a.notice(s.notice(ctx, at, result))
	if s.format == tableFormat {
		text := a.newReport()
		s.describe(at, result, r, text)
		return text.writeTo(a.Stdout)
	}
	return a.writeRecords(s.format, []record{r})
}

// point does the study for one point of a sweep.
func (s *studyCommand) point(ctx context.Context, at setup.Setup, _ func(float64)) (records []record, notice string) {
	result, err := s.study.Compute(ctx, s.cache, at, sim.Options{})
	cause := ""
	if err != nil {
		cause = explain(err, at)
	} else {
		notice = s.notice(ctx, at, result)
	}
	if ctx.Err() != nil {
		return nil, ""
	}
	return []record{record(pointFailure.Append(s.study.Record(at, result), at, &cause))}, notice
}

// pointFailure ends each record of a sweep.
var pointFailure = func() (t study.Table[string]) {
	t.Text(study.Spec{Name: errorField, Meaning: "Why this point has no answer. It is empty if it has one."},
		func(cause string) string { return cause })
	return t
}()

// notice returns what standard error must say of a result that could be misread, or nothing.
func (s *studyCommand) notice(ctx context.Context, at setup.Setup, result study.Result) string {
	drive, driven := result.(study.DriveResult)
	var doubt string
	switch {
	case !driven:
		doubt = s.doubtOfStatics(ctx, at, result)
	case s.format != tableFormat: // a table says it itself
		doubt = unsettled(drive)
	}
	return strings.TrimSpace(doubt + " " + result.BeyondData(ctx))
}

// notice writes a line on standard error, unless it is empty.
func (a *app) notice(text string) {
	if text != "" {
		say(a.Stderr, "snapscope: "+a.newReport().theme.Text(safetext.Inert(text)))
	}
}
