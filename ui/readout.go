package ui

import (
	"fmt"
	"image"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/truss"
)

// The columns of a read-out.
const (
	pathwayColumn = 13
	numbersColumn = 21
	// thresholdsWidth is the room that the three thresholds need.
	thresholdsWidth = 33
)

// line writes pieces of text one after another, dimmed if they are stale.
type line struct {
	grid  *canvas
	at    image.Point
	stale bool
}

func (l *line) add(text string, style chart.Style) {
	if l.stale {
		style = faint
	}
	l.at.X = l.grid.Write(l.at.X, l.at.Y, text, style)
}

func (l *line) label(text string) { l.add(text, muted) }

func (l *line) pathway(title string, p truss.Pathway, text string) {
	start := l.at.X
	l.grid.Write(start, l.at.Y, title, chart.Style{})
	l.at.X = start + pathwayColumn
	l.add(text, chart.Style{Ink: figure.PathwayInk(p), Bold: true})
	l.at.X = start + numbersColumn
}

func decimals(value float64, ok bool) string {
	if !ok {
		return "none  "
	}
	return fmt.Sprintf("%.4f", value)
}

func (m *Model) line(x, y int, part solver.Part) *line {
	return &line{grid: &m.canvas, at: image.Pt(x, y), stale: m.feed.snapshot.Stale(m.feed.request)&part != 0}
}

func (m *Model) drawReadouts(area image.Rectangle) {
	s, run, statics := m.state.setup, m.feed.snapshot.Run, m.feed.snapshot.Statics
	dynamic, static := m.line(area.Min.X, area.Min.Y, solver.RunPart), m.line(area.Min.X, area.Min.Y+1, solver.StaticsPart)
	unknown, failed := "…", m.feed.failure() != nil
	if failed {
		unknown = "failed"
	}
	if run == nil || !run.Complete || dynamic.stale && failed {
		dynamic.pathway("This release", "", unknown)
	} else {
		dynamic.pathway("This release", run.Result.Pathway, figure.Arrows(run.Result.Pathway))
		dynamic.label("Δsnap")
		for unit, events := range run.Result.Units {
			e := events.By(s.Criterion)
			dynamic.add(" "+decimals(e.Delta, e.Happened), chart.Style{Ink: figure.UnitInk(unit, 2, 0)})
		}
	}
	if statics == nil || statics.Diagram == nil || static.stale && failed {
		static.pathway("Quasi-static", "", unknown)
		return
	}
	static.pathway("Quasi-static", statics.Diagram.Pathway, figure.Arrows(statics.Diagram.Pathway))
	switch {
	case area.Dx() >= numbersColumn+thresholdsWidth:
		m.drawCritical(m.line(area.Min.X, area.Min.Y+2, solver.CurvePart), area)
	case area.Dy() > 2:
		static.at = image.Pt(area.Min.X, area.Min.Y+2)
	default:
		return
	}
	static.label("Δc")
	for _, state := range solver.ThresholdStates {
		fold, ok := statics.Diagram.Threshold(state)
		static.label("  " + string(state) + " ")
		static.add(decimals(fold.Delta, ok), chart.Style{})
	}
}

func (m *Model) drawCritical(l *line, area image.Rectangle) {
	if l.stale || m.feed.request.Needs&solver.CurvePart == 0 || area.Dy() < 3 {
		return
	}
	switch crossing, known := m.feed.snapshot.Curve.Crossing(m.state.setup.Criterion); {
	case crossing.Err != nil:
		l.add("The search for a crossing failed", warning)
	case crossing.Rate > 0:
		l.label("The snap points cross at rate ")
		l.add(setup.ShortRate(crossing.Rate), chart.Style{})
	case known:
		l.label("The snap points cross at no rate")
	}
}

// drawPhysical gives the results in SI units.
func (m *Model) drawPhysical(area image.Rectangle) {
	s, run := m.state.setup, m.feed.snapshot.Run
	l := m.line(area.Min.X, area.Min.Y, solver.RunPart|solver.StaticsPart)
	quantity := func(name, unit string, values ...string) {
		l.label(name)
		for i, value := range values {
			style := chart.Style{}
			if len(values) == 2 {
				style.Ink = figure.UnitInk(i, 2, 0)
			}
			l.add(" "+value, style)
		}
		l.label(" " + unit + "   ")
	}
	si := func(value float64, ok bool) string {
		if !ok {
			return "none"
		}
		return setup.Format(setup.Round(value, 4))
	}
	if l.stale || !run.Complete || s.Units() != 2 {
		return
	}
	var snaps, delays [2]string
	for unit, events := range run.Result.Units {
		e := events.By(s.Criterion)
		delay, ok := m.feed.snapshot.Statics.Delay(run.Result, unit, s.Criterion)
		snaps[unit], delays[unit] = si(e.Delta*s.Scale.Length(), e.Happened), si(s.Seconds(delay), ok)
	}
	quantity("snaps at", "m", snaps[:]...)
	quantity("delays", "s", delays[:]...)
	if area.Dy() > 1 {
		l.at = area.Min.Add(image.Pt(0, 1))
	}
	quantity("speed", "m/s", si(s.Rate*s.Scale.Speed(), true))
	if m.feed.snapshot.Stale(m.feed.request)&solver.CurvePart != 0 {
		return
	}
	switch crossing, known := m.feed.snapshot.Curve.Crossing(s.Criterion); {
	case crossing.Err != nil:
		l.add("the search for the critical speed failed", warning)
	case known:
		quantity("critical speed", "m/s", si(crossing.Rate*s.Scale.Speed(), crossing.Rate > 0))
	}
}
