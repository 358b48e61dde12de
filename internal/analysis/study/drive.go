package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// DriveResult is the result of [Drive].
type DriveResult struct{ sim.Memory }

func computeDrive(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (DriveResult, error) {
	solver, err := c.Solver(at.Structure)
	if err != nil {
		return DriveResult{}, err
	}
	memory, err := solver.Drive(ctx, at.Damping, at.Rate, at.Drive(), o)
	return DriveResult{memory}, err
}

// Duration returns the time from the start of the setup's drive to the end of its last leg.
func Duration(at setup.Setup) float64 { return at.Drive().Duration(at.Delta0, at.Rate) }

func (m DriveResult) fields(at setup.Setup, r *Record) {
	heights := func(pattern string, y []float64, scale float64) {
		for unit := range at.Units() {
			height := 0.0
			if y != nil {
				height = y[unit] * scale
			}
			r.addOf(unit, pattern, height, y != nil)
		}
	}
	r.add(Text("state", StateKind, m.State))
	heights("end#", m.End, 1)
	heights("rest#", m.Rest, 1)
	if at.Physical() {
		r.add(speed(at), Number("duration_s", Duration(at)*at.Scale.Time(), true))
		heights("end#_m", m.End, at.Scale.Length())
		heights("rest#_m", m.Rest, at.Scale.Length())
	}
	r.add(Number("spread", m.Spread, m.End != nil))
}
