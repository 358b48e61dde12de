package commands

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	sheet "snapscope/internal/files/table"
	"snapscope/truss"
)

// framing holds the choices that the explorer makes by keys.
type framing struct {
	at      float64 // the separation at the playhead; 0 for just before the first fold
	azimuth float64
	unit    int // from 1
	basins  bool
	altAxis bool
	data    *sheet.Data
}

var usualFraming = framing{azimuth: figure.DefaultAzimuth, unit: 1}

func (f *framing) addFlags(cmd *cobra.Command) {
	number := func(to *float64, name string, lo, hi float64, help string) {
		cmd.Flags().Var(flagValue{"X", func(text string) (err error) {
			*to, err = setup.ParseNumber(text)
			if err == nil && (*to < lo || *to > hi) {
				err = fmt.Errorf("%s is out of range", setup.Format(*to))
			}
			if err != nil {
				return fmt.Errorf("%w; %s accepts %g to %g", err, name, lo, hi)
			}
			return nil
		}}, name, help)
	}
	number(&f.at, "at", setup.Delta0.Min, truss.DeltaEnd,
		"separation at which the truss is shown (default: just before the first fold)")
	number(&f.azimuth, "azimuth", -360, 360,
		fmt.Sprintf("direction of view on branches3d, in degrees (default %d)", figure.DefaultAzimuth))
	countFlag(cmd, &f.unit, "unit", "the unit to show or pick out, in an assembly of more than two (default 1)",
		background.MaxUnits)
	cmd.Flags().BoolVar(&f.basins, "basins", false, "shade the basins of energy")
	cmd.Flags().BoolVar(&f.altAxis, "damping-axis", false,
		"run map and critical over damping, and delay and prefactor over damping times rate")
}

// scene returns that of a figure, still without results.
func (f framing) scene(s setup.Setup, name figure.Name) figure.Scene {
	s = name.For(s)
	r := background.Request{
		Setup: s, Needs: name.Needs(s), OverDamping: f.altAxis, Basins: f.basins, Playhead: background.Opening, At: f.at,
	}
	return figure.Scene{
		Now: r, Settled: true, Playing: f.at != 0, Azimuth: f.azimuth, Unit: f.unit - 1, ScaledRate: f.altAxis,
		Data: f.data,
	}
}

func (f framing) figure(
	ctx context.Context, engine *background.Engine, s setup.Setup, name figure.Name,
) (_ chart.Figure, err error) {
	scene := f.scene(s, name)
	scene.Snapshot, err = engine.Solve(ctx, scene.Now)
	if err != nil {
		return chart.Figure{}, err
	}
	if last := scene.Run; name == figure.Truss && !s.HasDrive() && f.at > last.At(1).Delta {
		return chart.Figure{}, fmt.Errorf("the release is over by --at %s; it is followed up to %.4f",
			setup.Format(f.at), last.At(1).Delta)
	}
	return scene.Figure(name), nil
}
