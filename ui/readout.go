package ui

import (
	"fmt"
	"image"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// The columns of a read-out.
const (
	outcomeColumn = 13
	numbersColumn = 21
)

// readouts writes a scene's numbers.
type readouts struct {
	*figure.Scene
	canvas *canvas
	driven bool // they are those of the drive
	view   setup.View
	folds  bool // they list the folds
}

// line writes pieces of text one after another, dimmed if they are stale.
type line struct {
	canvas *canvas
	at     image.Point
	stale  bool
}

func (l *line) add(text string, style chart.Style) {
	if l.stale {
		style = faint
	}
	l.at.X = l.canvas.Write(l.at.X, l.at.Y, text, style)
}

func (l *line) label(text string) { l.add(text, muted) }

// outcome writes a title and a result, and goes on to a column.
func (l *line) outcome(title, text string, ink chart.Ink, column int) {
	start := l.at.X
	l.canvas.Write(start, l.at.Y, title, chart.Style{})
	l.at.X = start + outcomeColumn
	l.add(text, chart.Style{Ink: ink, Bold: true})
	l.at.X = max(start+column, l.at.X+1)
}

func (r readouts) decimals(value float64, ok bool) string {
	if !ok {
		return "none"
	}
	return figure.ShownDelta(r.Now.Setup, value)
}

func (r readouts) stale(parts background.Part) bool { return r.AnyStale(parts, r.Now) }

func (r readouts) line(area image.Rectangle, row int, parts background.Part) *line {
	return &line{canvas: r.canvas, at: area.Min.Add(image.Pt(0, row)), stale: r.stale(parts)}
}

func (r readouts) units() int { return r.Now.Setup.Units() }

func (r readouts) ink(unit int) chart.Style {
	return chart.Style{Ink: figure.UnitInk(unit, r.units(), r.Unit)}
}

// missing writes a line that has no result to show, and reports whether it did.
func (r readouts) missing(l *line, title string, exists bool) bool {
	failed := r.Settled && r.Err != nil
	switch {
	case exists && r.Statics.Units() == r.units() && (!l.stale || !failed):
		return false
	case failed:
		l.outcome(title, "failed", chart.Plain, 0)
	default:
		l.outcome(title, "…", chart.Plain, 0)
	}
	return true
}

// widestNumber returns the room that a value of the control takes, judged near both ends of its range.
func (r readouts) widestNumber() int {
	s := r.Now.Setup
	inset := (s.DeltaEnd() - s.Delta0) / 17 // has all its digits
	return max(len(r.decimals(s.Delta0+inset, true)), len(r.decimals(s.DeltaEnd()-inset, true)))
}

// layout returns the units whose numbers are listed, all or else the chosen one, and where the numbers start.
func (r readouts) layout(area image.Rectangle) (listed []int, column int) {
	labelWidth := r.canvas.Width(r.Now.Setup.Shown(measure.Control).With("Δsnap"))
	n := r.units()
	if r.Now.Setup.Shows(setup.PairDiagram) {
		return []int{0, 1}, numbersColumn
	}
	numberWidth := 1 + r.widestNumber()
	const pathwayWidth = len("A>B>D ")
	roomy := min(numbersColumn, area.Dx()-labelWidth-n*numberWidth)
	column = max(outcomeColumn+max(2*n+1, pathwayWidth), roomy)
	if column+labelWidth+n*numberWidth > area.Dx() {
		chosenWidth := labelWidth + len("64") + numberWidth
		return []int{r.Unit}, min(max(outcomeColumn+3*n, numbersColumn), area.Dx()-chosenWidth)
	}
	for unit := range n {
		listed = append(listed, unit)
	}
	return listed, column
}

// numbers writes a value of the control for each listed unit, under a name that tells which if they are not all there.
func (r readouts) numbers(l *line, name, sign string, listed []int, of func(unit int) (float64, bool)) {
	if len(listed) < r.units() {
		name += fmt.Sprint(listed[0] + 1)
	}
	l.label(name)
	for _, unit := range listed {
		l.add(fmt.Sprintf("%s%-*s", sign, r.widestNumber(), r.decimals(of(unit))), r.ink(unit))
	}
	if unit := r.Now.Setup.Shown(measure.Control).Unit; unit != "" {
		l.label(" " + unit)
	}
}

func (l *line) order(title string, order truss.Order, column int) {
	text := order.String()
	l.outcome(title, figure.ShortOrder(text, column-outcomeColumn-1), figure.OrderInk(text), column)
}

func (r readouts) draw(area image.Rectangle) {
	var doubt string
	if r.driven {
		doubt = r.drive(area)
	} else {
		doubt = r.release(area)
	}
	if r.Statics != nil && !r.stale(background.StaticsPart) && doubt == "" {
		if outcome, differs := r.Statics.ExactOutcome(); differs {
			doubt = "Quartic is off: exact gives " + outcome
		}
	}
	if r.driven { // a drive has no order
		r.legs(r.line(area, 1, 0))
	} else {
		r.quasiStatic(r.line(area, 1, background.StaticsPart), area)
	}
	switch {
	case area.Dy() < 3:
	case doubt != "":
		r.canvas.Write(area.Min.X, area.Min.Y+2, doubt, warning)
	default:
		r.aside(area, 2)
	}
}

// release returns a warning if its numbers are not to be trusted.
func (r readouts) release(area image.Rectangle) (doubt string) {
	const title = "This release"
	l := r.line(area, 0, background.RunPart)
	criterion := r.Now.Setup.Criterion
	if r.missing(l, title, r.Run != nil && r.Run.Complete) {
		return ""
	}
	result := r.Run.Result
	listed, column := r.layout(area)
	switch r.units() {
	case 1:
		l.outcome(title, "", chart.Plain, 0)
	case 2:
		l.outcome(title, statics.Arrows(result.Pathway), figure.PathwayInk(result.Pathway), column)
	default:
		l.order(title, result.Order(criterion), column)
	}
	sign := " "
	if result.Spread > 0 && !l.stale {
		sign = "≈"
		doubt = "Not good to 1e-6: Δsnap ±" + numeral.Digits(result.Spread, 1)
	}
	r.numbers(l, "Δsnap", sign, listed, func(unit int) (float64, bool) {
		e := result.Units[unit].By(criterion)
		return e.Delta, e.Happened
	})
	return doubt
}

// drive returns a warning if its state is not to be trusted.
func (r readouts) drive(area image.Rectangle) (doubt string) {
	l := r.line(area, 0, background.DrivePart)
	s := r.Now.Setup
	title := "This pulse"
	if r.Now.Live {
		title = "By hand"
	} else if s.Legs() > 0 {
		title = "This drive"
	}
	if r.missing(l, title, r.Drive != nil && r.Drive.Complete) {
		return ""
	}
	memory := r.Drive.Memory
	verb := "ends "
	if r.Drive.Live {
		verb = "settles "
	}
	switch {
	case r.Drive.Still:
		l.outcome(title, "rests "+figure.InState(memory.State), figure.StateInk(memory.State), 0)
	case memory.State != "":
		l.outcome(title, verb+figure.InState(memory.State), figure.StateInk(memory.State), 0)
	case r.Drive.Live:
		l.outcome(title, "undecided", chart.Plain, 0)
	default:
		l.outcome(title, "never settles", chart.Plain, 0)
	}
	if memory.Spread > 0 && !l.stale {
		return "Chaotic: the state is not certain"
	}
	return ""
}

// legs says how fast a drive's legs are, since the slider's rate is only a factor in theirs.
func (r readouts) legs(l *line) {
	s := r.Now.Setup
	if r.Now.Live || s.Legs() == 0 {
		return
	}
	fastest := 0.0
	for _, leg := range s.Drive() {
		fastest = max(fastest, leg.RateFactor)
	}
	text := "1 leg at "
	if s.Legs() > 1 {
		text = fmt.Sprint(s.Legs(), " legs at up to ")
	}
	if fastest == 1 {
		l.label(text + "the rate")
		return
	}
	l.label(text + s.Shown(measure.Rate).Digits(fastest*s.Rate, 3) + ", " + numeral.Short(fastest) + " × the rate")
}

// quasiStatic gives the outcome of a very slow release, and its folds if they are listed and belong to units.
func (r readouts) quasiStatic(l *line, area image.Rectangle) {
	const title = "Quasi-static"
	if r.missing(l, title, r.Statics != nil) {
		return
	}
	listed, column := r.layout(area)
	lone := r.units() == 1 // it has no order, so its fold is all that there is to say
	switch pathway := r.Statics.Pathway; {
	case r.Statics.Unresolved != nil:
		l.outcome(title, "failed", chart.Plain, 0)
		return
	case lone:
		l.outcome(title, "", chart.Plain, 0)
	case pathway != "":
		l.outcome(title, statics.Arrows(pathway), figure.PathwayInk(pathway), column)
	default:
		l.order(title, r.Statics.Order, column)
	}
	switch {
	case !r.folds && (!lone || r.Quartic()):
	case !r.Now.Setup.Shows(setup.PairDiagram):
		r.numbers(l, " fold", " ", listed, func(unit int) (float64, bool) {
			change, ok := r.Statics.Sequence.Snap(unit)
			return change.Delta, ok
		})
	case r.Quartic():
		l.label("paper's quartic")
	}
}

// aside fills a row with what the view has to add.
func (r readouts) aside(area image.Rectangle, row int) {
	s := r.Now.Setup
	l := r.line(area, row, 0)
	switch {
	case r.Statics == nil:
	case r.folds && r.Diagram != nil:
		r.stateFolds(r.line(area, row, background.StaticsPart))
	case r.folds && r.Quartic():
		l.label("The folds are the paper's quartic ones")
	case r.units() == 2 && r.view != setup.Explore && r.Now.Needs&background.CurvePart != 0 && !r.driven:
		r.crossing(r.line(area, row, background.CurvePart))
	case s.HasDrive() && !r.driven:
		l.label("One steady release; 7 shows the drive")
	case !s.Shows(setup.PairDiagram):
		l.label(s.Describe())
		if r.units() > 1 {
			l.label(" · ")
			l.add(fmt.Sprint("unit ", r.Unit+1), r.ink(r.Unit))
		}
	}
}

// stateFolds gives the Δ at which each state of two trusses vanishes.
func (r readouts) stateFolds(l *line) {
	l.label("Folds")
	for _, state := range statics.ThresholdStates {
		fold, ok := r.Diagram.Threshold(state)
		l.label("  " + string(state) + " ")
		l.add(fmt.Sprintf("%-*s", r.widestNumber(), r.decimals(fold.Delta, ok)), chart.Style{})
	}
}

func (r readouts) crossing(l *line) {
	if l.stale {
		return
	}
	switch crossing, known := r.Curve.Crossing(r.Now.Setup.Criterion); {
	case crossing.Err != nil:
		l.add("The search for the critical rate failed", warning)
	case crossing.Rate > 0:
		l.label("The critical rate is ")
		l.add(r.Now.Setup.Shown(measure.Rate).With(numeral.ShortRate(crossing.Rate)), chart.Style{})
	case known:
		l.label("There is no critical rate")
	}
}
