package commands

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

func (a *app) curveCommand() *cobra.Command {
	s := sweep{jobs: runtime.GOMAXPROCS(0)}
	cmd := &cobra.Command{
		Use:   "curve [FILE...]",
		Short: "The peak and the valley of an arch, a law or a testing machine's file",
		Long: `Gives the peak and the valley of each law of the setup, and for an arch its strain.
A file is a record of force against travel, as text or .xlsx, of which the first
loading stroke is smoothed.`,
		Example: `  snapscope curve --preset beam --set thickness=0.6mm
  snapscope curve --preset beam --vary rise=1mm:4mm:7
  snapscope curve plate.xlsx
  snapscope plot curve plate.xlsx
  snapscope --curve a.csv --curve b.csv`,
		Args: func(_ *cobra.Command, args []string) error { return a.curves.showAlone(args) },
		RunE: func(cmd *cobra.Command, _ []string) error {
			if len(a.curveLaws(a.setup)) == 0 {
				return errNoCurve
			}
			if len(s.grid) > 0 {
				return a.sweepCurves(cmd.Context(), s)
			}
			return a.showCurves(s.format)
		},
	}
	formatFlag(cmd, &s.format)
	a.varyFlag(cmd, &s.grid, study.Curve)
	countFlag(cmd, &s.jobs, "jobs", "workers for a sweep (default: one for each core)", maxJobs)
	return cmd
}

var errNoCurve = errors.New("there is no curve; name a testing machine's file, or a setup that has laws")

// curveLaws returns the laws of the files, and then those of a setup.
func (a *app) curveLaws(s setup.Setup) (laws []setup.UnitLaw) {
	for _, law := range a.curves.laws {
		laws = append(laws, setup.UnitLaw{Law: law})
	}
	return append(laws, s.Curves()...)
}

// shownLaws returns the [app.curveLaws] as a figure takes them.
func (a *app) shownLaws() (shown []figure.ShownLaw, err error) {
	laws := a.curveLaws(a.setup)
	if laws == nil {
		return nil, errNoCurve
	}
	for i, law := range laws {
		one := figure.ShownLaw{Law: law.Law, SI: a.setup.SI, Delta: a.setup.Delta0}
		if m, _ := law.Measurement(); i < len(a.curves.laws) {
			one.SI = m.Record.SI
		}
		sibling := func(other setup.UnitLaw) bool {
			return other.Name == law.Name && other.Units != nil && !slices.Equal(other.Units, law.Units)
		}
		if law.Units != nil && slices.ContainsFunc(laws, sibling) {
			one.Name += ", " + unitList(law.Units)
		}
		shown = append(shown, one)
	}
	return shown, nil
}

func (a *app) showCurves(f format) error {
	var curves []study.LawCurve
	for _, law := range a.curveLaws(a.setup) {
		curve, err := statics.CurveOf(law.Law, a.setup.Delta0)
		if err != nil {
			return fmt.Errorf("%s: %w", lawOrUnits(law), err)
		}
		curves = append(curves, study.LawCurve{UnitLaw: law, Curve: curve})
	}
	if f != tableFormat {
		return a.writeRecords(f, recordsOf(study.CurveFields(), a.setup, curves))
	}
	shown, err := a.shownLaws()
	if err != nil {
		return err
	}
	text := a.newReport()
	for i, curve := range curves {
		if i > 0 {
			text.row()
		}
		describeCurve(curve, shown[i], text)
	}
	return text.writeTo(a.Stdout)
}

func lawOrUnits(law setup.UnitLaw) string {
	if law.Units == nil {
		return "the law " + law.Name
	}
	return unitList(law.Units)
}

// sweepCurves gives a record for each of the setup's curves at each point.
func (a *app) sweepCurves(ctx context.Context, s sweep) error {
	if a.curves.paths != nil {
		return errors.New("--vary changes the laws of a setup, so it cannot go with a file")
	}
	for _, varied := range s.grid {
		if !slices.Contains(study.Curve.Inputs(a.setup), varied.Parameter) {
			return fmt.Errorf("--vary %s: curve does not depend on it", varied.Parameter.Name)
		}
	}
	fields := study.CurveFields()
	if s.format == tableFormat {
		fields = fields.Without(study.RecordFields...)
		if len(s.grid.At(a.setup, 0).Curves()) == 1 && a.setup.Units() == 1 {
			fields = fields.Without("law", "unit")
		}
	}
	s.keys = len(s.grid)
	s.point = func(_ context.Context, at setup.Setup, _ func(float64)) (records []record, _ string) {
		for _, law := range at.Curves() {
			curve, err := statics.CurveOf(law.Law, at.Delta0)
			result, cause := &study.LawCurve{UnitLaw: law, Curve: curve}, ""
			if err != nil {
				result, cause = nil, fmt.Sprintf("%s: %v", lawOrUnits(law), err)
			}
			r := pointFailure.Append(fields.Append(study.Curve.InputFields(at), at, result), at, &cause)
			r.Distinguish(at)
			records = append(records, record(r))
		}
		return records, ""
	}
	return failed(a.sweep(ctx, s))
}

func describeCurve(c study.LawCurve, law figure.ShownLaw, text *report) {
	text.row("Curve", law.Title())
	m, measured := law.Measurement()
	if m.Record.Columns != "" {
		text.row("Columns", m.Record.Columns)
	}
	if measured {
		ends := m.Curve.Range()
		text.row("Points", fmt.Sprintf("%d, from %s to %s", m.Record.Rows, law.ShowLength(ends[0]), law.ShowLength(ends[1])))
	}
	turnRow := func(name string, turn statics.Turn) {
		place := "none"
		if turn.Found {
			place = law.ShowForce(turn.Force) + " at " + law.ShowLength(turn.Y)
		}
		text.row(name, place)
	}
	turnRow("Peak", c.Peak)
	turnRow("Valley", c.Valley)
	if c.Strain > 0 {
		text.row("Bistable", bistability(c.Curve))
		text.row("Strain", numeral.Digits(100*c.Strain, 2)+"% at most")
	}
	if measured {
		text.row("Smoothing", law.ShowLength(m.Curve.Smoothing()))
		text.row("rms", law.ShowForce(law.RMS())+" from the data")
	}
	if back := m.Record.Return; back.Y != nil {
		text.row("Hysteresis", fmt.Sprintf("%s between the strokes, from %s to %s; the model leaves it out",
			law.ShowWork(law.Hysteresis()), law.ShowLength(back.Y[0]), law.ShowLength(back.Y[len(back.Y)-1])))
	}
	if err := law.Snaps(); err != nil {
		text.paragraph(fmt.Sprintf("It cannot be a unit: %v.", errors.Unwrap(err)))
	}
}

func bistability(c statics.Curve) string {
	switch {
	case c.Bistable():
		return "yes: it stays down by itself"
	case c.Peak.Found:
		return "no: it springs back when let go"
	}
	return "no: its force only rises, so it does not snap"
}
