package figure

import (
	"math"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
)

func sliceAxis(s solver.Slice) chart.Axis {
	if s.Parameter == setup.K12 {
		return logAxis("K_{12}", s.Span)
	}
	return logAxis("damping Υ", s.Span)
}

// here marks the sliders' position on a map, held inside it.
func here(p *chart.Plot, x, y float64) chart.Series {
	hold := func(value float64, a chart.Axis) float64 { return min(max(value, a.Min), a.Max) }
	p.Focus = xy(hold(x, p.X), hold(y, p.Y))
	legend := "here"
	if math.Abs(p.Focus.X-x) > 1e-9*p.Focus.X {
		legend = "off this edge"
	}
	return chart.Series{Guide: true, Legend: legend, Ink: chart.Yellow, Marker: chart.Diamond, Points: []chart.Point{p.Focus}}
}

func (s *Scene) pathwayMap() chart.Plot {
	m := s.Map
	if m == nil {
		return waiting
	}
	p := chart.Plot{X: sliceAxis(m.Slice), Y: logAxis("rate", m.Rates)}
	p.Title = "Pathway over " + p.X.Name + " and rate"
	if s.units() != 2 {
		p.Title = "Order over " + p.X.Name + " and rate"
	}
	failed := regions(&p, &m.Raster, s.stale(solver.MapPart), s.outcomeClass)
	if s.Critical != nil && s.Critical.Slice.Parameter == m.Parameter {
		law := s.bestLaw()
		if m.Parameter == setup.Damping {
			law = uniform
		}
		predicted, simulated := s.criticalLaw(law), s.criticalSimulated()
		predicted.Legend, predicted.Ink, predicted.Line = predicted.Name+" law", chart.Muted, chart.Dashed
		simulated.Legend, simulated.Line, simulated.Marker = "critical rate", chart.Solid, 0
		p.Series = []chart.Series{predicted, simulated}
		s.addCriticalFailures(&failed)
	}
	failed.mark(&p, s.stale(solver.CriticalPart))
	p.Series = append(p.Series, here(&p, m.Parameter.Get(s.Now.Setup), s.Now.Setup.Rate))
	return p
}

func (s *Scene) criticalPoints(rate func(solver.Critical) float64) (points []chart.Point) {
	for i, cell := range s.Critical.Rates {
		if r := rate(cell.Value); cell.Done && r > 0 {
			points = append(points, xy(s.Critical.Values[i], r))
		} else if cell.Done {
			points = append(points, chart.Gap)
		}
	}
	return points
}

func (s *Scene) criticalLaw(law int) chart.Series {
	series := lawSeries(law, s.stale(solver.CriticalPart))
	series.Points = s.criticalPoints(func(c solver.Critical) float64 { return c.Laws[law] })
	return series
}

func (s *Scene) criticalSimulated() chart.Series {
	return chart.Series{
		Name: "simulated", Legend: "simulated", Ink: chart.Plain, Marker: chart.Ring, Sparse: true, Stale: s.stale(solver.CriticalPart),
		Points: s.criticalPoints(func(c solver.Critical) float64 { return c.Simulated }),
	}
}

func (s *Scene) critical() chart.Plot {
	if s.Critical == nil {
		return waiting
	}
	p := chart.Plot{X: sliceAxis(s.Critical.Slice)}
	p.Title = "Critical rate against " + p.X.Name
	p.Series = []chart.Series{s.criticalLaw(overdamped), s.criticalLaw(underdamped), s.criticalLaw(uniform), s.criticalSimulated()}

	// A law far outside its range may leave the plot; the other two must not.
	lo, hi, right := math.Inf(1), 0.0, 0.0
	for _, at := range slices.Concat(p.Series[2].Points, p.Series[3].Points) {
		if at.Y > 0 {
			lo, hi, right = min(lo, at.Y), max(hi, at.Y), max(right, at.X)
		}
	}
	var failed failures
	s.addCriticalFailures(&failed)
	if hi == 0 {
		p.Y = logAxis("rate", s.Window.Rates)
		if s.Critical.Complete && len(failed.at) == 0 {
			p.Labels = []chart.Label{{At: xy(p.X.At(0.5), p.Y.At(0.5)), Text: "the order never reverses", Ink: chart.Muted}}
		}
	} else {
		half := func(x float64, round func(float64) float64) float64 { return math.Pow(10, round(2*math.Log10(x))/2) }
		p.Y = chart.Axis{Name: "rate", Min: half(lo/1.3, math.Floor), Max: half(hi*1.8, math.Ceil), Log: true}
		if s.Critical.Complete && len(failed.at) == 0 {
			p.X.Max = min(p.X.Max, max(half(right*1.2, math.Ceil), 10*p.X.Min))
		}
	}
	failed.mark(&p, s.stale(solver.CriticalPart))
	value := s.Critical.Slice.Parameter.Get(s.Now.Setup)
	p.Series, p.Focus = slices.Insert(p.Series, 0, cursor(value, p.Y)), xy(value, hi)
	return p
}
