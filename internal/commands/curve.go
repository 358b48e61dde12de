package commands

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
)

// curveFiles holds the files of testing machines that a command was given.
type curveFiles struct {
	paths   []string
	options setupfile.CurveOptions
	// alone is set if the command only shows the curves, so that they need not make a rig.
	alone bool
	laws  []setup.Law // once they are read
}

func (c *curveFiles) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(flagValue{"FILE", func(path string) error { return c.add(path) }}, "curve",
		"pull a measured force curve through a spring; repeat it for more in series")
	flags.Var(flagValue{"Y,F", func(text string) (err error) {
		c.options.Columns, err = setupfile.ParseColumns(text)
		return err
	}}, "columns", "names or numbers of a curve's two columns, if their units leave a doubt")
	flags.Var(flagValue{"Y,F", func(text string) (err error) {
		c.options.Units, err = setupfile.ParseUnits(text)
		return err
	}}, "units", "units of a curve's two columns, as in mm,gf, if its file states none")
	flags.Var(flagValue{"FROM:TO", func(text string) (err error) {
		c.options.Crop, err = setupfile.ParseCrop(text)
		return err
	}}, "crop", "the travel of a curve that is kept, in m if it has units")
	flags.Var(flagValue{"NAME", func(text string) error {
		c.options.Sheet = text
		return nil
	}}, "sheet", "sheet of a curve's workbook")
	flags.Var(flagValue{"X", func(text string) error {
		length, err := numeral.Parse(text)
		c.options.Smoothing = &length
		return err
	}}, "smoothing", "length over which a curve is smoothed, in m if it has units")
	for _, name := range []string{"columns", "units", "crop", "sheet", "smoothing"} {
		complete(cmd, name, cobra.NoFileCompletions)
	}
}

func (c *curveFiles) add(paths ...string) error {
	if slices.Contains(paths, "") {
		return errors.New("the name of a curve's file is empty")
	}
	c.paths = append(c.paths, paths...)
	return nil
}

// showAlone takes the files that a command names, which only shows curves.
func (c *curveFiles) showAlone(paths []string) error {
	c.alone = true
	return c.add(paths...)
}

// readCurves reads the curves, and takes the rig that they make for the setup file.
func (a *app) readCurves() error {
	c := &a.curves
	switch o := c.options; {
	case c.paths == nil && (o != setupfile.CurveOptions{}):
		return errors.New("--columns, --units, --crop, --sheet and --smoothing go with --curve; " +
			"in a setup file they are keys of a law")
	case c.paths == nil:
		return nil
	case a.config != "" || a.flags.Preset != "":
		return errors.New("curves make a rig of their own, so they cannot go with --config or --preset; " +
			"in a setup file, give a law the key table")
	}
	laws, notices, err := setupfile.LawsOfFiles(c.paths, c.options)
	if err != nil {
		return err
	}
	c.laws = laws
	if !c.alone {
		a.file, err = setupfile.InSeries(laws)
	}
	a.file.Notices = notices
	return err
}

// keepCurves refuses to write over a file that a law was read from.
func (a *app) keepCurves(output string) error {
	same := func(path string) bool { return sameFile(path, output) }
	if slices.ContainsFunc(slices.Concat(a.curves.paths, a.file.DataFiles()), same) {
		return fmt.Errorf("writing %s would replace the measurements; choose another name", output)
	}
	return nil
}

// shownLaws returns the laws of the files, or without any those of the setup.
func (a *app) shownLaws() (laws []figure.ShownLaw, err error) {
	for _, law := range a.curves.laws {
		m, _ := law.Measurement()
		laws = append(laws, figure.ShownLaw{Law: law, SI: m.Record.SI})
	}
	for _, law := range a.setup.Laws() {
		law.Range = law.Reach(a.setup.Scales().Length)
		laws = append(laws, figure.ShownLaw{Law: law, SI: a.setup.SI, Delta: a.setup.Delta0})
	}
	if laws == nil {
		return nil, errors.New("there is no curve; name a testing machine's file, or a setup that has laws")
	}
	return laws, nil
}

func (a *app) curveCommand() *cobra.Command {
	var f format
	cmd := &cobra.Command{
		Use:   "curve [FILE...]",
		Short: "What a testing machine's file gives: the peak, the valley, the smoothing",
		Long: `Reads records of force against travel, as text or .xlsx, and smooths the first
loading stroke of each. Without a file it shows the laws of the setup.`,
		Example: `  snapscope curve plate.xlsx
  snapscope plot curve plate.xlsx
  snapscope --curve a.csv --curve b.csv`,
		Args: func(_ *cobra.Command, args []string) error { return a.curves.showAlone(args) },
		RunE: func(*cobra.Command, []string) error {
			laws, err := a.shownLaws()
			if err != nil {
				return err
			}
			records := recordsOf(curveFields(), a.setup, laws)
			if f != tableFormat {
				return a.writeRecords(f, records)
			}
			text := a.newReport()
			for i, law := range laws {
				if i > 0 {
					text.row()
				}
				describeCurve(law, records[i], text)
			}
			return text.writeTo(a.Stdout)
		},
	}
	formatFlag(cmd, &f)
	return cmd
}

func curveFields() (t study.Table[figure.ShownLaw]) {
	ofMeasured := func(get func(figure.ShownLaw, setup.Measurement) float64) func(figure.ShownLaw) (float64, bool) {
		return func(law figure.ShownLaw) (float64, bool) {
			if m, measured := law.Measurement(); measured {
				return get(law, m), true
			}
			return 0, false
		}
	}
	t.Number(study.Spec{Name: "points", Meaning: "The rows of the record that were used. It is empty for a formula."},
		ofMeasured(func(_ figure.ShownLaw, m setup.Measurement) float64 { return float64(m.Record.Rows) }))
	for i, turn := range []string{"peak", "valley"} {
		t.Number(study.Spec{Name: turn + "_y", Dimension: measure.Length, Meaning: "Where the force has its " + turn + "."},
			func(law figure.ShownLaw) (float64, bool) {
				turn := law.Turns()[i]
				return turn.Y, turn.Found
			})
		t.Number(study.Spec{Name: turn + "_force", Dimension: measure.Force, Meaning: "The force there."},
			func(law figure.ShownLaw) (float64, bool) {
				turn := law.Turns()[i]
				return turn.Force, turn.Found
			})
	}
	t.Number(study.Spec{Name: "smoothing", Dimension: measure.Length, Meaning: "The length over which it is smoothed."},
		ofMeasured(func(_ figure.ShownLaw, m setup.Measurement) float64 { return m.Curve.Smoothing() }))
	t.Number(study.Spec{Name: "rms", Dimension: measure.Force, Meaning: "How far the smooth curve lies from the data."},
		ofMeasured(func(law figure.ShownLaw, _ setup.Measurement) float64 { return law.RMS() }))
	t.Text(study.Spec{Name: "law", Meaning: "The name of the law."}, func(law figure.ShownLaw) string { return law.Name })
	t.Number(study.Spec{
		Name: "hysteresis", Dimension: measure.Energy,
		Meaning: "The area between the strokes, if the record has its way back. The model leaves it out.",
	}, func(law figure.ShownLaw) (float64, bool) {
		m, _ := law.Measurement()
		return law.Hysteresis(), m.Record.Return.Y != nil
	})
	return t
}

func describeCurve(law figure.ShownLaw, r record, text *report) {
	text.row("Curve", law.Title())
	m, measured := law.Measurement()
	if m.Record.Columns != "" {
		text.row("Columns", m.Record.Columns)
	}
	if measured {
		ends := m.Curve.Range()
		text.row("Points", fmt.Sprintf("%d, from %s to %s", m.Record.Rows, law.ShowLength(ends[0]), law.ShowLength(ends[1])))
	}
	for i, turn := range law.Turns() {
		place := "none"
		if turn.Found {
			place = law.ShowForce(turn.Force) + " at " + law.ShowLength(turn.Y)
		}
		text.row([]string{"Peak", "Valley"}[i], place)
	}
	if measured {
		text.row("Smoothing", law.ShowLength(r.get("smoothing").Number))
		text.row("rms", law.ShowForce(r.get("rms").Number)+" from the data")
	}
	if back := m.Record.Return; back.Y != nil {
		text.row("Hysteresis", fmt.Sprintf("%s between the strokes, from %s to %s; the model leaves it out",
			law.ShowWork(law.Hysteresis()), law.ShowLength(back.Y[0]), law.ShowLength(back.Y[len(back.Y)-1])))
	}
	if err := law.Snaps(); err != nil {
		text.paragraph(fmt.Sprintf("It cannot be a unit: %v.", errors.Unwrap(err)))
	}
}

// screenNotices returns the notices of the files, with those about curves as one if they would crowd the explorer.
func (a *app) screenNotices() []setupfile.Notice {
	const most = 2 // of two lines each
	own := slices.DeleteFunc(slices.Clone(a.file.Notices), func(n setupfile.Notice) bool { return n.Path != a.config })
	others := len(a.file.Notices) - len(own)
	if others <= most {
		return a.file.Notices
	}
	return append(own, setupfile.Notice{Path: "curves", Text: fmt.Sprintf(
		"%d notes say what was left out, or how far a curve departs; snapscope curve repeats them", others)})
}
