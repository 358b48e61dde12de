package commands

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/atomicfile"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
)

// searchCommand holds what design, fit and drive --write share.
type searchCommand struct {
	free   []design.Free
	output string
	format format
	jobs   int
	yield  float64 // 0 unless --yield is given
	seed   uint64
	silent bool // something else goes to standard output
}

func (a *app) searchFlags(cmd *cobra.Command, s *searchCommand) {
	a.lateFlag(cmd, "free", "NAME[=LOW:HIGH],...", "parameters to search, by default over all their range",
		func(at setup.Setup, text string) error {
			free, err := design.ParseFree(at, text)
			s.free = append(s.free, free...)
			a.replaced = append(a.replaced, design.Parameters(free)...)
			return err
		})
	complete(cmd, "free", cobra.FixedCompletions(setup.NamesOf(setup.Flags), cobra.ShellCompDirectiveNoFileComp))
	pathFlag(cmd, &s.output, "output", "o", "FILE", "save the setup found; - is standard output")
	formatFlag(cmd, &s.format)
	countFlag(cmd, &s.jobs, "jobs", "workers (default: one for each core)", maxJobs)
}

// checkOutput refuses to save over a file whose content would then be lost.
func (a *app) checkOutput(output, data string) error {
	aboutSetup := func(n setupfile.Notice) bool { return n.Path == a.config }
	switch {
	case sameFile(data, output):
		return fmt.Errorf("-o %s would replace the measurements; choose another name", output)
	case sameFile(a.config, output) && slices.ContainsFunc(a.file.Notices, aboutSetup):
		return fmt.Errorf("-o %s would replace a file that may have been misread; choose another name", output)
	}
	return a.keepCurves(output)
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// searchOptions shows a search's progress until stop is called. If the search was interrupted, that tells
// how far the free parameters had come.
func (a *app) searchOptions(ctx context.Context, s *searchCommand) (o design.Options, stop func()) {
	progress, stopBar := a.watch(ctx)
	best := a.setup
	o = design.Options{Workers: s.jobs, Yield: cmp.Or(s.yield, design.DefaultYield), Seed: s.seed}
	o.Progress = func(p design.Progress) {
		best = p.Best
		if progress != nil {
			progress(p.Share)
		}
	}
	return o, func() {
		stopBar()
		if ctx.Err() != nil && len(s.free) > 0 && best != a.setup {
			flags := ""
			for _, p := range design.Parameters(s.free) {
				flags += " --set " + p.Name + "=" + numeral.Digits(p.Get(best), shownDigits)
			}
			a.notice("interrupted: the best so far, which is neither confirmed nor saved, is" + flags)
		}
	}
}

// deliver shows what a search found, and if keep says so, saves its setup. The answer is shown even if
// the file cannot be written. A setup on standard output stands alone, so that it can be read back.
func (a *app) deliver(s *searchCommand, found setup.Setup, keep bool, records []record, text *report) error {
	a.setup = found // of which any later notice speaks
	if a.reshapes() {
		a.notice(doubtsOf(found))
	}
	var saving error
	if keep && s.output != "" {
		content, err := a.file.Saved(found, a.file.View)
		if err == nil {
			err = a.writeOutput(s.output, atomicfile.Bytes(content))
		}
		saving = failed(err)
		if s.output == standardOutput {
			return saving
		}
		if saving == nil {
			text.paragraph("Saved as " + s.output + found.Moved() + ".")
		}
	}
	if s.silent {
		return saving
	}
	var err error
	if s.format == tableFormat {
		err = text.writeTo(a.Stdout)
	} else {
		err = a.writeRecords(s.format, records)
	}
	if saving != nil {
		return saving
	}
	return err
}

// twinOf is [measure.System.Twin] for the parameters that a [physical] table can give.
func twinOf(p *setup.Parameter, s setup.Setup) (unit string, factor float64, ok bool) {
	unit, factor, ok = s.Measures().Twin(p.Dimension)
	return unit, factor, ok && p.Unit != ""
}

// foundFields returns the value that a search found for a parameter, and its twin in SI units if it has one.
func foundFields(p *setup.Parameter, s setup.Setup) record {
	r := record{study.ParameterField(p, s)}
	if _, factor, ok := twinOf(p, s); ok {
		r = append(r, study.Number(p.SIName(), p.Get(s)*factor, true))
	}
	return r
}

// addUnique adds a field, numbered from 2 if its name is taken.
func (r *record) addUnique(f study.Field) {
	for name, n := f.Name, 2; r.get(f.Name).Name != ""; n++ {
		f.Name = fmt.Sprintf("%s_%d", name, n)
	}
	*r = append(*r, f)
}
