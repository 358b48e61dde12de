package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"github.com/spf13/cobra"

	"snapscope/internal/atomicfile"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/truss"
	"snapscope/ui"
)

var (
	smallestPlot = ui.Window{Width: 20, Height: 8}
	largestPlot  = ui.Window{Width: 1000, Height: 500}
)

// framing holds the choices that the explorer makes by keys.
type framing struct {
	at      float64 // the separation at the playhead; 0 for just before the first fold
	azimuth float64
	basins  bool
	altAxis bool
}

func (a *app) plotCommand() *cobra.Command {
	long := "Draws a figure as text, or with -o as an SVG, a PNG or the CSV of its series.\n\nFigures:"
	var completions []cobra.Completion
	for _, name := range figure.Names {
		long += fmt.Sprintf("\n  %-12s%s", name, name.Shows())
		completions = append(completions, cobra.CompletionWithDesc(string(name), name.Shows()))
	}
	var (
		name   figure.Name
		output string
		file   chart.Format
		size   = ui.Window{Width: 100, Height: 30}
		frame  = framing{azimuth: figure.DefaultAzimuth}
	)
	cmd := &cobra.Command{
		Use: "plot FIGURE", Short: "A figure as braille text, SVG, PNG or CSV", Long: long,
		Example: `  snapscope plot snap --size 80x24
  snapscope plot plane --rate 1e-2 -o plane.svg
  snapscope plot energy --at 0.84 --basins -o energy.png`,
		ValidArgs: completions,
		Args: func(_ *cobra.Command, args []string) (err error) {
			if len(args) != 1 {
				return fmt.Errorf("plot takes one figure: %s", strings.Join(setup.Names(figure.Names), ", "))
			}
			if name, err = setup.Choose("figure", args[0], figure.Names); err == nil && output != "" {
				file, err = chart.FormatOf(output)
			}
			return err
		},
	}
	pathFlag(cmd, &output, "output", "o", "FILE", "write a .svg, .png or .csv file instead of text")
	cmd.Flags().Var(flagValue{"WxH", func(text string) (err error) {
		size, err = parseSize(text)
		return err
	}}, "size", "columns and rows of the text (default 100x30)")
	frame.addFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if frame.at != 0 && frame.at < a.setup.Delta0 {
			return fmt.Errorf("--at %s comes before the release starts; it accepts %s to %g", setup.Format(frame.at), setup.Format(a.setup.Delta0), truss.DeltaEnd)
		}
		f, err := frame.figure(cmd.Context(), solver.NewEngine(), a.setup, name)
		if err != nil {
			return failed(err)
		}
		if output != "" {
			return failed(export(f, output, file))
		}
		theme := ui.Theme(os.Environ(), a.file)
		if !isTerminal(a.Stdout) {
			theme.Profile = colorprofile.NoTTY
		}
		_, err = io.WriteString(a.Stdout, f.Text(size.Width, size.Height, theme))
		return failed(err)
	}
	return cmd
}

func export(f chart.Figure, path string, format chart.Format) error {
	return atomicfile.Replace(path, func(w io.Writer) error { return f.Export(w, format) })
}

func parseSize(text string) (ui.Window, error) {
	columns, rows, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(text), "x")
	width, _ := strconv.Atoi(columns)
	height, _ := strconv.Atoi(rows)
	if width < smallestPlot.Width || height < smallestPlot.Height || width > largestPlot.Width || height > largestPlot.Height {
		return ui.Window{}, fmt.Errorf("not a size from %dx%d to %dx%d", smallestPlot.Width, smallestPlot.Height, largestPlot.Width, largestPlot.Height)
	}
	return ui.Window{Width: width, Height: height}, nil
}

func (f *framing) addFlags(cmd *cobra.Command) {
	number := func(to *float64, name string, lo, hi float64, help string) {
		cmd.Flags().Var(flagValue{"X", func(text string) (err error) {
			if *to, err = setup.ParseNumber(text); err == nil && (*to < lo || *to > hi) {
				err = fmt.Errorf("%s is out of range", setup.Format(*to))
			}
			if err != nil {
				return fmt.Errorf("%w; %s accepts %g to %g", err, name, lo, hi)
			}
			return nil
		}}, name, help)
	}
	number(&f.at, "at", setup.Delta0.Min, truss.DeltaEnd, "separation at which the truss is shown (default: just before the first fold)")
	number(&f.azimuth, "azimuth", -360, 360, fmt.Sprintf("direction of view on branches3d, in degrees (default %d)", figure.DefaultAzimuth))
	cmd.Flags().BoolVar(&f.basins, "basins", false, "shade the basins of energy")
	cmd.Flags().BoolVar(&f.altAxis, "damping-axis", false, "run map and critical over damping, and delay and prefactor over damping times rate")
}

func (f framing) figure(ctx context.Context, engine *solver.Engine, s setup.Setup, name figure.Name) (chart.Figure, error) {
	r := solver.Request{Setup: s, Needs: name.Needs(), OverDamping: f.altAxis, Basins: f.basins, Playhead: solver.Opening, At: f.at}
	snapshot, err := engine.Solve(ctx, r)
	if err != nil {
		return chart.Figure{}, err
	}
	scene := figure.Scene{Snapshot: snapshot, Now: r, Settled: true, Playing: f.at != 0, Azimuth: f.azimuth, ScaledRate: f.altAxis}
	if last := snapshot.Run; name == figure.Truss && f.at > last.At(1).Delta {
		return chart.Figure{}, fmt.Errorf("the release is over by --at %s; it is followed up to %.4f", setup.Format(f.at), last.At(1).Delta)
	}
	return scene.Figure(name), nil
}
