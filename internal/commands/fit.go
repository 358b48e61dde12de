package commands

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/files/setup"
)

func (a *app) fitCommand() *cobra.Command {
	var s searchCommand
	cmd := &cobra.Command{
		Use:   "fit FILE",
		Short: "The parameters that best explain measured snap points",
		Long: `Fits the free parameters to a table of snap points by least squares, and gives
their standard errors. Columns that name parameters, or speed_m_s, are each row's
conditions. Columns zero1, min1, zero2 and so on, or zero1_m and so on, are the
measurements. An optional column sigma weights its row.`,
		Example: `  snapscope run --k12 0.01 --vary rate=1e-5:1e-2:12:log --format csv > snaps.csv
  snapscope fit snaps.csv --free k12,damping
  snapscope fit snaps.csv --free k12=0:0.1,damping -o fitted.toml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("fit takes one table of measurements, as in fit snaps.csv --free k12,damping")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.fit(cmd.Context(), &s, args[0]) },
	}
	s.addFlags(cmd)
	return cmd
}

func (a *app) fit(ctx context.Context, s *searchCommand, path string) error {
	if len(s.free) == 0 {
		return errors.New("fit needs --free, as in --free k12,damping")
	}
	if err := design.CheckFit(a.setup, s.free); err != nil {
		return fmt.Errorf("--free: %w", err)
	}
	if err := a.checkOutput(s.output, path); err != nil {
		return err
	}
	data, err := a.readData(path, design.Parameters(s.free)...)
	if err != nil {
		return err
	}
	o, stop := a.searchOptions(ctx, s.jobs)
	fitted, err := design.Fit(ctx, a.setup, s.free, data.Rows, o)
	stop()
	if err != nil {
		return failed(fmt.Errorf("%s: %w", path, err))
	}
	text := a.newReport()
	describeFit(fitted, len(data.Rows), text)
	err = a.deliver(s, fitted.Setup, true, []record{fitRecord(fitted)}, text)
	for _, warning := range fitted.Warnings() {
		say(a.Stderr, "snapscope: "+warning)
	}
	return err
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
	if f.Setup.Physical() {
		r.number("rms_m", f.RMS*f.Setup.Scale.Length())
	}
	r.number("points", float64(f.Points))
	r.text("warning", strings.Join(f.Warnings(), ". "))
	return r
}

func describeFit(f design.Fitted, rows int, text *report) {
	text.row("Parameter", "fitted ± standard error", "", "")
	for _, e := range f.Estimates {
		p := e.Parameter
		cells := []string{p.Name, withError(e.Value, e.Error)}
		if _, ok := siField(p, f.Setup); ok {
			cells = append(cells, withError(e.Value*p.SI(f.Setup.Scale), e.Error*p.SI(f.Setup.Scale))+" "+p.Unit)
		}
		if slices.Contains(f.Inseparable, p) || slices.Contains(f.Undetermined, p) {
			cells = append(cells, "not determined")
		}
		text.row(cells...)
	}
	rms := setup.Digits(f.RMS, 2) + " in Δ"
	if f.Setup.Physical() {
		rms += " (" + setup.Digits(f.RMS*f.Setup.Scale.Length(), 2) + " m)"
	}
	if f.Poor != "" {
		rms += ", a poor fit"
	}
	text.row()
	text.row("rms residual", rms)
	text.row("Snap points", fmt.Sprint(f.Points))
	text.row("Rows", fmt.Sprint(rows))
}

// withError gives an error to two digits, and the value to as many as that leaves meaningful.
func withError(value, standardError float64) string {
	if math.IsInf(standardError, 1) {
		return setup.Digits(value, 3) + " ± unknown"
	}
	places := math.Floor(math.Log10(math.Abs(value))) - math.Floor(math.Log10(standardError)) + 2
	return setup.Digits(value, int(min(max(places, 2), 7))) + " ± " + setup.Digits(standardError, 2)
}
