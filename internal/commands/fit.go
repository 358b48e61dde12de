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
	rms := numeral.Digits(f.RMS, 2) + " in " + string(f.Quantity)
	if unit, size := measuredIn(f); f.Setup.Physical() {
		rms += " (" + numeral.Digits(f.RMS*size, 2) + " " + unit + ")"
	} else if unit != "" {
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
