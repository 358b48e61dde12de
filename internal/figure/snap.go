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
	hasData := s.addMeasured(&p)
	measured := p.Series
	p.Series = []chart.Series{cursor(s.Now.Setup.Rate, p.Y)}
	law := s.bestLaw()
	var laws []chart.Series
	for _, unit := range s.compared() {
		form := s.Statics.Forms[unit]
		if form == nil || s.units() > 2 { // among many curves, laws would only crowd
			continue
		}
		p.Series = append(p.Series, chart.Series{
			Name: "threshold " + unitName(unit), Ink: chart.Faint, Line: chart.Dotted,
			Points: []chart.Point{xy(p.X.Min, form.Delta), xy(p.X.Max, form.Delta)},
		})
		if races := len(s.Statics.Sequence.Order()) > 1; races || len(p.Labels) == 0 {
			text := "Δ_{c" + when(races, fmt.Sprint(unit+1)) + "}"
			p.Labels = append(p.Labels, chart.Label{At: xy(p.X.At(0.97), form.Delta), Text: text, Ink: chart.Muted})
		}
		name := string(theory.Laws()[law])
		predicted := chart.Series{Name: name + " " + unitName(unit), Legend: name + " law", Ink: chart.Muted, Line: chart.Dashed, Stale: s.lawsStale()}
		for i, delay := range s.Laws.Delay[law][unit] {
			predicted.Points = append(predicted.Points, xy(s.Laws.Rates[i], form.Delta+delay))
		}
		laws = append(laws, predicted)
	}
	p.Series = append(p.Series, laws...)
	if s.Ghost != nil && s.Ghost.Curve != nil {
		for unit := range s.Ghost.Curve.Statics.Units() {
			p.Series = append(p.Series, chart.Series{Name: "pinned " + unitName(unit), Ink: chart.Purple, Line: chart.Dotted, Points: snapPoints(s.Ghost.Curve, unit, criterion)})
		}
	}
	if s.Curve != nil {
		s.addCurve(&p)
	}
	if hasData { // a marker then means a measurement, and the cursor alone shows this release
		p.Series = append(p.Series, measured...)
		return p
	}
	for _, unit := range s.named() {
		here := chart.Series{Name: "this release " + unitName(unit), Legend: unitName(unit), Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Stale: s.stale(solver.RunPart)}
		if e := s.snapOf(s.Run, unit); e.Happened {
			here.Points = []chart.Point{xy(s.Run.Release.Rate, e.Delta)}
			p.Focus = here.Points[0]
		}
		p.Series = append(p.Series, here)
	}
	return p
}

func snapPoints(c *solver.Curve, unit int, criterion truss.Criterion) (points []chart.Point) {
	for _, release := range c.Points {
		at := chart.Gap
		if units := release.Result.Units; release.Err == nil && units[unit].By(criterion).Happened {
			at = xy(release.Rate, units[unit].By(criterion).Delta)
		}
		points = append(points, at)
	}
	return points
}

// addCurve adds the simulated snap points, their crossing and the pathway bands.
func (s *Scene) addCurve(p *chart.Plot) {
	criterion, stale := s.Now.Setup.Criterion, s.stale(solver.CurvePart)
	var curves []chart.Series
	for _, unit := range s.stacked() {
		curve := chart.Series{
			Name: "simulated " + unitName(unit), Ink: s.unitInk(unit), Line: chart.Solid,
			Points: snapPoints(s.Curve, unit, criterion), Stale: stale,
		}
		p.Series = append(p.Series, curve)
		if slices.Contains(s.named(), unit) {
			curve.Name = fmt.Sprint(unit + 1)
			curves = append(curves, curve)
		}
	}
	nameLines(p, curves)
	crossing, _ := s.Curve.Crossing(criterion)
	if rate := crossing.Rate; rate > p.X.Min && rate < p.X.Max {
		at := xy(rate, interpolate(curves[len(curves)-1].Points, rate))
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
	var bands banding
	for _, release := range s.Curve.Points {
		outcome := solver.OutcomeOf(release.Result, criterion)
		band := chart.Band{Text: s.outcomeName(outcome), Ink: s.outcomeInk(outcome), Stale: stale}
		if release.Err != nil {
			outcome, band.Text = noAnswer, noAnswer
		}
		bands.add(release.Rate, string(outcome), band)
	}
	p.Bands = bands.bands
}
