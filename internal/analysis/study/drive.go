package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// DriveResult is the result of [Drive].
type DriveResult struct{ sim.Report }

func computeDrive(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (DriveResult, error) {
	solver, err := c.Solver(ctx, at.Structure)
	if err != nil {
		return DriveResult{}, err
	}
	report, err := solver.Report(ctx, at.Damping, at.Rate, at.Drive(), o)
	return DriveResult{report}, err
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
	m.accounts(at.Units(), r, "", "", "", truss.Scale{L0: 1, M: 1, K1s: 1})
	if at.Physical() {
		m.accounts(at.Units(), r, "_s", "_j", "_per_s", at.Scale)
	}
}

// accounts adds the times, the energies and the front's speed, each kind with its suffix.
func (m DriveResult) accounts(units int, r *Record, time, energy, speed string, scale truss.Scale) {
	for unit := range units {
		var passed sim.Optional
		if m.Times != nil {
			passed = m.Times[unit]
		}
		r.addOf(unit, "time#"+time, passed.Value*scale.Time(), passed.Known)
	}
	joules := scale.Stiffness() * scale.Length() * scale.Length()
	r.add(
		Number("work"+energy, m.Work.Value*joules, m.Work.Known),
		Number("dissipated"+energy, m.Dissipated.Value*joules, m.Dissipated.Known),
		Number("front_speed"+speed, m.FrontSpeed.Value/scale.Time(), m.FrontSpeed.Known),
	)
}
