package ui

import (
	"fmt"
	"image"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
)

func si(value float64, ok bool) string {
	if !ok {
		return "none"
	}
	return numeral.Digits(value, 4)
}

func (l *line) quantity(name, value, unit string) {
	l.label(name)
	l.add(" "+value, chart.Style{})
	l.label(" " + unit + "   ")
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
	l.quantity("speed", si(s.Rate*s.Scale.Speed(), true), "m/s")
	if r.stale(background.CurvePart) {
		return
	}
	switch crossing, known := r.Curve.Crossing(s.Criterion); {
	case crossing.Err != nil:
		l.add("the search for the critical speed failed", warning)
	case known:
		l.quantity("critical speed", si(crossing.Rate*s.Scale.Speed(), crossing.Rate > 0), "m/s")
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
		l.add(" "+si(e.Delta*s.Scale.Length(), e.Happened), r.ink(unit))
	}
	l.label(" m   delays")
	for _, unit := range listed {
		delay, ok := r.Statics.Delay(result.Outcome, unit, s.Criterion)
		l.add(" "+si(s.Seconds(delay), ok), r.ink(unit))
	}
	l.label(" s   ")
}

func (r readouts) physicalDrive(l *line) {
	s := r.Now.Setup
	if s.Legs() == 0 {
		l.quantity("turn", si(s.Turn*s.Scale.Length(), true), "m")
		l.quantity("hold", si(s.Hold*s.Scale.Time(), true), "s")
		l.quantity("speed", si(s.Rate*s.Scale.Speed(), true), "m/s")
	}
	if !r.stale(background.DrivePart) {
		now := r.Drive.At(r.Now.Playhead)
		l.quantity(s.Words().Control, si(now.Delta*s.Scale.Length(), true), "m")
		l.quantity("at time", si(now.T*s.Scale.Time(), true), "s")
	}
}
