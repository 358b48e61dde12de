package commands

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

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
	flags.Var(flagValue{"FROM:TO", func(text string) error { return c.options.SetCrop(text) }},
		"crop", "the travel of a curve that is kept, as in 0:3mm")
	flags.Var(flagValue{"NAME", func(text string) error {
		c.options.Sheet = text
		return nil
	}}, "sheet", "sheet of a curve's workbook")
	flags.Var(flagValue{"X", c.options.SetSmoothing}, "smoothing", "length over which a curve is smoothed, as in 0.1mm")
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
	case !c.alone && (a.config != "" || a.flags.Preset != ""):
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
	a.file.Notices = append(a.file.Notices, notices...)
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
