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
	// thresholdsWidth is the room that the three thresholds need.
	thresholdsWidth = 33
)

// readouts writes a scene's numbers.
type readouts struct {
	*figure.Scene
	canvas *canvas
	driven bool // they are those of the drive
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

func (r readouts) stale(parts background.Part) bool { return r.Stale(r.Now)&parts != 0 }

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
	labelWidth := len("Dsnap") + 2*len(r.Now.Setup.Shown(measure.Control).Unit)
	n := r.units()
	if r.Now.Setup.Shows(setup.PairDiagram) {
		return []int{0, 1}, numbersColumn
	}
	numberWidth := 1 + r.widestNumber()
	column = max(outcomeColumn+2*n+1, numbersColumn)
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
	third := area.Dy() > 2
	if doubt != "" && third {
		r.canvas.Write(area.Min.X, area.Min.Y+2, doubt, warning)
		third = false
	}
	switch l := r.line(area, 1, background.StaticsPart); {
	case r.missing(l, "Quasi-static", r.Statics != nil):
	case r.Statics.Unresolved != nil:
		l.outcome("Quasi-static", "failed", chart.Plain, 0)
	case r.Diagram != nil && r.driven:
		r.stateFolds(l)
	case r.Diagram != nil:
		r.thresholds(l, area, third)
	default:
		r.sequence(l, area, third)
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
		l.outcome(title, figure.Arrows(result.Pathway), figure.PathwayInk(result.Pathway), column)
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
	verb := "leaves "
	if r.Drive.Live {
		verb = "settles in "
	}
	switch {
	case r.Drive.Still:
		l.outcome(title, "rests in "+figure.StateName(memory.State), figure.StateInk(memory.State), 0)
	case memory.State != "":
		l.outcome(title, verb+figure.StateName(memory.State), figure.StateInk(memory.State), 0)
	case r.Drive.Live:
		l.outcome(title, "undecided", chart.Plain, 0)
	default:
		l.outcome(title, "never settles", chart.Plain, 0)
	}
	switch {
	case r.Now.Live, area.Max.X-l.at.X < len("in 1 leg"):
	case s.Legs() == 1:
		l.label("in 1 leg")
	case s.Legs() > 1:
		l.label(fmt.Sprintf("in %d legs", s.Legs()))
	}
	if memory.Spread > 0 && !l.stale {
		return "Chaotic: the state is not certain"
	}
	return ""
}

// sequence gives the quasi-static order, and in a free third row what the assembly is.
func (r readouts) sequence(l *line, area image.Rectangle, third bool) {
	listed, column := r.layout(area)
	switch pathway := r.Statics.Pathway; {
	case r.driven || r.units() == 1:
		l.outcome("Quasi-static", "", chart.Plain, 0) // a drive has no order, nor has one unit
	case pathway != "":
		l.outcome("Quasi-static", figure.Arrows(pathway), figure.PathwayInk(pathway), column)
	default:
		l.order("Quasi-static", r.Statics.Order, column)
	}
	r.numbers(l, "   Δc", " ", listed, func(unit int) (float64, bool) {
		change, ok := r.Statics.Sequence.Snap(unit)
		return change.Delta, ok
	})
	if !third {
		return
	}
	if r.units() == 2 && r.Now.Needs&background.CurvePart != 0 {
		r.crossing(r.line(area, 2, background.CurvePart))
		return
	}
	l = r.line(area, 2, 0)
	l.label(r.Now.Setup.Describe())
	if r.units() > 1 {
		l.label(" · ")
		l.add(fmt.Sprint("unit ", r.Unit+1), r.ink(r.Unit))
	}
}

// thresholds gives the quasi-static pathway of two units, and uses the third row if that is free.
func (r readouts) thresholds(l *line, area image.Rectangle, third bool) {
	pathway := r.Statics.Pathway
	l.outcome("Quasi-static", figure.Arrows(pathway), figure.PathwayInk(pathway), numbersColumn)
	wide := area.Dx() >= numbersColumn+thresholdsWidth
	switch {
	case wide && third:
		r.crossing(r.line(area, 2, background.CurvePart))
	case third:
		l = r.line(area, 2, background.StaticsPart)
	case !wide:
		return
	}
	r.stateFolds(l)
}

// stateFolds gives the separation at which each state of two trusses vanishes.
func (r readouts) stateFolds(l *line) {
	l.label("Δc")
	for _, state := range statics.ThresholdStates {
		fold, ok := r.Diagram.Threshold(state)
		l.label("  " + string(state) + " ")
		l.add(fmt.Sprintf("%-*s", r.widestNumber(), r.decimals(fold.Delta, ok)), chart.Style{})
	}
}

func (r readouts) crossing(l *line) {
	if l.stale || r.Now.Needs&background.CurvePart == 0 {
		return
	}
	switch crossing, known := r.Curve.Crossing(r.Now.Setup.Criterion); {
	case crossing.Err != nil:
		l.add("The search for a crossing failed", warning)
	case crossing.Rate > 0:
		l.label("The snap points cross at rate ")
		l.add(numeral.ShortRate(crossing.Rate), chart.Style{})
	case known:
		l.label("The snap points cross at no rate")
	}
}
