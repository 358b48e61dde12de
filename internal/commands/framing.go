package commands

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	sheet "snapscope/internal/files/table"
)

// framing holds the choices that the explorer makes by keys.
type framing struct {
	at      float64 // the Δ at the playhead; 0 for where the action begins
	azimuth float64
	unit    int // from 1
	basins  bool
	altAxis bool
	data    *sheet.Data
}

var usualFraming = framing{azimuth: figure.DefaultAzimuth, unit: 1}

func (a *app) framingFlags(cmd *cobra.Command, f *framing) {
	within := func(text, name string, lo, hi float64) (float64, error) {
		value, err := numeral.Parse(text)
		if err == nil && (value < lo || value > hi) {
			err = fmt.Errorf("%s is out of range", numeral.Format(value))
		}
		if err != nil {
			return 0, fmt.Errorf("%w; %s accepts %g to %g", err, name, lo, hi)
		}
		return value, nil
	}
	a.lateFlag(cmd, "at", "X", "the Δ at which to show the motion (default: just before the first fold, or a rig's start)",
		func(s setup.Setup, text string) error {
			if _, bare := numeral.Parse(text); bare != nil {
				if value, err := setup.Turn.In(s).Parse(text); err == nil { // a value of the control, with its unit
					text = numeral.Format(value)
				}
			}
			at, err := within(text, "at", s.DeltaMin(), s.DeltaEnd())
			f.at = cmp.Or(at, math.SmallestNonzeroFloat64) // 0 itself stands for the default
			return err
		})
	cmd.Flags().Var(flagValue{"X", func(text string) (err error) {
		f.azimuth, err = within(text, "azimuth", -360, 360)
		return err
	}}, "azimuth", fmt.Sprintf("direction of view on branches3d, in degrees (default %d)", figure.DefaultAzimuth))
	countFlag(cmd, &f.unit, "unit", "the unit to show or pick out, among more than two (default 1)",
		background.MaxUnits)
	cmd.Flags().BoolVar(&f.basins, "basins", false, "shade the basins of energy")
	cmd.Flags().BoolVar(&f.altAxis, "damping-axis", false,
		"run map and critical over damping, and delay and prefactor over damping times rate")
}

// scene returns that of a figure, still without results.
func (f framing) scene(s setup.Setup, name figure.Name) figure.Scene {
	r := name.Request(s)
	r.OverDamping, r.Basins, r.At = f.altAxis, f.basins, f.at
	return figure.Scene{
		Now: r, Settled: true, Playing: f.at != 0, Azimuth: f.azimuth, Unit: f.unit - 1, ScaledRate: f.altAxis,
		Data: f.data,
	}
}

// solve returns the scene of a figure with its results. progress may be nil.
func (f framing) solve(
	ctx context.Context, engine *background.Engine, s setup.Setup, name figure.Name, progress func(float64),
) (scene figure.Scene, err error) {
	scene = f.scene(s, name)
	scene.Snapshot, err = engine.SolveWatched(ctx, scene.Now, progress)
	if err != nil {
		return scene, err
	}
	if last := scene.Run; name.ShowsOneMoment() && last != nil && f.at != 0 && f.at > last.At(1).Delta {
		return scene, fmt.Errorf("the release is over by --at %s; it is followed up to %s",
			numeral.Format(f.at), figure.ShowDelta(s.Structure, last.At(1).Delta))
	}
	return scene, nil
}
