package commands

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"snapscope/internal/analysis/claims"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func (a *app) reproduceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce",
		Short: "Recompute each claim of the paper, and every figure",
		Long: `Recomputes each claim of the paper and says whether it holds. The claims are about
the paper's own parameters, so only --potential changes them. The figures that -o
writes follow all the flags, but for those named pathway-, which show the three
pathways on the coupling preset, also as films.`,
		Example: `  snapscope reproduce
  snapscope reproduce -o figures`,
	}
	var f format
	var folder string
	var page chart.Page
	formatFlag(cmd, &f)
	pathFlag(cmd, &folder, "output", "o", "DIR",
		"also write every figure there, as SVG, PNG, PDF and CSV, and three films")
	cmd.Flags().Var(flagValue{"WxH", func(text string) (err error) {
		page.Size, err = chart.ParseSize(text)
		return err
	}}, "size", "size of the images, such as 85x60mm; also cm, in, px (default: a slide)")
	bareFlag(cmd, &page)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if folder == standardOutput {
			return errors.New("-o takes a folder here; for one figure on standard output, use plot with --format")
		}
		if folder == "" && page != (chart.Page{}) {
			return errors.New("--size and --bare are for the figures; name a folder for them with -o")
		}
		progress, stop := a.watch(cmd.Context())
		verdicts, err := claims.Check(cmd.Context(), a.setup.Potential)
		if err == nil && folder != "" {
			err = a.writeFigures(cmd.Context(), folder, page, progress)
		}
		stop()
		if err != nil {
			return failed(err)
		}
		if f == tableFormat {
			return a.describeVerdicts(verdicts, folder)
		}
		return a.writeRecords(f, recordsOf(verdictFields(), a.setup, verdicts))
	}
	return cmd
}

func verdictFields() (t study.Table[claims.Verdict]) {
	t.Text(study.Spec{Name: "id", Meaning: "A name for the claim that stays the same."},
		func(v claims.Verdict) string { return v.ID })
	t.Text(study.Spec{Name: "claim", Meaning: "What it is about."}, func(v claims.Verdict) string { return v.Claim })
	t.Text(study.Spec{Name: "claimed", Meaning: "What the paper says."}, func(v claims.Verdict) string { return v.Claimed })
	t.Text(study.Spec{Name: "computed", Meaning: "What is computed."}, func(v claims.Verdict) string { return v.Computed })
	t.Bool(study.Spec{Name: "holds", Meaning: "Whether the two agree."},
		func(v claims.Verdict) (bool, bool) { return v.Holds, true })
	t.Text(study.Spec{Name: "note", Meaning: "Why they differ, or how the claim was tested."},
		func(v claims.Verdict) string { return v.Note })
	return t
}

func (a *app) describeVerdicts(verdicts []claims.Verdict, folder string) error {
	text := a.newReport()
	text.row("Claim", "Claimed", "Computed", "Verdict")
	var notes []string
	holding := 0
	for _, v := range verdicts {
		verdict := "does not hold"
		if v.Holds {
			verdict = "holds"
			holding++
		}
		if v.Note != "" {
			if n := len(notes); n == 0 || notes[n-1] != v.Note {
				notes = append(notes, v.Note)
			}
			verdict += fmt.Sprintf(" [%d]", len(notes))
		}
		text.row(v.Claim, v.Claimed, v.Computed, verdict)
	}
	text.paragraph(fmt.Sprintf("%d of %d claims of %s hold, with the %s potential for statics and theory. "+
		"Where the paper says that two things agree closely, the margin in brackets is this program's reading.",
		holding, len(verdicts), claims.Paper, a.setup.Potential))
	for i, note := range notes {
		text.paragraph(fmt.Sprintf("[%d] %s", i+1, note))
	}
	if folder != "" {
		text.paragraph("The figures are in " + folder + ".")
	}
	return text.writeTo(a.Stdout)
}

// plate is one figure of the set that reproduce writes.
type plate struct {
	file   string
	figure figure.Name
	setup  setup.Setup
}

// plates lists every figure for s, and again at the values that the paper's own figures vary.
func plates(s setup.Setup) (all []plate) {
	for _, name := range figure.Names {
		all = append(all, plate{string(name), name, s})
	}
	vary := func(p *setup.Parameter, values []float64, names ...figure.Name) {
		for _, value := range values {
			at := s
			p.Set(&at, value)
			if p == setup.Damping {
				at.Rate = setup.Overdamped.Release().Rate
			}
			for _, name := range names {
				all = append(all, plate{fmt.Sprintf("%s-%s-%s", name, p.Name, p.Show(value)), name, at})
			}
		}
	}
	vary(setup.K12, claims.StaticCouplings[:], figure.Branches3D, figure.Branches)
	vary(setup.Rate, claims.DynamicRates[:], figure.Plane, figure.History)
	vary(setup.Damping, []float64{setup.Overdamped.Release().Damping},
		figure.History, figure.Snap, figure.Critical, figure.Delay, figure.Prefactor)
	return slices.DeleteFunc(all, func(p plate) bool { return p.figure.Fits(p.setup) != nil })
}

// pathways holds a coupling well inside each regime of the preset that teaches them. The regimes end
// at 9.07e-5, 5.06e-4 and 6.02e-3.
var pathways = []struct {
	pathway truss.Pathway
	k12     float64
	story   string
}{
	{truss.ABD, 3e-5, "unit 1 snaps, and the truss rests in B"},
	{truss.AD, 3e-4, "both units snap at one fold"},
	{truss.ACD, 2e-3, "unit 2 snaps, and the truss rests in C"},
}

// pathwayPlates returns the stills and the films in which coupling alone picks each pathway. The
// paper's own parameters do not give all three.
func pathwayPlates() (stills []plate, films map[string]figure.Film) {
	s := setup.Default(setup.Coupling)
	stills, films = []plate{{"pathway-thresholds", figure.Thresholds, s}}, map[string]figure.Film{}
	for _, p := range pathways {
		s.K12 = p.k12
		file := "pathway-" + string(p.pathway)
		for _, name := range []figure.Name{figure.Plane, figure.Branches} {
			stills = append(stills, plate{file + "-" + string(name), name, s})
		}
		films[file] = figure.Film{
			Scene: usualFraming.scene(s, figure.Truss), Names: []figure.Name{figure.Truss, figure.Plane},
			Title: statics.Arrows(p.pathway) + ": " + p.story,
		}
	}
	return stills, films
}

func (a *app) writeFigures(ctx context.Context, folder string, page chart.Page, progress func(float64)) error {
	s := a.setup
	engine := background.NewEngine()
	if _, err := engine.Solve(ctx, background.Request{Setup: s}); err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	stills, films := pathwayPlates()
	for file, film := range films {
		film.Page = page
		group.Go(func() error { return a.film(ctx, engine, film, filepath.Join(folder, file+string(chart.GIF))) })
	}
	stills = append(plates(s), stills...)
	for i, p := range stills {
		if progress != nil {
			progress(float64(i) / float64(len(stills))) // the group takes the next when one is done
		}
		group.Go(func() error {
			scene, err := usualFraming.solve(ctx, engine, p.setup, p.figure, nil)
			f := scene.Figure(p.figure)
			f.Page = page
			for _, format := range chart.Formats {
				if err == nil {
					err = a.export(f, filepath.Join(folder, p.file+string(format)), format)
				}
			}
			if err != nil {
				return fmt.Errorf("figure %s: %w", p.file, err)
			}
			return nil
		})
	}
	return group.Wait()
}
