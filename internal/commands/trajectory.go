package commands

import (
	"cmp"
	"context"
	"io"

	"snapscope/internal/analysis/study"
	"snapscope/sim"
)

// writeTrajectory does the study again, following every ringing, and writes each frame.
func (a *app) writeTrajectory(ctx context.Context, s *studyCommand) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	options := sim.Options{Unchecked: true}
	if !isTerminal(a.Stdout) || s.trajectory != standardOutput { // there the frames show the progress
		progress, stop := a.watch(ctx)
		defer stop()
		options.Progress = progress
	}
	var r record
	r.number("t", 0)
	r.number("delta", 0)
	units := a.setup.Units()
	for _, pattern := range []string{"y#", "v#"} {
		for unit := range units {
			r.number(study.UnitField(pattern, unit), 0)
		}
	}
	r.number("force", 0)
	r.number("energy", 0)
	solver, err := s.cache.Solver(ctx, a.setup.Structure)
	if err != nil {
		return err
	}
	return a.writeOutput(s.trajectory, func(w io.Writer) error {
		line := csvFormat.header(nil, r)
		set := func(column int, value float64) { r[column] = study.Number(r[column].Name, value, true) }
		options.Trace = func(f sim.Frame) {
			set(0, f.T)
			set(1, f.Delta)
			for unit := range units {
				set(2+unit, f.Y[unit])
				set(2+units+unit, f.V[unit])
			}
			force, energy := solver.Measure(f)
			set(2+2*units, force)
			set(3+2*units, energy)
			line = csvFormat.line(line, r)
			if _, err := w.Write(line); err != nil {
				cancel(err)
			}
			line = line[:0]
		}
		_, err := s.study.Compute(ctx, s.cache, a.setup, options)
		return cmp.Or(context.Cause(ctx), err)
	})
}
