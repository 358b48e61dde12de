package figure

import (
	"math"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/theory"
)

func sliceAxis(s background.Slice) chart.Axis {
	if s.Parameter == setup.K12 {
		return logAxis("K_{12}", s.Span)
	}
	return logAxis("damping", s.Span)
}

// here marks the sliders' position on a map, held inside it.
func here(p *chart.Plot, x, y float64) chart.Series {
	hold := func(value float64, a chart.Axis) float64 { return min(max(value, a.Min), a.Max) }
	p.Focus = xy(hold(x, p.X), hold(y, p.Y))
	legend := "here"
	if math.Abs(p.Focus.X-x) > 1e-9*p.Focus.X {
		legend = "off this edge"
	}
	return chart.Series{
		Guide: true, Legend: legend, Ink: chart.Yellow, Marker: chart.Diamond, Points: []chart.Point{p.Focus},
	}
}

func (s *Scene) pathwayMap() chart.Plot {
	if s.units() == 1 {
		return s.delayMap()
	}
	m := s.Map
	if m == nil {
		return waiting
	}
	p := chart.Plot{X: sliceAxis(m.Slice), Y: logAxis("rate", m.Rates)}
	p.Title = "Pathway over " + p.X.Name + " and rate"
	if s.units() != 2 {
		p.Title = "Order over " + p.X.Name + " and rate"
	}
	failed := regions(&p, &m.Raster, s.stale(background.MapPart), s.outcomeClass)
	if s.Critical != nil && s.Critical.Slice.Parameter == m.Parameter {
		simulated := s.criticalSimulated()
		simulated.Legend = "critical rate"
		simulated.Line = chart.Solid
		simulated.Marker = 0
		p.Series = []chart.Series{simulated}
		s.addCriticalFailures(&failed)
	}
	failed.mark(&p, s.stale(background.CriticalPart))
	p.Series = append(p.Series, here(&p, m.Parameter.Get(s.Now.Setup), s.Now.Setup.Rate))
	return p
}

// delayMap stands in for the map of a lone unit, which has no order: it shows which term delays the snap.
func (s *Scene) delayMap() chart.Plot {
	const columns, rows = 96, 48
	damping := setup.Damping.In(s.Now.Setup).Slider
	p := chart.Plot{
		Title: "What delays the snap", Y: logAxis("rate", s.Window.Rates),
		X: chart.Axis{Name: "damping", Min: damping.From, Max: damping.To, Log: true},
	}
	form, plain := s.Statics.Exact.Form(0)
	if !plain {
		return saying(p, "no law of delay:", s.whyLawless(0))
	}
	const inertia, both, drag = 1, 2, 3
	f := &chart.Field{X: p.X, Y: p.Y, Columns: columns, Rows: rows, Grain: 1, Stale: s.stale(background.StaticsPart)}
	f.Classes = []chart.Class{
		region("inertia", lawStyles[underdamped].ink),
		region("both", chart.Muted),
		region("damping", lawStyles[overdamped].ink),
	}
	areas := make([]int, len(f.Classes))
	for i := range columns * rows {
		damping := p.X.At((float64(i/rows) + 0.5) / columns)
		rate := p.Y.At((float64(i%rows) + 0.5) / rows)
		class := uint8(both)
		switch {
		case form.Applies(theory.Underdamped, damping, rate):
			class = inertia
		case form.Applies(theory.Overdamped, damping, rate):
			class = drag
		}
		f.Cells = append(f.Cells, class)
		areas[class-1]++
	}
	p.Field = f
	f.Key = nameRegions(&p, areas)
	p.Series = []chart.Series{here(&p, s.Now.Setup.Damping, s.Now.Setup.Rate)}
	return p
}

func (s *Scene) criticalPoints(rate func(statics.Critical) float64) (points []chart.Point) {
	for i, cell := range s.Critical.Rates {
		if r := rate(cell.Value); cell.Done && r > 0 {
			points = append(points, xy(s.Critical.Values[i], r))
		} else if cell.Done {
			points = append(points, chart.Gap)
		}
	}
	return points
}

// criticalLaw returns the critical rates by a law.
func (s *Scene) criticalLaw(law int) chart.Series {
	series := lawSeries(law, s.stale(background.CriticalPart))
	series.Points = s.criticalPoints(func(c statics.Critical) float64 {
		switch {
		case law != matched:
			return c.Laws[law]
		case c.MatchedServes:
			return c.Matched
		}
		return 0
	})
	return series
}

// bestCritical returns the matched law's critical rates, whole and split by its range, or if it has none,
// those of the uniform law.
func (s *Scene) bestCritical() (whole chart.Series, parts []chart.Series) {
	serves := func(c background.Cell[statics.Critical]) bool { return c.Value.MatchedServes }
	if !slices.ContainsFunc(s.Critical.Rates, serves) {
		whole = s.criticalLaw(uniform)
		return whole, []chart.Series{whole}
	}
	whole = s.criticalLaw(matched)
	line := newRanged(lawSeries(matched, whole.Stale))
	line.past.Legend = pastRange
	for _, at := range whole.Points {
		i := slices.Index(s.Critical.Values, at.X)
		line.add(at, i >= 0 && s.Critical.Rates[i].Value.MatchedHolds)
	}
	return whole, line.series()
}

func (s *Scene) criticalSimulated() chart.Series {
	return chart.Series{
		Name: "simulated", Legend: "simulated", Ink: chart.Plain, Marker: chart.Ring, Sparse: true,
		Stale:  s.stale(background.CriticalPart),
		Points: s.criticalPoints(func(c statics.Critical) float64 { return c.Simulated }),
	}
}

func (s *Scene) critical() chart.Plot {
	if s.Critical == nil {
		return waiting
	}
	p := chart.Plot{X: sliceAxis(s.Critical.Slice)}
	p.Title = "Critical rate against " + p.X.Name
	paper := []chart.Series{s.criticalLaw(papersLaw(s.Now.Setup.Damping))}
	if s.Critical.Slice.Parameter == setup.Damping {
		paper = []chart.Series{s.criticalLaw(overdamped), s.criticalLaw(underdamped)}
	}
	best, parts := s.bestCritical()
	simulated := s.criticalSimulated()
	p.Series = slices.Concat(paper, parts, []chart.Series{simulated})

	// A law far outside its range may leave the plot; the other two must not.
	lo := math.Inf(1)
	hi := 0.0
	right := 0.0
	for _, at := range slices.Concat(best.Points, simulated.Points) {
		if at.Y > 0 {
			lo = min(lo, at.Y)
			hi = max(hi, at.Y)
			right = max(right, at.X)
		}
	}
	var failed failures
	s.addCriticalFailures(&failed)
	if hi == 0 {
		p.Y = logAxis("rate", s.Window.Rates)
		if s.Critical.Complete && len(failed.at) == 0 {
			p = saying(p, "the order never reverses")
		}
	} else {
		p.Y = chart.Axis{Name: "rate", Min: halfDecade(lo/1.3, math.Floor), Max: halfDecade(hi*2, math.Ceil), Log: true}
		if s.Critical.Complete && len(failed.at) == 0 {
			p.X.Max = min(p.X.Max, max(halfDecade(right*1.2, math.Ceil), 10*p.X.Min))
		}
	}
	if hi > 0 {
		nameLines(&p, append(paper, best))
	}
	failed.mark(&p, s.stale(background.CriticalPart))
	value := s.Critical.Slice.Parameter.Get(s.Now.Setup)
	p.Series = slices.Insert(p.Series, 0, cursor(value, p.Y))
	p.Focus = xy(value, hi)
	return p
}
