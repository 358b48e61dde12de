package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
	"snapscope/truss"
)

// The index of each law in the solver's arrays, which follow [theory.Laws].
const (
	underdamped = iota
	overdamped
	uniform
)

var lawStyles = [3]struct {
	line chart.Line
	ink  chart.Ink
}{underdamped: {chart.Dashed, chart.Purple}, overdamped: {chart.Dotted, chart.Plain}, uniform: {chart.Solid, chart.Green}}

func lawSeries(law int, stale bool) chart.Series {
	name := string(theory.Laws()[law])
	return chart.Series{Name: name, Legend: name, Ink: lawStyles[law].ink, Line: lawStyles[law].line, Stale: stale}
}

func (s *Scene) lawsStale() bool {
	was, now := s.Laws.Setup, s.Now.Setup
	was.Rate, was.Preset = now.Rate, now.Preset
	return was != now
}

// bestLaw returns the law that suits the whole window: under heavy damping the
// uniform law predicts the zero crossing, and only the paper's fit the minimum.
func (s *Scene) bestLaw() int {
	laws, form := s.Laws, s.Statics.Forms[0]
	if form != nil && laws.Setup.Criterion == truss.Min && form.Applies(theory.Overdamped, laws.Setup.Damping, s.Window.Rates.At(0.5)) {
		return overdamped
	}
	return uniform
}

func (s *Scene) snap() chart.Plot {
	w, criterion := s.Window, s.Now.Setup.Criterion
	p := chart.Plot{
		Title: "Δ_{snap} against release rate",
		X:     logAxis("rate", w.Rates),
		Y:     s.holdingSnaps(chart.Axis{Name: "Δ_{snap}", Min: w.DeltaFrom, Max: w.DeltaTo}),
		Focus: xy(s.Now.Setup.Rate, w.DeltaFrom+w.Gap),
	}
	p.Series = append(p.Series, cursor(s.Now.Setup.Rate, p.Y))
	law := s.bestLaw()
	var laws []chart.Series
	for unit, form := range s.Statics.Forms {
		if form == nil {
			continue
		}
		p.Series = append(p.Series, chart.Series{
			Name: "threshold " + unitNames[unit], Ink: chart.Faint, Line: chart.Dotted,
			Points: []chart.Point{xy(p.X.Min, form.Delta), xy(p.X.Max, form.Delta)},
		})
		if _, races := s.Statics.Diagram.Race(); races || len(p.Labels) == 0 {
			p.Labels = append(p.Labels, chart.Label{At: xy(p.X.At(0.97), form.Delta), Text: "Δ_{c" + when(races, fmt.Sprint(unit+1)) + "}", Ink: chart.Muted})
		}
		name := string(theory.Laws()[law])
		predicted := chart.Series{Name: name + " " + unitNames[unit], Legend: name + " law", Ink: chart.Muted, Line: chart.Dashed, Stale: s.lawsStale()}
		for i, delay := range s.Laws.Delay[law][unit] {
			predicted.Points = append(predicted.Points, xy(s.Laws.Rates[i], form.Delta+delay))
		}
		laws = append(laws, predicted)
	}
	p.Series = append(p.Series, laws...)
	if s.Ghost != nil && s.Ghost.Curve != nil {
		for unit := range 2 {
			p.Series = append(p.Series, chart.Series{Name: "pinned " + unitNames[unit], Ink: chart.Purple, Line: chart.Dotted, Points: snapPoints(s.Ghost.Curve, unit, criterion)})
		}
	}
	if s.Curve != nil {
		s.addCurve(&p)
	}
	for unit := 1; unit >= 0; unit-- {
		here := chart.Series{Name: "this release " + unitNames[unit], Legend: unitNames[unit], Ink: UnitInks[unit], Marker: UnitMarkers[unit], Stale: s.stale(solver.RunPart)}
		if s.Run != nil {
			if e := s.Run.Result.Units[unit].By(criterion); e.Happened {
				here.Points = []chart.Point{xy(s.Run.Release.Rate, e.Delta)}
				p.Focus = here.Points[0]
			}
		}
		p.Series = append(p.Series, here)
	}
	return p
}

func snapPoints(c *solver.Curve, unit int, criterion truss.Criterion) (points []chart.Point) {
	for _, release := range c.Points {
		at := chart.Gap
		if e := release.Result.Units[unit].By(criterion); e.Happened {
			at = xy(release.Rate, e.Delta)
		}
		points = append(points, at)
	}
	return points
}

// addCurve adds the simulated snap points, their crossing and the pathway bands.
func (s *Scene) addCurve(p *chart.Plot) {
	criterion, stale := s.Now.Setup.Criterion, s.stale(solver.CurvePart)
	for unit := 1; unit >= 0; unit-- {
		p.Series = append(p.Series, chart.Series{
			Name: "simulated " + unitNames[unit], Ink: UnitInks[unit], Line: chart.Solid, Points: snapPoints(s.Curve, unit, criterion), Stale: stale,
		})
	}
	curves := slices.Clone(p.Series[len(p.Series)-2:])
	curves[0].Name, curves[1].Name = "2", "1"
	nameLines(p, curves)
	crossing, _ := s.Curve.Crossing(criterion)
	if rate := crossing.Rate; rate > p.X.Min && rate < p.X.Max {
		at := xy(rate, interpolate(curves[1].Points, rate))
		p.Series = append(p.Series, chart.Series{
			Name: "critical rate", Ink: chart.Plain, Marker: chart.Cross, Points: []chart.Point{at}, Stale: stale,
		})
		at = xy(rate/math.Pow(p.X.Max/p.X.Min, 0.14), at.Y+0.08*(p.Y.Max-p.Y.Min))
		text := "critical " + setup.ShortRate(rate)
		p.Labels = append(p.Labels, chart.Label{At: at, Beside: true, Text: text, Ink: chart.Muted, Stale: stale})
	}
	if crossing.Err != nil {
		p.Notes = append(p.Notes, "critical rate unknown: "+Cause(crossing.Err))
	}
	s.markCurveFailures(p, 1)
	for i, release := range s.Curve.Points {
		text, from := Arrows(release.Result.Pathway), release.Rate
		if release.Err != nil {
			text = noAnswer
		}
		if i > 0 {
			from = math.Sqrt(from * s.Curve.Points[i-1].Rate)
			p.Bands[len(p.Bands)-1].To = from
		}
		if i == 0 || text != p.Bands[len(p.Bands)-1].Text {
			p.Bands = append(p.Bands, chart.Band{From: from, Text: text, Ink: PathwayInk(release.Result.Pathway), Stale: stale})
		}
		p.Bands[len(p.Bands)-1].To = release.Rate
	}
}
