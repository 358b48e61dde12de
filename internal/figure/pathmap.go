package figure

import (
	"math"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/theory"
)

var Map = define(entry{
	name:  "map",
	shows: "the pathway or the order over K12 and the rate",
	details: "For one arch that is not guided it shows where the snap is lopsided, and for any other lone unit " +
		"whether inertia or damping delays it.",
	views: []seat{{view: setup.Map, column: 1}},
	forms: []form{
		{when: swaying, reads: background.MapPart, draw: one((*Scene).swayMap)},
		{when: loneUnit, reads: background.StaticsPart, draw: one((*Scene).delayMap)},
		{
			when:   upTo(mostColoured),
			reads:  background.MapPart,
			layers: background.CriticalPart,
			draw:   one((*Scene).pathwayMap),
		},
		{reads: background.MapPart, layers: background.RunPart, draw: one((*Scene).pathwayMap)},
	},
})

func (s *Scene) sliceAxis(slice background.Slice) chart.Axis {
	if slice.Parameter == setup.K12 {
		return s.spanOfCouplings(slice.Span)
	}
	return s.logAxis(measure.Damping, "damping", slice.Span.From(), slice.Span.To())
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
		Guide: true, Current: true, Legend: legend, Ink: chart.Yellow, Marker: chart.Diamond,
		Points: []chart.Point{p.Focus},
	}
}

func (s *Scene) pathwayMap() chart.Plot {
	m := s.Map
	p := chart.Plot{X: s.sliceAxis(m.Slice), Y: s.spanOfRates(m.Rates)}
	p.Title = capitalised(s.releases().noun) + " over " + p.X.Name + " and rate"
	failed := regions(&p, &m.Raster, s.outcomeClass)
	s.layer(&p, background.CriticalPart, func() {
		if s.Critical.Slice.Parameter != m.Parameter {
			return
		}
		simulated := s.criticalSimulated()
		simulated.Legend = "critical rate"
		simulated.Line = chart.Solid
		simulated.Marker = 0
		p.Series = []chart.Series{simulated}
		s.addCriticalFailures(&failed)
	})
	failed.mark(&p)
	p.Series = append(p.Series, here(&p, m.Parameter.Get(s.Now.Setup), s.Now.Setup.Rate))
	return p
}

// delayMap stands in for the map of a lone unit, which has no order: it shows which term delays the snap.
func (s *Scene) delayMap() chart.Plot {
	const columns, rows = 96, 48
	damping := setup.Damping.In(s.Now.Setup).Slider
	p := chart.Plot{
		Title: "What delays the snap", Y: s.spanOfRates(s.Window.Rates),
		X: s.logAxis(measure.Damping, "damping", damping.From, damping.To),
	}
	form, plain := s.Statics.Exact.Form(0)
	if !plain {
		return saying(p, "no law of delay:", s.whyLawless(0))
	}
	const inertia, both, drag = 1, 2, 3
	f := &chart.Field{X: p.X, Y: p.Y, Columns: columns, Rows: rows, Grain: 1}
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
		// Only the sizes of the two terms count here, and not whether the delay is short enough for a law.
		switch felt := form.Damping(damping); {
		case form.NormalForm.Applies(theory.Underdamped, felt, rate):
			class = inertia
		case form.NormalForm.Applies(theory.Overdamped, felt, rate):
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
	series := lawSeries(law)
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
	line := newRanged(lawSeries(matched))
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
		Points: s.criticalPoints(func(c statics.Critical) float64 { return c.Simulated }),
	}
}

var Critical = define(entry{
	name:    "critical",
	shows:   "the critical rate against K12",
	needs:   twoUnits,
	instead: Map,
	views:   []seat{{view: setup.Map, column: 2}},
	forms:   []form{{reads: background.CriticalPart, draw: one((*Scene).critical)}},
})

func (s *Scene) critical() chart.Plot {
	p := chart.Plot{X: s.sliceAxis(s.Critical.Slice)}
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
		p.Y = s.spanOfRates(s.Window.Rates)
		if s.Critical.Complete && len(failed.at) == 0 {
			p = saying(p, "the order never reverses")
		}
	} else {
		p.Y = s.logAxis(measure.Rate, "rate", halfDecade(lo/1.3, math.Floor), halfDecade(hi*2, math.Ceil))
		if s.Critical.Complete && len(failed.at) == 0 {
			p.X.Max = min(p.X.Max, max(halfDecade(right*1.2, math.Ceil), 10*p.X.Min))
		}
	}
	if hi > 0 {
		nameLines(&p, append(paper, best))
	}
	failed.mark(&p)
	value := s.Critical.Slice.Parameter.Get(s.Now.Setup)
	p.Series = slices.Insert(p.Series, 0, cursor(value, p.Y))
	p.Focus = xy(value, hi)
	return p
}
