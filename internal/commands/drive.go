package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

func (a *app) driveCommand() *cobra.Command {
	drive := &studyCommand{study: study.Drive, describe: describeMemory}
	return a.withWrite(a.attach(&cobra.Command{
		Use:   "drive",
		Short: "The state, the work and the times of a motion that stops, holds and turns back",
		Long: `Moves the walls, the grip or the load through a drive, leaves it still, and gives
the state at rest: a letter for each unit, u on the side where it started and d on
the other. The drive is the pulse of --turn and --hold, or the legs of a setup
file. With --write it works backwards, and finds pulses that leave a state.`,
		Example: `  snapscope drive --preset memory
  snapscope drive --damping 2 --rate 3e-4 --turn 0.866 --hold 10
  snapscope drive --preset memory --vary turn=0.86:1:8 --format csv
  snapscope drive --preset stack --turn 9 --trajectory loop.csv
  snapscope drive --preset three-units --write dud -o dud.toml`,
	}, drive), drive)
}

func unsettled(drive study.DriveResult) string {
	if drive.State != "" {
		return ""
	}
	return "It never settles: without damping it keeps enough energy to leave its well. Raise --damping."
}

func describeMemory(at setup.Setup, result study.Result, r record, text *report) {
	memory := result.(study.DriveResult)
	state := clipped(show(r.get("state"))) + letterOf(memory.State)
	drive := fmt.Sprintf("out to Δ = %s and back", showDelta(at, at.Turn))
	switch legs := at.Drive(); {
	case at.Legs() == 1:
		drive = "1 leg, to Δ = " + showDelta(at, legs[0].To)
	case at.Legs() > 1:
		drive = fmt.Sprintf("%d legs, the last to Δ = %s", len(legs), showDelta(at, legs[len(legs)-1].To))
	case at.Hold > 0:
		drive += ", with a hold of " + at.Measures().With(numeral.Format(at.Hold), measure.Time)
	}
	text.row("State at rest", state)
	text.row("Drive", drive)
	duration := at.Measures().With(numeral.Digits(study.Duration(at), shownDigits), measure.Time)
	if seconds := r.get("duration_s"); seconds.Spec != nil {
		duration += fmt.Sprintf(" (%s s at %s m/s)", show(seconds), show(r.get("speed_m_s")))
	}
	text.row("Duration", duration)
	text.values(at, r)
	if !memory.Work.Known {
		text.paragraph("It rings for too long to add up the work. Raise the damping or the rate.")
	}
	if remark := unsettled(memory); remark != "" {
		text.paragraph(remark)
	} else if at.Damping == 0 {
		text.paragraph("Without damping it rings for ever, but it has too little energy to leave this state.")
	}
	if memory.Spread > 0 {
		text.paragraph(fmt.Sprintf("This result is in doubt: the heights moved by up to %s as the tolerance was "+
			"tightened, as in chaotic ringing. Raise the damping.", numeral.Short(memory.Spread)))
	}
	text.unitTable(at.Words().YTitle, r.quantities(at))
	text.paragraph(figure.Parameters(at) + ".") // the potential and the criterion play no part
}
