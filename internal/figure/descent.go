package figure

import (
	"fmt"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/truss"
)

// descent draws the energy above that of all units at rest below. Each snap is a step down.
func (s *Scene) descent() chart.Plot {
	d, run := s.Descent, s.played()
	if d == nil || run == nil {
		return waiting
	}
	stale := s.stale(background.DescentPart)
	p := chart.Plot{Title: "Energy still to be given up", X: s.actionAxis()}
	if s.Now.Setup.HasDrive() {
		p.X = s.playedAxis()
	}
	slow := chart.Series{Name: "quasi-static", Legend: "very slow", Ink: chart.Muted, Line: chart.Dotted, Stale: stale}
	for _, at := range d.Route {
		slow.Points = append(slow.Points, xy(at[0], at[1]))
	}
	slow.Points = append(slow.Points, xy(truss.DeltaEnd, 0))
	top := max(interpolate(slow.Points, max(p.X.Min, slow.Points[0].X)), 1e-12)
	p.Y = chart.Axis{Name: "E", Min: -0.04 * top, Max: 1.15 * top}
	p.Series = []chart.Series{slow}
	if stale || s.playedStale() { // the energies of one structure say nothing of another's path
		return p
	}

	energyOf := func(sample background.Sample) chart.Point { return xy(sample.Delta, d.Above(sample)) }
	path := chart.Series{Name: "path", Legend: "this run", Ink: chart.Plain, Line: chart.Solid}
	// A few hundred points draw it, and each costs an energy of every unit.
	for i := 0; i < len(run.Samples); i += 1 + len(run.Samples)*s.units()/4000 {
		path.Points = append(path.Points, energyOf(run.Samples[i]))
	}
	p.Focus = energyOf(s.now(run))
	p.Series = append(p.Series, path)
	for _, unit := range s.named() {
		if e := s.snapOf(run, unit); e.Happened {
			p.Series = append(p.Series, chart.Series{
				Name: "snap " + unitName(unit), Legend: fmt.Sprint(unit + 1), Ink: s.unitInk(unit), Marker: s.unitMarker(unit),
				Points: []chart.Point{energyOf(run.At(run.Reaching(e.Delta)))},
			})
		}
	}
	p.Series = append(p.Series, chart.Series{
		Name: "state", Ink: chart.Yellow, Marker: chart.Diamond, Points: []chart.Point{p.Focus},
	})
	return p
}

// well draws the chosen unit's energy against its height, with the other units where they are.
func (s *Scene) well() chart.Plot {
	run := s.played()
	if run == nil {
		return waiting
	}
	const points = 120
	unit, now, stale := s.chosen(), s.now(run), s.playedStale()
	own := run.Release.Unit(unit)
	springs := slices.DeleteFunc(run.Release.Springs(), func(l truss.Spring) bool {
		return !slices.Contains(l.Between[:], unit)
	})
	energy := func(y float64) float64 {
		e := own.Energy(y, now.Delta)
		for _, l := range springs {
			stretch := y - now.Y[l.Between[0]+l.Between[1]-unit]
			e += run.Release.K12 * l.Weight * stretch * stretch / 2
		}
		return e
	}
	reach := 1.15 * max(s.Window.Frames[unit].High, now.Y[unit], -now.Y[unit])
	p := chart.Plot{
		Title: fmt.Sprintf("Energy of %s at Δ = %.4f", unitName(unit), now.Delta),
		X:     chart.Axis{Name: heightName(unit), Min: -reach, Max: reach},
	}
	curve := chart.Series{Name: "energy", Ink: s.unitInk(unit), Line: chart.Solid, Stale: stale}
	lowest := energy(0)
	for i := range points + 1 {
		y := p.X.At(float64(i) / points)
		curve.Points, lowest = append(curve.Points, xy(y, energy(y))), min(lowest, energy(y))
	}
	for i := range curve.Points {
		curve.Points[i].Y -= lowest
	}
	p.Focus = xy(now.Y[unit], energy(now.Y[unit])-lowest)
	// Frame the hump and the upper well, not the steep sides.
	top := 1.6 * max(p.Focus.Y, energy(0)-lowest, energy(0.6*reach)-lowest, 1e-12)
	p.Y = chart.Axis{Name: "E", Min: -0.08 * top, Max: top}
	p.Series = []chart.Series{curve, {
		Name: "state", Legend: unitName(unit) + ", the others held", Ink: chart.Yellow, Marker: chart.Diamond,
		Points: []chart.Point{p.Focus}, Stale: stale,
	}}
	return p
}
