package commands

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// withWrite gives the drive command the flag --write, which searches for a drive instead of running one.
func (a *app) withWrite(cmd *cobra.Command, drive *studyCommand) *cobra.Command {
	var state string
	var s searchCommand
	cmd.Flags().Var(flagValue{"STATE", func(text string) error {
		state = text
		return nil
	}}, "write", "find pulses that leave this state, such as dud, or A to D")
	complete(cmd, "write", cobra.NoFileCompletions)
	pathFlag(cmd, &s.output, "output", "o", "FILE", "with --write, save the setup found; - is standard output")
	a.yieldFlags(cmd, &s)
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch writing := cmd.Flags().Changed("write"); {
		case !writing && s.output != "":
			return errors.New("-o saves the setup that --write finds; for the motion, use --trajectory")
		case !writing && yieldFlag(cmd) != "":
			return fmt.Errorf("--%s goes with --write; for the states that a given drive leaves, use odds", yieldFlag(cmd))
		case !writing:
			return run(cmd, args)
		}
		for _, flag := range []string{"vary", "trajectory", setup.Turn.Name, setup.Hold.Name} {
			if cmd.Flags().Changed(flag) {
				return fmt.Errorf("--write finds a drive of its own, so it cannot go with --%s", flag)
			}
		}
		undriven, _ := a.setup.WithLegs(nil) // no legs are always valid
		if err := a.checkYield(cmd, undriven); err != nil {
			return err
		}
		s.format = drive.format
		s.jobs = drive.jobs
		return a.write(cmd.Context(), &s, state)
	}
	return cmd
}

func (a *app) write(ctx context.Context, s *searchCommand, state string) error {
	target, err := design.ParseState(state, a.setup.Units())
	if err == nil || a.setup.Units() > design.MaxWriteUnits {
		err = design.CheckWrite(a.setup, target)
	}
	if err != nil {
		return fmt.Errorf("--write %s: %w", safetext.Excerpt(state), err)
	}
	if err := a.checkOutput(s.output, ""); err != nil {
		return err
	}
	o, stop := a.searchOptions(ctx, s)
	written, err := design.Write(ctx, a.setup, target, o)
	stop()
	if err != nil {
		return failed(err)
	}
	found := written.Pulses != nil && written.State == target
	records := pulseRecords(written)
	if len(records) > 0 {
		text := a.newReport()
		describePulses(written, found, records, text)
		err = a.deliver(s, written.Setup, found && written.Yield.Reached(), records, text)
	}
	switch {
	case err != nil:
		return err
	case !written.Yield.Reached():
		return failed(errors.New(written.Yield.Shortcoming()))
	case found:
		return nil
	}
	return failed(fmt.Errorf("found no pulses that reliably leave %s; the nearest state reached is %s",
		stateName(target), stateName(written.State)))
}

func stateName(s truss.Signs) string {
	if letter, ok := s.State(); ok {
		return fmt.Sprintf("%s (%s)", s, letter)
	}
	return string(s)
}

func pulseRecords(w design.Written) (records []record) {
	s := w.Setup
	for i, p := range w.Pulses {
		var r record
		out, back := numeral.Round(p.Out*s.Rate, 15), numeral.Round(p.Back*s.Rate, 15)
		r.number("pulse", float64(i+1))
		r.number("turn", p.Turn)
		r.number("rate", out)
		r.number("hold", p.Hold)
		r = append(r, study.Number("rate_back", back, !p.IsStroke()))
		r.number("pause", p.Pause)
		r = append(r, study.Text("state", study.StateKind, p.State))
		if s.Physical() {
			r.number("turn_m", p.Turn*s.Scale.Length())
			r.number("speed_m_s", out*s.Scale.Speed())
			r.number("hold_s", p.Hold*s.Scale.Time())
			r.number("speed_back_m_s", back*s.Scale.Speed())
			r.number("pause_s", p.Pause*s.Scale.Time())
		}
		r.addRobustness(w.Delicate, w.Yield)
		records = append(records, r)
	}
	return records
}

func describePulses(w design.Written, found bool, records []record, text *report) {
	title := "Writes"
	if !found {
		title = "Nearest state"
	}
	text.row(title, stateName(w.State))
	last := w.Pulses[len(w.Pulses)-1]
	kind := "Pulse"
	if last.IsStroke() {
		kind = "Stroke"
	}
	table := func(labels []string, fields ...string) {
		text.row()
		text.row(slices.Concat([]string{kind}, labels)...)
		for _, r := range records {
			cells := []string{show(r.get("pulse"))}
			for _, name := range fields {
				cells = append(cells, show(r.get(name)))
			}
			text.row(cells...)
		}
	}
	about := fmt.Sprintf("Each pulse starts and ends at Δ0 = %s.", numeral.Format(w.Setup.Delta0))
	if last.IsStroke() {
		table([]string{"to", "rate", "pause", "leaves"}, "turn", "rate", "pause", "state")
		about = fmt.Sprintf("This rig keeps no state at Δ0 = %s, so the strokes start there and leave the control at %s.",
			numeral.Format(w.Setup.Delta0), numeral.Format(last.Turn))
	} else {
		table([]string{"turn", "rate out", "hold", "rate back", "pause", "leaves"},
			"turn", "rate", "hold", "rate_back", "pause", "state")
	}
	if w.Setup.Physical() {
		table([]string{"turn (m)", "out (m/s)", "hold (s)", "back (m/s)", "pause (s)"},
			"turn_m", "speed_m_s", "hold_s", "speed_back_m_s", "pause_s")
	}
	if found {
		about += fmt.Sprintf(" The state survives every turn moving by ±%.3g, and the rate by ±%s. %s",
			w.TurnSlack, numeral.Percent(design.RateSlack), describeDelicacy(w.Delicate))
	}
	text.paragraph(about)
	describeYield(w.Yield, w.Setup, text)
}
