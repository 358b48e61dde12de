package figure

import (
	"fmt"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/truss"
)

const (
	// mostFarSprings between units that are not neighbours can be told apart.
	mostFarSprings = 30
	// wallShare of a unit's place stands for Δ = 1.
	wallShare = 0.42
)

// row draws an assembly as its units side by side, each between its own walls.
func (s *Scene) row(run *background.Run) chart.Plot {
	now, stale := s.now(run), s.playedStale()
	height := 0.0
	for _, frame := range s.Window.Frames {
		height = max(height, frame.High)
	}
	height = max(height, slices.Max(now.Y), -slices.Min(now.Y))
	p := chart.Plot{
		Title: fmt.Sprintf("At Δ = %.4f: %s", now.Delta, StateName(truss.SignsOf(now.Y))),
		X:     s.unitAxis(), Y: chart.Axis{Name: "Y", Min: -1.05 * height, Max: 1.05 * height},
	}
	mass := func(unit int) chart.Point { return xy(float64(unit+1), now.Y[unit]) }
	p.Focus = mass(s.chosen())
	p.Series = append([]chart.Series{{Guide: true, Ink: chart.Faint, Line: chart.Dotted, Points: rule(p.X, 0)}},
		s.couplings(run, mass)...)

	walls := chart.Series{Name: "wall", Ink: chart.Muted, Line: chart.Solid}
	for _, unit := range s.stacked() {
		struts := chart.Series{Name: unitName(unit) + " springs", Ink: s.unitInk(unit), Line: chart.Solid, Stale: stale}
		at := mass(unit)
		left, right := xy(at.X-wallShare*now.Delta, 0), xy(at.X+wallShare*now.Delta, 0)
		struts.Points = []chart.Point{left, at, right}
		marker := chart.Series{
			Name: unitName(unit) + " mass", Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Points: []chart.Point{at},
			Stale: stale,
		}
		if s.units() > fewUnits {
			struts.Ink, struts.Points = chart.Faint, []chart.Point{xy(at.X, 0), at} // seen from the side, for lack of room
			marker.Legend = when(unit == s.chosen(), unitName(unit))
			p.Series = slices.Insert(p.Series, 1, struts)
		} else {
			p.Series = append(p.Series, struts)
			for _, x := range []float64{left.X, right.X} {
				walls.Points = append(walls.Points, xy(x, -height/8), xy(x, height/8), chart.Gap)
			}
		}
		p.Series = append(p.Series, marker)
	}
	p.Series = append(p.Series, walls)
	return p
}

// couplings returns the springs between neighbours, and those between other units if they are few.
func (s *Scene) couplings(run *background.Run, mass func(unit int) chart.Point) []chart.Series {
	near := chart.Series{Name: "coupling spring", Ink: chart.Plain, Line: chart.Solid, Stale: s.playedStale()}
	far := chart.Series{Name: "far spring", Ink: chart.Muted, Line: chart.Dotted, Stale: near.Stale}
	for _, link := range run.Release.Springs() {
		i, j := link.Between[0], link.Between[1]
		switch from, to := mass(i), mass(j); {
		case run.Release.K12*link.Weight == 0:
		case i-j != 1 && j-i != 1:
			far.Legend, far.Points = "longer springs", append(far.Points, from, to, chart.Gap)
		default:
			near.Legend, near.Points = "K_{12} springs", append(near.Points, from, to, chart.Gap)
		}
	}
	if len(far.Points) > 3*mostFarSprings {
		return []chart.Series{near}
	}
	return []chart.Series{far, near}
}
