package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/atomicfile"
	"snapscope/internal/files/setup"
)

func (a *app) fitCommand() *cobra.Command {
	var s searchCommand
	var residuals string
	cmd := &cobra.Command{
		Use:   "fit FILE",
		Short: "The parameters that best explain measured snap points",
		Long: `Fits the free parameters to a table of snap points by least squares, and gives
their standard errors. Columns that name parameters, or speed_m_s, are each row's
conditions. Columns zero1, min1, zero2 and so on, or zero1_m and so on, are the
measurements; or time1, time2 and so on, since the start of the release or the
drive. An optional column sigma gives a row's standard deviation.`,
		Example: `  snapscope run --k12 0.01 --vary rate=1e-5:1e-2:12:log --format csv > snaps.csv
  snapscope fit snaps.csv --free k12,damping
  snapscope fit snaps.csv --free k12=0:0.1,damping -o fitted.toml
  snapscope fit timed.csv --curve a.xlsx --curve b.xlsx --free mass.1,mass.2,damping`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("fit takes one table of measurements, as in fit snaps.csv --free k12,damping")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.fit(cmd.Context(), &s, args[0], residuals) },
	}
	a.searchFlags(cmd, &s)
	pathFlag(cmd, &residuals, "residuals", "", "FILE", "also write each measurement beside the model as CSV; - is standard output")
	return cmd
}

func (a *app) fit(ctx context.Context, s *searchCommand, path, residuals string) error {
	if len(s.free) == 0 {
		return errors.New("fit needs --free, as in --free k12,damping")
	}
	if err := design.CheckFit(a.setup, s.free); err != nil {
		return fmt.Errorf("--free: %w", err)
	}
	if err := a.checkOutput(s.output, path); err != nil {
		return err
	}
	if err := a.checkResiduals(residuals, s.output, path); err != nil {
		return err
	}
	data, err := a.readData(path, design.Parameters(s.free)...)
	if err != nil {
		return err
	}
	o, stop := a.searchOptions(ctx, s)
	fitted, err := design.Fit(ctx, a.setup, s.free, data.Rows, o)
	stop()
	if err != nil {
		return failed(fmt.Errorf("%s: %w", path, err))
	}
	text := a.newReport()
	describeFit(fitted, len(data.Rows), text)
	s.silent = residuals == standardOutput
	err = a.deliver(s, fitted.Setup, true, []record{fitRecord(fitted)}, text)
	if residuals != "" {
		err = cmp.Or(err, failed(a.writeOutput(residuals, atomicfile.Bytes(residualTable(fitted)))))
	}
	for _, warning := range fitted.Warnings() {
		say(a.Stderr, "snapscope: "+warning)
	}
	return err
}

// checkResiduals refuses a file for the residuals that serves for something else.
func (a *app) checkResiduals(residuals string, others ...string) error {
	for _, other := range append(others, a.config) {
		if residuals != "" && (filepath.Clean(residuals) == filepath.Clean(other) || sameFile(residuals, other)) {
			return fmt.Errorf("--residuals %s names a file that this fit already uses; choose another name", residuals)
		}
	}
	return a.keepCurves(residuals)
}

// residualTable returns each measurement beside the model, as CSV.
func residualTable(f design.Fitted) (out []byte) {
	for i, residual := range f.Residuals {
		var r record
		r.number("row", float64(residual.Row))
		name := string(residual.Criterion)
		if f.Quantity == design.Time {
			name = "time"
		}
		r.text("field", study.UnitField(name+"#", residual.Unit))
		r.number("measured", residual.Delta)
		r.number("model", residual.Model)
		r.number("residual", residual.Delta-residual.Model)
		r.number("leverage", residual.Leverage)
		if unit, size := measuredIn(f); f.Setup.Physical() {
			r.number("residual_"+unit, (residual.Delta-residual.Model)*size)
		}
		if i == 0 {
			out = csvFormat.header(out, r)
		}
		out = csvFormat.line(out, r)
	}
	return out
}

// measuredIn returns the SI unit of what was measured, if the setup has one, and how many of it make 1.
func measuredIn(f design.Fitted) (unit string, size float64) {
	switch s := f.Setup; {
	case f.Quantity == design.Time && s.Physical():
		return "s", s.Scale.Time()
	case f.Quantity == design.Time && s.SI:
		return "s", 1
	case s.Physical():
		return "m", s.Scale.Length()
	}
	return f.Setup.ControlUnit(), 1
}

func fitRecord(f design.Fitted) (r record) {
	for _, e := range f.Estimates {
		r.number(e.Parameter.Name, e.Value)
		r.number(e.Parameter.Name+"_error", e.Error)
		if name, ok := siField(e.Parameter, f.Setup); ok {
			r.number(name, e.Value*e.Parameter.SI(f.Setup.Scale))
			r.number(name+"_error", e.Error*e.Parameter.SI(f.Setup.Scale))
		}
	}
	r.number("rms", f.RMS)
	if unit, size := measuredIn(f); f.Setup.Physical() {
		r.number("rms_"+unit, f.RMS*size)
	}
	r.number("points", float64(len(f.Residuals)))
	r.text("warning", strings.Join(f.Warnings(), ". "))
	for i, e := range f.Estimates {
		for j, other := range f.Estimates[i+1:] {
			r.number("correlation_"+e.Parameter.Name+"_"+other.Parameter.Name, e.Correlations[i+1+j])
		}
	}
	r.text("assumption", design.Assumption)
	return r
}

func describeFit(f design.Fitted, rows int, text *report) {
	text.row("Parameter", "fitted ± standard error", "", "")
	for _, e := range f.Estimates {
		p := e.Parameter
		cells := []string{p.Name, withError(e.Value, e.Error)}
		if _, ok := siField(p, f.Setup); ok {
			cells = append(cells, withError(e.Value*p.SI(f.Setup.Scale), e.Error*p.SI(f.Setup.Scale))+" "+p.Unit)
		} else if unit := p.In(f.Setup).Suffix; unit != "" {
			cells[1] += " " + unit
		}
		if slices.Contains(f.Inseparable, p) || slices.Contains(f.Undetermined, p) {
			cells = append(cells, "not determined")
		}
		text.row(cells...)
	}
	rms := setup.Digits(f.RMS, 2) + " in " + string(f.Quantity)
	if unit, size := measuredIn(f); f.Setup.Physical() {
		rms += " (" + setup.Digits(f.RMS*size, 2) + " " + unit + ")"
	} else if unit != "" {
		rms = setup.Digits(f.RMS, 2) + " " + unit
	}
	if f.Poor != "" {
		rms += ", a poor fit"
	}
	text.row()
	text.row("rms residual", rms)
	text.row("Snap points", fmt.Sprint(len(f.Residuals)))
	text.row("Rows", fmt.Sprint(rows))
	label := "Correlation"
	for _, pair := range strongestCorrelations(f.Estimates) {
		text.row(label, pair)
		label = ""
	}
	text.paragraph(strings.ToUpper(design.Assumption[:1]) + design.Assumption[1:] +
		". --residuals FILE lists the misses.")
}

// strongestCorrelations describes those of a few pairs of estimates. The records have all.
func strongestCorrelations(estimates []design.Estimate) (texts []string) {
	const shown = 6 // all pairs of four parameters
	var pairs [][2]int
	of := func(pair [2]int) float64 { return estimates[pair[0]].Correlations[pair[1]] }
	for j := range estimates {
		for i := range j {
			if pair := [2]int{i, j}; !math.IsNaN(of(pair)) {
				pairs = append(pairs, pair)
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int { return cmp.Compare(math.Abs(of(b)), math.Abs(of(a))) })
	for _, pair := range pairs[:min(len(pairs), shown)] {
		texts = append(texts, fmt.Sprintf("%+.3f between %s and %s", of(pair),
			estimates[pair[0]].Parameter.Name, estimates[pair[1]].Parameter.Name))
	}
	return texts
}

// withError gives an error to two digits, and the value to as many as that leaves meaningful.
func withError(value, standardError float64) string {
	if math.IsInf(standardError, 1) {
		return setup.Digits(value, 3) + " ± unknown"
	}
	places := math.Floor(math.Log10(math.Abs(value))) - math.Floor(math.Log10(standardError)) + 2
	return setup.Digits(value, int(min(max(places, 2), 7))) + " ± " + setup.Digits(standardError, 2)
}
