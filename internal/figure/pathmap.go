package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/truss"
)

var pathways = []truss.Pathway{truss.ABD, truss.AD, truss.ACD}

func sliceAxis(s solver.Slice) chart.Axis {
	if s.Parameter == setup.K12 {
		return logAxis("K_{12}", s.Span)
	}
	return logAxis("damping Υ", s.Span)
}

// here returns the sliders' position, held inside the plot.
func (s *Scene) here(p *chart.Plot, slice solver.Slice) chart.Series {
	hold := func(value float64, a chart.Axis) float64 { return min(max(value, a.Min), a.Max) }
	value, legend := slice.Parameter.Get(s.Now.Setup), "here"
	if p.Focus = xy(hold(value, p.X), hold(s.Now.Setup.Rate, p.Y)); math.Abs(p.Focus.X-value) > 1e-9*p.Focus.X {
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
	if !m.Complete {
		p.Title += fmt.Sprintf(", %d%%", m.Percent())
	}
	p.Field = &chart.Field{X: p.X, Y: p.Y, Columns: solver.MapColumns, Rows: solver.MapRows, Stale: s.stale(solver.MapPart)}
	p.Field.Cells = make([]uint8, solver.MapColumns*solver.MapRows)
	for k, pathway := range pathways {
		class := chart.Class{Name: Arrows(pathway), Ink: PathwayInk(pathway), Pattern: rune("b.c"[k])}
		p.Field.Classes = append(p.Field.Classes, class)
	}
	var failed failures
	for i := range p.Field.Cells {
		pathway, err := m.At(i/solver.MapRows, i%solver.MapRows)
		p.Field.Cells[i] = uint8(1 + slices.Index(pathways, pathway))
		if err != nil {
			p.Field.Cells[i] = uint8(1 + len(pathways))
			failed.note(err)
		}
	}
	if len(failed.causes) > 0 {
		p.Field.Classes = append(p.Field.Classes, chart.Class{Name: noAnswer, Ink: chart.Yellow, Pattern: 'x'})
	}
	for k, class := range p.Field.Classes {
		if at, ok := heart(p.Field, uint8(1+k)); ok {
			p.Labels = append(p.Labels, chart.Label{At: at, Text: class.Name, Ink: class.Ink, Stale: p.Field.Stale})
		}
	}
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
	p.Series = append(p.Series, s.here(&p, m.Slice))
	return p
}

// heart returns the point deepest inside a class's region, if that has room for a name.
func heart(f *chart.Field, class uint8) (at chart.Point, ok bool) {
	const stride, stretch = 2, 2 // a name is wider than it is tall
	inside := func(x, y int) bool {
		return x >= 0 && x < f.Columns && y >= 0 && y < f.Rows && f.Cells[x*f.Rows+y] == class
	}
	deepest := 1
	for x := 0; x < f.Columns; x += stride {
		for y := 0; y < f.Rows; y += stride {
			depth := 0
			for inside(x-stretch*depth, y) && inside(x+stretch*depth, y) && inside(x, y-depth) && inside(x, y+depth) {
				depth++
			}
			if depth > deepest {
				deepest, ok = depth, true
				at = xy(f.X.At((float64(x)+0.5)/float64(f.Columns)), f.Y.At((float64(y)+0.5)/float64(f.Rows)))
			}
		}
	}
	return at, ok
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
