package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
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
		if ctx.Err() != nil && written.Pulses != nil {
			a.notice(fmt.Sprintf("interrupted: these pulses leave %s, the nearest state so far; they are not saved",
				stateName(written.State)))
			written.Delicate, written.Yield = design.Delicacy{}, nil // which may be measured in part
			text := a.newReport()
			describePulses(written, false, pulseRecords(written), text)
			err = cmp.Or(a.deliver(s, written.Setup, false, pulseRecords(written), text), err)
		}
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

func stateName(s truss.Signs) string { return string(s) + letterOf(s) }

// letterOf follows the state of two units with the paper's letter.
func letterOf(s truss.Signs) string {
	if letter, ok := s.State(); ok {
		return " (" + string(letter) + ")"
	}
	return ""
}

// numberedPulse is one of those that write a state, counted from 1.
type numberedPulse struct {
	design.Pulse
	number int
}

func pulseFields(w design.Written) (t study.Table[numberedPulse]) {
	rate := func(factor float64) float64 { return numeral.Round(factor*w.Setup.Rate, 15) }
	t.Always(study.Spec{Name: "pulse", Meaning: "The number of the pulse."},
		func(p numberedPulse) float64 { return float64(p.number) })
	t.Always(study.Spec{Name: "turn", Dimension: measure.Control, Meaning: "Where it turns back."},
		func(p numberedPulse) float64 { return p.Turn })
	t.Always(study.Spec{Name: "rate", Dimension: measure.Rate, Meaning: "Its rate on the way out."},
		func(p numberedPulse) float64 { return rate(p.Out) })
	t.Always(study.Spec{Name: "hold", Dimension: measure.Time, Meaning: "The wait at the turn."},
		func(p numberedPulse) float64 { return p.Hold })
	t.Number(study.Spec{
		Name: "rate_back", Dimension: measure.Rate,
		Meaning: "Its rate on the way back. It is empty for a stroke, which stays at its turn.",
	}, func(p numberedPulse) (float64, bool) { return rate(p.Back), !p.IsStroke() })
	t.Always(study.Spec{Name: "pause", Dimension: measure.Time, Meaning: "The wait afterwards."},
		func(p numberedPulse) float64 { return p.Pause })
	t.Text(study.Spec{Name: "state", Kind: study.StateKind, Meaning: "The state that it leaves."},
		func(p numberedPulse) string { return string(p.State) })
	t.Twins("turn", "rate", "hold", "rate_back", "pause")
	addRobustness(&t, func(numberedPulse) design.Delicacy { return w.Delicate },
		func(numberedPulse) *design.Yield { return w.Yield })
	return t
}

func pulseRecords(w design.Written) []record {
	var pulses []numberedPulse
	for i, p := range w.Pulses {
		pulses = append(pulses, numberedPulse{p, i + 1})
	}
	return recordsOf(pulseFields(w), w.Setup, pulses)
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
	if records[0].get("turn_m").Exists {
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
