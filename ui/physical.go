package ui

import (
	"fmt"
	"image"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
)

// inSI writes the twin of a dimensionless value, without its unit.
func (r readouts) inSI(value float64, d measure.Dimension, ok bool) string {
	if !ok {
		return "none"
	}
	return numeral.Digits(value*r.Now.Setup.ShownInSI(d).Factor, 4)
}

func (r readouts) quantity(l *line, name string, value float64, d measure.Dimension) {
	l.label(name)
	l.add(" "+r.inSI(value, d, true), chart.Style{})
	l.label(" " + r.Now.Setup.ShownInSI(d).Unit + "   ")
}

// drawPhysical gives the results in SI units.
func (r readouts) drawPhysical(area image.Rectangle) {
	s := r.Now.Setup
	if r.driven {
		r.physicalDrive(r.line(area, 0, 0))
		return
	}
	l := r.line(area, 0, background.RunPart|background.StaticsPart)
	if l.stale || !r.Run.Complete {
		return
	}
	r.physicalSnaps(l)
	if area.Dy() > 1 {
		l = r.line(area, 1, 0)
	}
	r.quantity(l, "speed", s.Rate, measure.Rate)
	if r.stale(background.CurvePart) {
		return
	}
	switch crossing, known := r.Curve.Crossing(s.Criterion); {
	case crossing.Err != nil:
		l.add("the search for the critical speed failed", warning)
	case crossing.Rate > 0:
		r.quantity(l, "critical speed", crossing.Rate, measure.Rate)
	case known:
		l.label("no critical speed")
	}
}

func (r readouts) physicalSnaps(l *line) {
	const mostListed = 3 // that fit 80 columns
	s := r.Now.Setup
	result := r.Run.Result
	listed := []int{0, 1, 2}[:min(r.units(), mostListed)]
	if r.units() > mostListed {
		listed = []int{r.Unit}
		l.add(fmt.Sprint("unit ", r.Unit+1, " "), r.ink(r.Unit))
	}
	l.label("snaps at")
	for _, unit := range listed {
		e := result.Units[unit].By(s.Criterion)
		l.add(" "+r.inSI(e.Delta, measure.Control, e.Happened), r.ink(unit))
	}
	l.label(" " + s.ShownInSI(measure.Control).Unit + "   delays")
	for _, unit := range listed {
		delay, ok := r.Statics.Delay(result.Outcome, unit, s.Criterion)
		l.add(" "+r.inSI(delay/s.Rate, measure.Time, ok), r.ink(unit))
	}
	l.label(" s   ")
}

func (r readouts) physicalDrive(l *line) {
	s := r.Now.Setup
	if s.Legs() == 0 {
		r.quantity(l, "turn", s.Turn, measure.Control)
		r.quantity(l, "hold", s.Hold, measure.Time)
		r.quantity(l, "speed", s.Rate, measure.Rate)
	}
	if !r.stale(background.DrivePart) {
		now := r.Drive.At(r.Now.Playhead)
		r.quantity(l, s.Words().Control, now.Delta, measure.Control)
		r.quantity(l, "at time", now.T, measure.Time)
	}
}
