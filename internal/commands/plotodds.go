package commands

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

const (
	// oddsPerDecade of the rate show a change of order that is as sharp as ±15%.
	oddsPerDecade = 16
	// oddsStride tries every build at each quarter of a decade, and in between only where it changes.
	oddsStride = 4
	// mostOddsPoints are more than a picture has room for.
	mostOddsPoints = 1000
)

// checkOddsPlot refuses the flags of odds for another figure, and a call of odds that has no figure.
func (a *app) checkOddsPlot(cmd *cobra.Command, c plotCall) error {
	if c.name != figure.Odds {
		for _, flag := range []string{"scatter", "samples", "seed", "vary", "jobs"} {
			if cmd.Flags().Changed(flag) && (flag != "scatter" || c.name != figure.Snap) { // which draws it as bands
				return fmt.Errorf("--%s belongs to the figure %s, not to %s", flag, figure.Odds, c.name)
			}
		}
		return nil
	}
	grid := c.sampling.grid
	if len(grid) > 1 || len(grid) == 1 && (grid[0].From == grid[0].To || grid[0].N > mostOddsPoints) {
		return fmt.Errorf("the figure odds runs over one parameter; give one --vary of 2 to %d points", mostOddsPoints)
	}
	if c.format == chart.GIF {
		return errors.New("the figure odds has no playhead, and so no film; write a .png")
	}
	return a.checkSampling(c.sampling)
}

// oddsFigure runs over the sweep, or without one over the rates at which orders are sought.
func (a *app) oddsFigure(ctx context.Context, s sampling) (chart.Figure, error) {
	from, to := a.setup.RateSpan()
	points := 1 + oddsPerDecade*int(math.Round(math.Log10(to/from)))
	sweep := setup.Sweep{Parameter: setup.Rate, From: from, To: to, N: points, Log: true}
	stride := oddsStride
	if len(s.grid) > 0 {
		sweep = s.grid[0]
		stride = 1
	}
	var stop func()
	s.Progress, stop = a.watch(ctx)
	defer stop()
	curves, err := odds.Along(ctx, a.setup, sweep, stride, s.Options)
	if err != nil {
		return chart.Figure{}, err
	}
	return figure.OddsFigure(s.grid.At(a.setup, 0), sweep, curves, s.Samples), nil
}
