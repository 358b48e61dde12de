package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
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
	usualPlot    = ui.Window{Width: 100, Height: 30}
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
		size   ui.Window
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
			name, err = setup.Choose("figure", args[0], figure.Names)
			if err == nil && file == "" && output != "" {
				file, err = formatOf(output)
			}
			if err == nil && file == chart.PNG &&
				cmp.Or(output, standardOutput) == standardOutput && isTerminal(a.Stdout) {
				err = errors.New("a terminal cannot show a PNG; name a file with -o")
			}
			return err
		},
	}
	pathFlag(cmd, &output, "output", "o", "FILE",
		"write a .svg, .png or .csv file instead of text; - is standard output")
	fileFormatFlag(cmd, &file)
	cmd.Flags().Var(flagValue{"WxH", func(text string) (err error) {
		size, err = parseSize(text)
		return err
	}}, "size", "columns and rows of the text (default 100x30, or less to fit the terminal)")
	frame.addFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if frame.at != 0 && frame.at < a.setup.Delta0 {
			return fmt.Errorf("--at %s comes before the release starts; it accepts %s to %g",
				setup.Format(frame.at), setup.Format(a.setup.Delta0), truss.DeltaEnd)
		}
		if err := name.Fits(a.setup); err != nil {
			return err
		}
		f, err := frame.figure(cmd.Context(), solver.NewEngine(), a.setup, name)
		if err != nil {
			return failed(err)
		}
		path := cmp.Or(output, standardOutput)
		if file != "" {
			return failed(a.export(f, path, file))
		}
		return failed(a.writeOutput(path, func(w io.Writer) error {
			theme, window := a.plotTheme(), windowOf(a.Stdout)
			if path != standardOutput {
				theme.Profile = colorprofile.NoTTY
			}
			size := cmp.Or(size, plotSize(window))
			_, err := io.WriteString(w, f.Text(size.Width, size.Height, theme))
			return err
		}))
	}
	return cmd
}

// plotSize returns the size of a plot in a terminal, with a row left for the prompt.
func plotSize(terminal ui.Window) ui.Window {
	if terminal.Width == 0 || terminal.Height == 0 {
		return usualPlot
	}
	return ui.Window{
		Width:  min(terminal.Width, usualPlot.Width),
		Height: min(max(terminal.Height-1, smallestPlot.Height), usualPlot.Height),
	}
}

// formatOf returns the format that a path asks for, which is none, for text, if it names an open stream.
func formatOf(path string) (chart.Format, error) {
	format, err := chart.FormatOf(path)
	if err != nil && (path == standardOutput || atomicfile.IsDescriptor(path)) {
		return "", nil
	}
	return format, err
}

func fileFormatFlag(cmd *cobra.Command, to *chart.Format) {
	var names []string
	for _, format := range chart.Formats {
		names = append(names, strings.TrimPrefix(string(format), "."))
	}
	cmd.Flags().Var(flagValue{"NAME", func(text string) error {
		name, err := setup.Choose("format", text, names)
		*to = chart.Format("." + name)
		return err
	}}, "format", "kind of file, where no name gives it: "+strings.Join(names, ", "))
	complete(cmd, "format", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

func (a *app) export(f chart.Figure, path string, format chart.Format) error {
	if undrawn := f.Undrawn(format); undrawn != "" {
		a.announce([]setup.Notice{{Path: path, Text: undrawn}})
	}
	return a.writeOutput(path, func(w io.Writer) error { return f.Export(w, format) })
}

func parseSize(text string) (ui.Window, error) {
	columns, rows, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(text), "x")
	width, _ := strconv.Atoi(columns)
	height, _ := strconv.Atoi(rows)
	if width < smallestPlot.Width || height < smallestPlot.Height ||
		width > largestPlot.Width || height > largestPlot.Height {
		return ui.Window{}, fmt.Errorf("not a size from %dx%d to %dx%d",
			smallestPlot.Width, smallestPlot.Height, largestPlot.Width, largestPlot.Height)
	}
	return ui.Window{Width: width, Height: height}, nil
}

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
	cmd.Flags().BoolVar(&f.basins, "basins", false, "shade the basins of energy")
	cmd.Flags().BoolVar(&f.altAxis, "damping-axis", false,
		"run map and critical over damping, and delay and prefactor over damping times rate")
}

func (f framing) figure(
	ctx context.Context, engine *solver.Engine, s setup.Setup, name figure.Name,
) (chart.Figure, error) {
	s = name.For(s)
	r := solver.Request{
		Setup: s, Needs: name.Needs(s), OverDamping: f.altAxis, Basins: f.basins, Playhead: solver.Opening, At: f.at,
	}
	snapshot, err := engine.Solve(ctx, r)
	if err != nil {
		return chart.Figure{}, err
	}
	scene := figure.Scene{
		Snapshot: snapshot, Now: r, Settled: true, Playing: f.at != 0, Azimuth: f.azimuth, ScaledRate: f.altAxis,
	}
	if last := snapshot.Run; name == figure.Truss && !s.HasDrive() && f.at > last.At(1).Delta {
		return chart.Figure{}, fmt.Errorf("the release is over by --at %s; it is followed up to %.4f",
			setup.Format(f.at), last.At(1).Delta)
	}
	return scene.Figure(name), nil
}
