package figure

import (
	"fmt"

	"snapscope/internal/chart"
	"snapscope/internal/solver"
	"snapscope/truss"
)

func path(run *solver.Run, project projection) []chart.Point {
	points := make([]chart.Point, len(run.Samples))
	for i, sample := range run.Samples {
		points[i] = project(sample.Y, sample.Delta)
	}
	return points
}

// release returns the pinned and the current trajectory, and the snap points of the given units.
func (s *Scene) release(project projection, ink chart.Ink, units ...int) (series []chart.Series) {
	if s.Ghost != nil {
		series = append(series, chart.Series{Name: "pinned", Legend: "pinned", Ink: chart.Purple, Line: chart.Dotted, Points: path(s.Ghost.Run, project)})
	}
	if s.Run == nil {
		return series
	}
	stale := s.stale(solver.RunPart)
	series = append(series, chart.Series{Name: "path", Ink: ink, Line: chart.Solid, Points: path(s.Run, project), Stale: stale})
	for i := len(units) - 1; i >= 0; i-- {
		unit := units[i]
		if e := s.Run.Result.Units[unit].By(s.Now.Setup.Criterion); e.Happened {
			series = append(series, chart.Series{
				Name: "snap " + unitNames[unit], Legend: fmt.Sprintf("snap %d", unit+1), Ink: UnitInks[unit], Marker: UnitMarkers[unit],
				Points: []chart.Point{project(e.Y, e.Delta)}, Stale: stale,
			})
		}
	}
	return series
}

func (s *Scene) playhead(project projection) chart.Series {
	marker := chart.Series{Name: "state", Ink: chart.Yellow, Marker: chart.Diamond, Stale: s.stale(solver.RunPart)}
	if s.Run != nil {
		now := s.now()
		marker.Points = []chart.Point{project(now.Y, now.Delta)}
	}
	return marker
}

func (s *Scene) plane() chart.Plot {
	p := planeAxes("Y_{1}–Y_{2} plane", s.Window.Heights)
	stable, _, folds := s.equilibria(s.Statics.Diagram, ontoPlane)
	stable.Ink, folds.Ink = chart.Faint, chart.Muted
	zero := chart.Series{Guide: true, Ink: chart.Faint, Line: chart.Dotted, Points: append(append(rule(p.X, 0), chart.Gap), cursor(0, p.Y).Points...)}
	p.Series = []chart.Series{zero, stable, folds}
	if s.Run != nil {
		pathway := s.Run.Result.Pathway
		if pathway != "" && !s.stale(solver.RunPart) {
			p.Title += ": " + Arrows(pathway)
		}
		p.Series = append(p.Series, s.release(ontoPlane, PathwayInk(pathway), 0, 1)...)
	}
	if marker := s.playhead(ontoPlane); s.Playing && len(marker.Points) > 0 {
		p.Series, p.Focus = append(p.Series, marker), marker.Points[0]
	}
	return p
}

// deltaAxis spans the folds.
func (s *Scene) deltaAxis() chart.Axis {
	w := s.Window
	return chart.Axis{Name: "Δ", Min: w.DeltaFrom - min(0.6*w.Gap, 0.02), Max: w.DeltaFrom + 2.2*w.Gap}
}

// holdingSnaps doubles an axis of Δ until it holds the current snap points. It
// grows in steps so that it moves rarely.
func (s *Scene) holdingSnaps(axis chart.Axis) chart.Axis {
	if s.Run == nil || !s.Run.Complete {
		return axis
	}
	for _, unit := range s.Run.Result.Units {
		e := unit.By(s.Now.Setup.Criterion)
		for e.Happened && e.Delta < axis.Min {
			axis.Min -= s.Window.Gap
		}
		for (!e.Happened || e.Delta > axis.At(0.98)) && axis.Max < truss.DeltaEnd {
			axis.Max = min(axis.At(2), truss.DeltaEnd)
		}
	}
	return axis
}

func (s *Scene) history() (plots []chart.Plot) {
	x, exact := s.holdingSnaps(s.deltaAxis()), s.Statics.Sim.Statics()
	for unit := range 2 {
		project := func(y [2]float64, delta float64) chart.Point { return xy(delta, y[unit]) }
		p := chart.Plot{
			Title: heights[unit] + " against Δ", X: x,
			Y: chart.Axis{Name: heights[unit], Min: -s.Window.Heights[unit], Max: s.Window.Heights[unit]},
		}
		stable, unstable, folds := s.equilibria(exact, project)
		folds.Points = nil
		if fold, ok := exact.Snap(unit); ok {
			p.Focus = project(fold.Y, fold.Delta)
			folds.Points = []chart.Point{p.Focus}
		}
		p.Series = append([]chart.Series{unstable, stable, folds}, s.release(project, UnitInks[unit], unit)...)
		for i, series := range p.Series {
			if series.Marker == UnitMarkers[unit] {
				p.Series[i].Legend = "snap" // one legend serves both plots
			}
		}
		p.Series = append(p.Series, s.playhead(project))
		if !s.stale(solver.RunPart | solver.StaticsPart) {
			if delay, ok := s.Statics.Sim.Delay(s.Run.Result, unit, s.Now.Setup.Criterion); ok {
				p.Title = fmt.Sprintf("%s: fold %.4f + delay %s", heights[unit], p.Focus.X, Delayed(s.Now.Setup, delay))
			}
		}
		plots = append(plots, p)
	}
	return plots
}
