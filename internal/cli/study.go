package cli

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/setup"
)

const maxJobs = 1024

// study is a command that gives one record for each set of parameters.
type study struct {
	inputs    []*setup.Parameter
	criterion bool // the results depend on it
	// compute appends the results. It appends the same fields, empty, when it fails.
	compute func(context.Context, setup.Setup, *record) error
	// describe lays one record out for people.
	describe func(setup.Setup, record, *report)

	grid   setup.Grid
	jobs   int
	format format
}

func formatFlag(cmd *cobra.Command, to *format) {
	*to = tableFormat
	choiceFlag(cmd, to, "format", "output", formats)
}

func (a *app) attach(cmd *cobra.Command, s *study) *cobra.Command {
	formatFlag(cmd, &s.format)
	cmd.Flags().Var(flagValue{"NAME=FROM:TO:N[:log]", func(text string) error {
		sweep, err := setup.ParseSweep(text)
		if err == nil && !slices.Contains(s.inputs, sweep.Parameter) {
			err = fmt.Errorf("%s does not depend on %s", cmd.Name(), sweep.Parameter.Name)
		}
		if err == nil {
			s.grid, err = s.grid.With(sweep)
		}
		return err
	}}, "vary", "sweep a parameter; repeat it for a grid")
	var names []string
	for _, p := range s.inputs {
		names = append(names, p.Name+"=")
	}
	complete(cmd, "vary", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp))
	s.jobs = runtime.GOMAXPROCS(0)
	countFlag(cmd, &s.jobs, "jobs", "workers for a sweep (default: one for each core)", maxJobs)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if len(s.grid) > 0 {
			return failed(a.sweep(cmd.Context(), s))
		}
		r, err := s.record(cmd.Context(), a.setup, nil)
		if err != nil {
			return failed(err)
		}
		if s.format != tableFormat {
			return a.writeRecords(s.format, []record{r})
		}
		text := a.newReport()
		s.describe(a.setup, r, text)
		return text.writeTo(a.Stdout)
	}
	return cmd
}

// record computes one point, reusing the memory of an earlier record.
func (s *study) record(ctx context.Context, at setup.Setup, r record) (record, error) {
	r = r[:0]
	for _, p := range s.inputs {
		r.number(p.Name, p.Get(at), true)
		r[len(r)-1].fixed = !slices.ContainsFunc(s.grid, func(v setup.Sweep) bool { return v.Parameter == p })
	}
	r.text("potential", string(at.Potential))
	if s.criterion {
		r.text("criterion", string(at.Criterion))
	}
	for i := len(s.inputs); i < len(r); i++ {
		r[i].fixed = true
	}
	err := s.compute(ctx, at, &r)
	return r, err
}
