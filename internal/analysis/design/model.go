package design

import (
	"context"
	"fmt"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/sim"
	"snapscope/truss"
)

// Quantity is what a table measures of each snap.
type Quantity string

// The quantities.
const (
	Control Quantity = "Δ"
	Time    Quantity = "time" // since the start of the drive, or without one of the release
)

// Dimension returns that of a measurement.
func (q Quantity) Dimension() measure.Dimension {
	if q == Time {
		return measure.Time
	}
	return measure.Control
}

// measured returns the quantity of some rows, and a size of it that a simulation gives to [accuracy].
func measured(s setup.Setup, rows []table.Row) (q Quantity, unit float64) {
	const coarser = 5 // the accuracy of a time, over that of a snap point
	if !rows[0].Timed {
		return Control, s.DeltaScale()
	}
	unit = s.Scales().Time
	for _, row := range rows {
		for _, m := range row.Measurements {
			unit = max(unit, m.Delta)
		}
	}
	return Time, coarser * unit
}

// model gives what would be measured in some rows of one structure, in the order of their measurements.
type model func(ctx context.Context, s setup.Setup, rows []table.Row, o sim.Options) ([]float64, error)

// simulate is the model of the commands run and drive.
func simulate(ctx context.Context, s setup.Setup, rows []table.Row, o sim.Options) (values []float64, err error) {
	solver, err := sim.NewRig(ctx, rows[0].Over(s).Rig())
	if err != nil {
		return nil, fmt.Errorf("row %d: %w", rows[0].Line, err)
	}
	if (table.Data{Rows: rows}).Any(func(m table.Measurement) bool { return m.Criterion == truss.Min }) {
		solver = solver.By(truss.Min)
	}
	var last setup.Setup
	var predict func(table.Measurement) float64
	for _, row := range rows {
		if at := row.Over(s); at != last { // repeats share their motion
			last = at
			predict, err = move(ctx, solver, at, row.Timed, o)
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", row.Line, err)
		}
		for _, m := range row.Measurements {
			values = append(values, predict(m))
		}
	}
	return values, nil
}

// move runs one experiment, and returns what its measurements would be. A unit that never snaps counts
// as snapping at the end.
func move(ctx context.Context, solver *sim.AssemblySolver, s setup.Setup, timed bool, o sim.Options,
) (func(table.Measurement) float64, error) {
	if timed && s.HasDrive() {
		report, err := solver.Report(ctx, s.Damping, s.Rate, s.Drive(), o)
		return func(m table.Measurement) float64 {
			if time := report.Times[m.Unit]; time.Known {
				return time.Value
			}
			return max(study.Duration(s), 2*m.Delta) // a unit may also snap after the last leg
		}, err
	}
	outcome, err := solver.Snaps(ctx, s.Damping, s.Rate, o)
	return func(m table.Measurement) float64 {
		delta := when(outcome.Units[m.Unit].By(m.Criterion), s.Structure)
		if timed {
			return (delta - s.Delta0) / s.Rate
		}
		return delta
	}, err
}
