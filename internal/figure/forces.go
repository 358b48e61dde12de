package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

// forcePoints draw a force curve, kinks included, to a fraction of a dot.
const forcePoints = 160

// forces lets each unit ride on its own force curve: in a stack of plots for a few, and in one for more.
func (s *Scene) forces() (plots []chart.Plot) {
	run := s.played()
	if run == nil {
		return []chart.Plot{waiting}
	}
	part := background.PlayedPart(s.Now.Setup)
	x := s.sharedAxis(func(unit int) background.Frame { return s.swing(part, unit) })
	now := s.now(run)
	if s.units() > mostHistories {
		return []chart.Plot{s.ride("Units on their curves", x, now, s.stacked())}
	}
	for unit := range s.units() {
		state := s.worded("up", "not snapped")
		if s.height(unit, now.Y[unit]) < 0 {
			state = s.worded("down", "snapped")
		}
		plots = append(plots, s.ride(fmt.Sprintf("Unit %d: %s", unit+1, state), x, now, []int{unit}))
	}
	return plots
}

// ride draws some units as markers on their curves. Of many, only the chosen one has its curve drawn.
func (s *Scene) ride(title string, x chart.Axis, now background.Sample, units []int) chart.Plot {
	p := chart.Plot{Title: title, X: x, Y: chart.Axis{Name: "force", Min: math.Inf(1), Max: math.Inf(-1)}}
	p.Series = []chart.Series{{Guide: true, Ink: chart.Faint, Line: chart.Dotted, Points: rule(x, 0)}}
	var riders []chart.Series
	for _, unit := range units {
		law := s.rig().Units[unit].Law
		if slices.Contains(s.named(), unit) {
			s.addForceCurve(&p, unit, now.Delta)
		}
		at := xy(now.Y[unit], law.Derivatives(now.Y[unit], now.Delta).Y)
		rider := chart.Series{
			Name: unitName(unit) + " now", Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Points: []chart.Point{at},
			Stale: s.playedStale(),
		}
		if len(units) == 1 {
			rider.Ink = chart.Yellow
			rider.Marker = chart.Diamond
			rider.Legend = "now"
		} else if slices.Contains(s.named(), unit) {
			rider.Legend = unitName(unit)
		}
		if len(units) == 1 || unit == s.chosen() {
			p.Focus = at
		}
		riders = append(riders, rider)
	}
	p.Y = withMargins(p.Y)
	for _, rider := range riders {
		p.Y = holdingInSteps(p.Y, rider.Points[0].Y)
	}
	p.Series = append(p.Series, riders...)
	return p
}

// addForceCurve dashes the part where the force falls. The plot's Y comes to hold the peak and the valley, and
// half as much again beyond each, but not the steep ends.
func (s *Scene) addForceCurve(p *chart.Plot, unit int, delta float64) {
	law := s.rig().Units[unit].Law
	curve := newRanged(chart.Series{
		Name: unitName(unit), Ink: s.unitInk(unit), Line: chart.Solid, Stale: s.stale(background.StaticsPart),
	})
	curve.past.Name = unitName(unit) + " falling"
	whole := background.Frame{Low: math.Inf(1), High: math.Inf(-1)}
	falling := whole
	for i := range forcePoints + 1 {
		y := p.X.At(float64(i) / forcePoints)
		d := law.Derivatives(y, delta)
		if math.IsNaN(d.Y) || math.IsInf(d.Y, 0) {
			curve.add(chart.Gap, true)
			continue
		}
		curve.add(xy(y, d.Y), d.YY >= 0)
		whole = background.Frame{Low: min(whole.Low, d.Y), High: max(whole.High, d.Y)}
		if d.YY < 0 {
			falling = background.Frame{Low: min(falling.Low, d.Y), High: max(falling.High, d.Y)}
		}
	}
	// A law that changes with Δ would make such a frame shrink to nothing at its fold.
	if steady := law.Reaction(p.X.At(0.3), delta) == 0; steady && falling.Width() > 0 {
		whole.Low = max(whole.Low, falling.Low-falling.Width()/2)
		whole.High = min(whole.High, falling.High+falling.Width()/2)
	}
	p.Y.Min = min(p.Y.Min, whole.Low)
	p.Y.Max = max(p.Y.Max, whole.High)
	if data, measured := DataOf(law); measured {
		p.Series = append(p.Series, data)
	}
	p.Series = append(p.Series, curve.series()...)
}
