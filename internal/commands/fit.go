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
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	sheet "snapscope/internal/files/table"
)

// fitCall holds the arguments of fit, and the table that they name.
type fitCall struct {
	searchCommand
	path, residuals string
	rows            []sheet.Row
}

func (a *app) fitCommand() *cobra.Command {
	var c fitCall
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
  snapscope drive --preset stack --turn 8 --vary rate=0.01:1:5:log --format csv > timed.csv
  snapscope fit timed.csv --preset stack --free mass.1,damping`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("fit takes one table of measurements, as in fit snaps.csv --free k12,damping")
			}
			c.path = args[0]
			a.late = append(a.late, func() error { return a.prepareFit(&c) })
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return a.fit(cmd.Context(), &c) },
	}
	a.searchFlags(cmd, &c.searchCommand)
	pathFlag(cmd, &c.residuals, "residuals", "", "FILE",
		"also write each measurement beside the model as CSV; - is standard output")
	return cmd
}

// prepareFit checks the call and reads the table, before anything is said of what the setup assumes: a
// parameter that every row gives is no assumption.
func (a *app) prepareFit(c *fitCall) error {
	if len(c.free) == 0 {
		return errors.New("fit needs --free, as in --free k12,damping")
	}
	if err := design.CheckFit(a.setup, c.free); err != nil {
		return fmt.Errorf("--free: %w", err)
	}
	if err := cmp.Or(a.checkOutput(c.output, c.path), a.checkResiduals(c.residuals, c.output, c.path)); err != nil {
		return err
	}
	data, err := a.readData(c.path, design.Parameters(c.free)...)
	if err != nil {
		return err
	}
	c.rows = data.Rows
	given := map[*setup.Parameter]int{}
	for _, row := range c.rows {
		for _, condition := range row.Conditions {
			given[condition.Parameter]++
			if given[condition.Parameter] == len(c.rows) {
				a.replaced = append(a.replaced, condition.Parameter)
			}
		}
	}
	return nil
}

func (a *app) fit(ctx context.Context, c *fitCall) error {
	o, stop := a.searchOptions(ctx, &c.searchCommand)
	fitted, err := design.Fit(ctx, a.setup, c.free, c.rows, o)
	stop()
	if err != nil {
		return failed(fmt.Errorf("%s: %w", c.path, err))
	}
	text := a.newReport()
	describeFit(fitted, len(c.rows), text)
	c.silent = c.residuals == standardOutput
	err = a.deliver(&c.searchCommand, fitted.Setup, true, []record{fitRecord(fitted)}, text)
	if c.residuals != "" {
		err = cmp.Or(err, failed(a.writeOutput(c.residuals, atomicfile.Bytes(residualTable(fitted)))))
	}
	for _, warning := range fitted.Warnings() {
		a.notice(warning)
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
func residualTable(f design.Fitted) []byte {
	records := recordsOf(residualFields(f.Quantity), f.Setup, f.Residuals)
	out := csvFormat.header(nil, records[0])
	for _, r := range records {
		out = csvFormat.line(out, r)
	}
	return out
}

func residualFields(q design.Quantity) (t study.Table[design.Residual]) {
	t.Always(study.Spec{Name: "row", Meaning: "The measurement's line in the file."},
		func(r design.Residual) float64 { return float64(r.Row) })
	t.Text(study.Spec{Name: "field", Meaning: "What was measured, as in `zero1`."}, func(r design.Residual) string {
		if q == design.Time {
			return study.UnitField("time#", r.Unit)
		}
		return study.UnitField(string(r.Criterion)+"#", r.Unit)
	})
	t.Always(study.Spec{Name: "measured", Dimension: q.Dimension(), Meaning: "Its value."},
		func(r design.Residual) float64 { return r.Delta })
	t.Always(study.Spec{Name: "model", Dimension: q.Dimension(), Meaning: "What the fitted setup gives."},
		func(r design.Residual) float64 { return r.Model })
	t.Always(study.Spec{Name: "residual", Dimension: q.Dimension(), Meaning: "The first less the second."},
		func(r design.Residual) float64 { return r.Delta - r.Model })
	t.Always(study.Spec{Name: "leverage", Meaning: "The share of a change in the measurement that the model would follow."},
		func(r design.Residual) float64 { return r.Leverage })
	t.Twins("residual")
	return t
}

func fitRecord(f design.Fitted) record {
	var r study.Record
	for _, e := range f.Estimates {
		_, factor, _ := twinOf(e.Parameter, f.Setup)
		standardErrors := []float64{e.Error, e.Error * factor}
		for i, value := range foundFields(e.Parameter, f.Setup) {
			r = append(r, value, study.Number(value.Name+"_error", standardErrors[i], true))
		}
	}
	r = fitFields(f).Append(r, f.Setup, &f)
	r.Distinguish(f.Setup)
	return record(r)
}

func fitFields(f design.Fitted) (t study.Table[design.Fitted]) {
	t.Always(study.Spec{Name: "rms", Dimension: f.Quantity.Dimension(), Meaning: "The root mean square of the residuals."},
		func(f design.Fitted) float64 { return f.RMS })
	t.Twins("rms")
	t.Always(study.Spec{Name: "points", Meaning: "The number of measurements."},
		func(f design.Fitted) float64 { return float64(len(f.Residuals)) })
	t.Text(study.Spec{Name: "warning", Meaning: "What must be known before the fit is trusted."},
		func(f design.Fitted) string { return strings.Join(f.Warnings(), ". ") })
	for j, e := range f.Estimates {
		for k := j + 1; k < len(f.Estimates); k++ {
			t.Always(study.Spec{
				Name:    "correlation_" + e.Parameter.Name + "_" + f.Estimates[k].Parameter.Name,
				Meaning: "The correlation of two errors, for each pair of free parameters.",
			}, func(design.Fitted) float64 { return e.Correlations[k] })
		}
	}
	t.Text(study.Spec{Name: "assumption", Meaning: "What the errors take for granted."},
		func(design.Fitted) string { return design.Assumption })
	return t
}

func describeFit(f design.Fitted, rows int, text *report) {
	measures := f.Setup.Measures()
	text.row("Parameter", "fitted ± standard error", "", "")
	for _, e := range f.Estimates {
		p := e.Parameter
		cells := []string{p.Name, withError(e.Value, e.Error)}
		if unit, factor, ok := twinOf(p, f.Setup); ok {
			cells = append(cells, withError(e.Value*factor, e.Error*factor)+" "+unit)
		} else {
			cells[1] = measures.With(cells[1], p.Dimension)
		}
		if slices.Contains(f.Inseparable, p) || slices.Contains(f.Undetermined, p) {
			cells = append(cells, "not determined")
		}
		text.row(cells...)
	}
	rms := numeral.Digits(f.RMS, 2) + " in " + string(f.Quantity)
	if unit, size, ok := measures.Twin(f.Quantity.Dimension()); ok {
		rms += " (" + numeral.Digits(f.RMS*size, 2) + " " + unit + ")"
	} else if unit := measures.Unit(f.Quantity.Dimension()); unit != "" {
		rms = numeral.Digits(f.RMS, 2) + " " + unit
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
		return numeral.Digits(value, 3) + " ± unknown"
	}
	places := math.Floor(math.Log10(math.Abs(value))) - math.Floor(math.Log10(standardError)) + 2
	return numeral.Digits(value, int(min(max(places, 2), 7))) + " ± " + numeral.Digits(standardError, 2)
}
