package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/colorprofile"
	"github.com/spf13/cobra"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/atomicfile"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/ui"
)

var (
	smallestPlot = ui.Window{Width: 20, Height: 8}
	usualPlot    = ui.Window{Width: 100, Height: 30}
	largestPlot  = ui.Window{Width: 1000, Height: 500}
)

// plotCall holds the arguments of plot.
type plotCall struct {
	framing
	name     figure.Name
	output   string
	format   chart.Format // empty for text
	size     ui.Window    // of text
	page     chart.Page
	dataPath string
	sampling sampling          // of the figure odds
	laws     []figure.ShownLaw // of the figure curve
}

func (a *app) plotCommand() *cobra.Command {
	long := "Draws a figure as text, or with -o as an SVG, a PNG, a PDF or the CSV of its series. " +
		"A figure marked *\nhas a playhead, and can be a film: a looping GIF.\n\nFigures:"
	var completions []cobra.Completion
	names := figure.All
	for _, name := range names {
		label := string(name)
		if name.Plays() {
			label += " *"
		}
		long += fmt.Sprintf("\n  %-12s%s", label, name.Shows())
		completions = append(completions, cobra.CompletionWithDesc(string(name), name.Shows()))
	}
	c := plotCall{framing: usualFraming}
	cmd := &cobra.Command{
		Use: "plot FIGURE", Short: "A figure as braille text, SVG, PNG, PDF, CSV or a film", Long: long,
		Example: `  snapscope plot snap --size 80x24
  snapscope plot plane --rate 1e-2 --size 85x60mm --bare -o plane.pdf
  snapscope plot energy --at 0.84 --basins -o energy.png
  snapscope plot truss --preset domino -o wave.gif
  snapscope plot loop --preset stack --rate 0.02 -o loop.gif`,
		ValidArgs: completions,
		Args: func(_ *cobra.Command, args []string) (err error) {
			if len(args) != 1 && (len(args) == 0 || args[0] != string(figure.Curve)) {
				return fmt.Errorf("plot takes one figure: %s", strings.Join(setup.Names(names), ", "))
			}
			c.name, err = setup.Choose("figure", args[0], names)
			if c.name == figure.Curve {
				err = a.curves.showAlone(args[1:])
			}
			if err == nil && c.format == "" && c.output != "" {
				c.format, err = formatOf(c.output)
			}
			c.output = cmp.Or(c.output, standardOutput)
			return err
		},
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if err := a.checkOddsPlot(cmd, c); err != nil {
				return err
			}
			if err := a.checkPlot(c); err != nil {
				return err
			}
			if c.name == figure.Curve {
				c.laws, err = a.shownLaws()
			} else {
				c.data, err = a.readData(c.dataPath)
			}
			if err != nil {
				return err
			}
			err = a.plot(cmd.Context(), c)
			a.setup = c.name.For(a.setup) // with any pulse that was drawn, for the notice of the measured range
			return failed(err)
		},
	}
	pathFlag(cmd, &c.output, "output", "o", "FILE",
		"write a .svg, .png, .pdf, .gif or .csv file instead of text; - is standard output")
	fileFormatFlag(cmd, &c.format)
	cmd.Flags().Var(flagValue{"WxH", c.setSize}, "size",
		"columns and rows of text (default 100x30), or an image's size, such as 85x60mm; also cm, in, px")
	bareFlag(cmd, &c.page)
	a.framingFlags(cmd, &c.framing)
	dataFlag(cmd, &c.dataPath)
	a.samplingFlags(cmd, &c.sampling)
	return cmd
}

func bareFlag(cmd *cobra.Command, page *chart.Page) {
	cmd.Flags().BoolVar(&page.Bare, "bare", false, "leave the title and the caption out of an image")
}

// setSize takes a size with a unit for an image's, and one without for that of text.
func (c *plotCall) setSize(text string) (err error) {
	c.size, c.page.Size = ui.Window{}, chart.Size{}
	if last, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(text)); unicode.IsLetter(last) {
		c.page.Size, err = chart.ParseSize(text)
	} else {
		c.size, err = parseSize(text)
	}
	return err
}

// checkPlot refuses a call whose parts do not go together.
func (a *app) checkPlot(c plotCall) error {
	binary := c.format == chart.PNG || c.format == chart.PDF || c.format == chart.GIF
	isImage := binary || c.format == chart.SVG
	switch s := a.setup; {
	case binary && c.output == standardOutput && isTerminal(a.Stdout):
		return fmt.Errorf("a terminal cannot show a %s; name a file with -o", strings.ToUpper(string(c.format[1:])))
	case c.page.Size != chart.Size{} && !isImage:
		return fmt.Errorf("--size %s is for an image; write one with -o, or give text a size such as 80x24", c.page.Size)
	case c.page.Bare && !isImage:
		return errors.New("--bare is for an image; write a .svg, .png, .pdf or .gif with -o")
	case s.Units() > background.MaxUnits && c.name != figure.Curve:
		return fmt.Errorf("%w, and the assembly has %d; run, folds, orders and drive take more",
			background.ErrTooLarge, s.Units())
	case c.unit > s.Units():
		return fmt.Errorf("--unit %d: the assembly has only %s", c.unit, s.Size())
	case c.at != 0 && c.format == chart.GIF:
		return errors.New("--at chooses one moment, and a film shows them all; leave it out, or write a .png")
	case c.at != 0 && c.at < s.Delta0:
		return fmt.Errorf("--at %s comes before the release starts; it accepts %s to %g",
			numeral.Format(c.at), numeral.Format(s.Delta0), s.DeltaEnd())
	case c.dataPath != "" && c.name != figure.Snap:
		return fmt.Errorf("--data is drawn only on the figure %s, not on %s", figure.Snap, c.name)
	}
	err := c.name.Fits(a.setup)
	if err == nil && c.format == chart.GIF {
		err = figure.Filmable(a.setup, c.name)
	}
	if err == nil && c.dataPath != "" {
		err = a.checkOutput(c.output, c.dataPath)
	}
	return err
}

func (a *app) plot(ctx context.Context, c plotCall) error {
	if c.format == chart.GIF {
		return a.plotFilm(ctx, c)
	}
	f, err := a.plotFigure(ctx, c)
	if err != nil {
		return err
	}
	defer a.reportFailures(f, c.name)
	if c.format != "" {
		f.Page = c.page
		return a.export(f, c.output, c.format)
	}
	return a.writeOutput(c.output, func(w io.Writer) error {
		theme, window := a.plotTheme(), windowOf(a.Stdout)
		if c.output != standardOutput {
			theme.Profile = colorprofile.NoTTY
		}
		size := cmp.Or(c.size, plotSize(window))
		_, err := io.WriteString(w, f.Text(size.Width, size.Height, theme))
		return err
	})
}

func (a *app) plotFigure(ctx context.Context, c plotCall) (chart.Figure, error) {
	switch c.name {
	case figure.Odds:
		return a.oddsFigure(ctx, c.sampling)
	case figure.Curve:
		return figure.CurveFigure(c.laws), nil
	}
	progress, stop := a.watch(ctx)
	scene, err := c.solve(ctx, background.NewEngine(), a.setup, c.name, progress)
	stop()
	if err != nil {
		return chart.Figure{}, err
	}
	a.notice(scene.Statics.Disagreement())
	return scene.Figure(c.name), nil
}

func (a *app) plotFilm(ctx context.Context, c plotCall) error {
	film := figure.Film{Scene: c.scene(a.setup, c.name), Names: []figure.Name{c.name}, Page: c.page}
	var stop func()
	film.Progress, stop = a.watch(ctx)
	defer stop()
	return a.film(ctx, background.NewEngine(), film, c.output)
}

// reportFailures tells of the points that failed, for a script that never looks at the figure.
func (a *app) reportFailures(f chart.Figure, name figure.Name) {
	for _, p := range slices.Concat(f.Columns...) {
		if len(p.Failures) > 0 {
			say(a.Stderr, fmt.Sprintf("snapscope: some points of %s have no answer, and are marked: %s",
				name, strings.Join(p.Failures, ", ")))
			return
		}
	}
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
	for _, format := range slices.Concat(chart.Formats, []chart.Format{chart.GIF}) {
		names = append(names, strings.TrimPrefix(string(format), "."))
	}
	cmd.Flags().Var(flagValue{"NAME", func(text string) error {
		name, err := setup.Choose("format", text, names)
		*to = chart.Format("." + name)
		return err
	}}, "format", "kind of file, where no name gives it: "+strings.Join(names, ", "))
	complete(cmd, "format", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// undrawnTurn lets the exports of reproduce, which run side by side, speak one at a time.
var undrawnTurn sync.Mutex

func (a *app) announceUndrawn(path, undrawn string) {
	if undrawn != "" {
		undrawnTurn.Lock()
		defer undrawnTurn.Unlock()
		a.announce([]setupfile.Notice{{Path: path, Text: undrawn}})
	}
}

func (a *app) export(f chart.Figure, path string, format chart.Format) error {
	a.announceUndrawn(path, f.Undrawn(format))
	return a.writeOutput(path, func(w io.Writer) error { return f.Export(w, format) })
}

func (a *app) film(ctx context.Context, engine *background.Engine, f figure.Film, path string) error {
	f.Undrawn = func(undrawn string) { a.announceUndrawn(path, undrawn) }
	return a.writeOutput(path, func(w io.Writer) error { return f.Write(ctx, engine, w) })
}

func parseSize(text string) (ui.Window, error) {
	columns, rows, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(text), "x")
	width, _ := strconv.Atoi(columns)
	height, _ := strconv.Atoi(rows)
	if width < smallestPlot.Width || height < smallestPlot.Height ||
		width > largestPlot.Width || height > largestPlot.Height {
		return ui.Window{}, fmt.Errorf("not a size from %dx%d to %dx%d, nor one with a unit, such as 85x60mm",
			smallestPlot.Width, smallestPlot.Height, largestPlot.Width, largestPlot.Height)
	}
	return ui.Window{Width: width, Height: height}, nil
}
