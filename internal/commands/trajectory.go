package commands

import (
	"cmp"
	"context"
	"io"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/sim"
)

// moment is a frame of a motion, with what is measured in it.
type moment struct {
	sim.Frame
	force, energy float64
}

func trajectoryFields() (t study.Table[moment]) {
	t.Always(study.Spec{Name: "t", Dimension: measure.Time, Meaning: "The time since the start."},
		func(m moment) float64 { return m.T })
	t.Always(study.Spec{Name: "delta", Dimension: measure.Control, Meaning: "The control."},
		func(m moment) float64 { return m.Delta })
	t.Numbers(study.Spec{Name: "y#", Dimension: measure.Length, Meaning: "The unit's y."},
		func(m moment, unit int) (float64, bool) { return m.Y[unit], true })
	t.Numbers(study.Spec{Name: "v#", Dimension: measure.Speed, Meaning: "Its velocity."},
		func(m moment, unit int) (float64, bool) { return m.V[unit], true })
	t.Always(study.Spec{Name: "force", Dimension: measure.Reaction, Meaning: "The reaction F = ∂𝒰/∂Δ."},
		func(m moment) float64 { return m.force })
	t.Always(study.Spec{Name: "energy", Dimension: measure.Energy, Meaning: "The stored energy 𝒰."},
		func(m moment) float64 { return m.energy })
	return t
}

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
	solver, err := s.cache.Solver(ctx, a.setup.Structure)
	if err != nil {
		return err
	}
	return a.writeOutput(s.trajectory, func(w io.Writer) error {
		fields := trajectoryFields()
		r := fields.Append(nil, a.setup, nil)
		line := csvFormat.header(nil, record(r))
		var m moment
		options.Trace = func(f sim.Frame) {
			m.Frame = f
			m.force, m.energy = solver.Measure(f)
			fields.Fill(r, &a.setup, &m)
			line = csvFormat.line(line, record(r))
			if _, err := w.Write(line); err != nil {
				cancel(err)
			}
			line = line[:0]
		}
		_, err := s.study.Compute(ctx, s.cache, a.setup, options)
		return cmp.Or(context.Cause(ctx), err)
	})
}
