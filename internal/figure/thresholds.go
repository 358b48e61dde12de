package figure

import (
	"math"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
)

func (s *Scene) thresholds() chart.Plot {
	if s.units() != 2 {
		return s.unitThresholds()
	}
	c := s.Coupling
	if c == nil {
		return waiting
	}
	stale := s.stale(background.CouplingPart)
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, row := range c.Thresholds {
		if a := row.Folds[0].Delta; a > 0 {
			lo, hi = min(lo, a), max(hi, a, row.Folds[1].Delta, row.Folds[2].Delta)
		}
	}
	if lo > hi { // A has no fold at any coupling
		lo, hi = s.Window.DeltaFrom, s.Window.DeltaTo
	}
	span := max(hi-lo, 1e-3)
	p := chart.Plot{
		Title: "Thresholds against coupling",
		X:     logAxis("K_{12}", c.Span),
		Y:     chart.Axis{Name: "Δ_{c}", Min: lo - 0.7*span, Max: hi + 0.2*span},
		Focus: xy(s.Now.Setup.K12, (lo+hi)/2),
	}
	curves := chart.Series{Name: "fold curve", Legend: "folds", Ink: chart.Faint, Line: chart.Dotted, Stale: stale}
	cusps := chart.Series{Name: "cusp", Legend: "cusp", Ink: chart.Plain, Marker: chart.Triangle, Stale: stale}
	for _, curve := range c.Curves {
		for _, at := range curve {
			curves.Points = append(curves.Points, xy(at.K12, at.Delta))
			if at.Cusp {
				cusps.Points = append(cusps.Points, xy(at.K12, at.Delta))
			}
		}
		curves.Points = append(curves.Points, chart.Gap)
	}
	p.Series = []chart.Series{cursor(s.Now.Setup.K12, p.Y), curves, cusps}
	for i := len(statics.ThresholdStates) - 1; i >= 0; i-- {
		state := statics.ThresholdStates[i]
		line := chart.Series{
			Name: string(state), Legend: string(state), Ink: stateInks[state], Line: chart.Solid, Points: thresholdLine(c, i),
			Stale: stale,
		}
		p.Series = append(p.Series, line)
	}
	nameLines(&p, p.Series[len(p.Series)-len(statics.ThresholdStates):])
	var failed failures
	for _, row := range c.Thresholds {
		failed.add(row.K12, row.Err)
	}
	failed.mark(&p, stale)
	for _, r := range c.Regimes {
		p.Bands = append(p.Bands, chart.Band{
			From: r.From, To: r.To, Text: Arrows(r.Pathway), Ink: PathwayInk(r.Pathway), Stale: stale,
		})
	}
	return p
}

// thresholdLine breaks where the threshold jumps from one fold curve to another.
func thresholdLine(c *background.Coupling, state int) (points []chart.Point) {
	const jump = 0.1 // in Y
	var last [2]float64
	for _, row := range c.Thresholds {
		fold := row.Folds[state]
		if fold.Delta == 0 || math.Hypot(fold.Y[0]-last[0], fold.Y[1]-last[1]) > jump {
			points = append(points, chart.Gap)
		}
		last = fold.Y
		if fold.Delta > 0 {
			points = append(points, xy(row.K12, fold.Delta))
		}
	}
	return points
}
