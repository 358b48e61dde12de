package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

var unitSuffixes = [2]string{"1", "2"}

// release is the outcome of one point of run. Its statics are nil if it failed.
type release struct {
	statics *solver.Statics
	result  sim.Result
}

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run",
		Short: "One release: snap points, pathway and the laws' predictions",
		Example: `  snapscope run --rate 1e-3
  snapscope run --vary rate=1e-4:1e-2:5:log --format csv
  snapscope run --rate 1e-2 --trajectory path.csv`,
	}
	var trajectory string
	var single release
	engine := solver.NewEngine()
	s := &study{inputs: inputsWithout(), criterion: true}
	s.compute = func(ctx context.Context, at setup.Setup, r *record) error {
		done, err := newRelease(ctx, engine, at)
		done.fields(at, r)
		if err != nil || len(s.grid) > 0 {
			return err
		}
		single = done
		if trajectory == "" {
			return nil
		}
		return a.writeOutput(trajectory, func(w io.Writer) error {
			return writeTrajectory(ctx, w, done.statics.Sim, at.Release)
		})
	}
	s.describe = func(at setup.Setup, r record, text *report) { single.describe(at, r, text) }

	pathFlag(cmd, &trajectory, "trajectory", "", "FILE",
		"also write t, delta, y1, y2, v1, v2 as CSV; - is standard output")
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if trajectory != "" && len(s.grid) > 0 {
			return errors.New("--trajectory holds one release, so it cannot go with --vary")
		}
		return noArguments(cmd, args)
	}
	return a.attach(cmd, s)
}

func newRelease(ctx context.Context, engine *solver.Engine, at setup.Setup) (release, error) {
	statics, err := engine.Statics(at.Structure, at.Potential)
	if err != nil {
		return release{}, err
	}
	result, err := statics.Sim.Release(ctx, at.Damping, at.Rate)
	if err != nil {
		return release{}, err
	}
	return release{statics, result}, nil
}

func (rel release) fields(at setup.Setup, r *record) {
	var static truss.Pathway
	var forms [2]*theory.NormalForm
	if rel.statics != nil {
		static, forms = rel.statics.Diagram.Pathway, rel.statics.Forms
	}
	r.text("pathway", string(rel.result.Pathway))
	r.text("static_pathway", string(static))
	snaps := func(suffix string, scale float64) {
		for _, c := range []truss.Criterion{truss.Zero, truss.Min} {
			for unit, events := range rel.result.Units {
				r.number(string(c)+unitSuffixes[unit]+suffix, events.By(c).Delta*scale, events.By(c).Happened)
			}
		}
	}
	snaps("", 1)
	for _, law := range theory.Laws() {
		for unit, form := range forms {
			snap := 0.0
			if form != nil {
				snap = form.Snap(law, at.Damping, at.Rate, at.Criterion)
			}
			r.number(string(law)+unitSuffixes[unit], snap, form != nil)
		}
	}
	if !at.Physical() {
		return
	}
	r.number("speed_m_s", at.Rate*at.Scale.Speed(), true)
	snaps("_m", at.Scale.Length())
	for unit := range forms {
		delay, ok := rel.delay(unit, at.Criterion)
		r.number("delay"+unitSuffixes[unit]+"_s", at.Seconds(delay), ok)
	}
}

func (rel release) delay(unit int, c truss.Criterion) (float64, bool) {
	if rel.statics == nil {
		return 0, false
	}
	return rel.statics.Sim.Delay(rel.result, unit, c)
}

func (rel release) describe(at setup.Setup, r record, text *report) {
	text.row("This release", figure.Arrows(rel.result.Pathway))
	text.row("Quasi-static", figure.Arrows(rel.statics.Diagram.Pathway))
	text.paragraph(figure.Why(rel.statics, rel.result))
	text.row()
	text.row("Δsnap", "unit 1", "unit 2", "")
	text.perUnit("zero crossing", r, "zero%d", "")
	text.perUnit("minimum", r, "min%d", "")
	for _, law := range theory.Laws() {
		beyond := max(r.get(string(law)+"1").number, r.get(string(law)+"2").number) > truss.DeltaEnd
		text.perUnit(string(law)+" law", r, string(law)+"%d",
			rangeRemark(!beyond && rel.statics.Applies(law, at.Damping, at.Rate)))
	}
	if at.Physical() {
		text.row()
		text.row(fmt.Sprintf("At %s m/s", r.get("speed_m_s").show()), "unit 1", "unit 2")
		text.perUnit("zero crossing (m)", r, "zero%d_m")
		text.perUnit("minimum (m)", r, "min%d_m")
		text.perUnit("delay (s)", r, "delay%d_s")
	}
	text.paragraph(figure.Caption(at))
}

func rangeRemark(applies bool) string {
	if applies {
		return ""
	}
	return "outside its range"
}

func writeTrajectory(ctx context.Context, w io.Writer, s *sim.Solver, at setup.Release) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var r record
	var line []byte
	_, err := s.Trace(ctx, at.Damping, at.Rate, func(p sim.Sample) {
		r, line = r[:0], line[:0]
		r.number("t", p.T, true)
		r.number("delta", p.Delta, true)
		r.number("y1", p.Y[0], true)
		r.number("y2", p.Y[1], true)
		r.number("v1", p.V[0], true)
		r.number("v2", p.V[1], true)
		if p.T == 0 {
			line = csvFormat.header(line, r)
		}
		line = csvFormat.line(line, r)
		if _, err := w.Write(line); err != nil {
			cancel(err)
		}
	})
	return cmp.Or(context.Cause(ctx), err)
}
