package figure

import (
	"maps"
	"slices"
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/truss"
)

// graph draws the states in rows by the number of units that are down, with an arrow for each transition.
func (s *Scene) graph() chart.Plot {
	if s.Graph == nil {
		return waiting
	}
	const clearance = 0.25 // of a row, between a state's name and its arrows
	n, stale := s.units(), s.stale(background.GraphPart)
	p := chart.Plot{
		Title: "States: u is up, d is down", Bare: true,
		X: chart.Axis{Min: 0, Max: 1}, Y: chart.Axis{Min: -0.15 - float64(n), Max: 0.15},
	}
	places := s.graphPlaces()
	route := []truss.Signs{truss.Signs(strings.Repeat("u", n))}
	for _, c := range s.Statics.Sequence.Changes {
		route = append(route, c.After(route[len(route)-1]))
	}
	others := chart.Series{Name: "transition", Ink: chart.Faint, Line: chart.Solid, Stale: stale}
	taken := chart.Series{Name: "route", Legend: "slow release", Ink: chart.Yellow, Line: chart.Arrow, Stale: stale}
	for _, e := range s.Graph.Edges {
		series := &others
		if at := slices.Index(route, e.From); at >= 0 && slices.Contains(route[at:], e.To) {
			series = &taken
		} else {
			others.Legend = "from other states"
		}
		from, to := places[e.From], places[e.To]
		lift := clearance
		if to.Y > from.Y {
			lift = -clearance
		}
		series.Points = append(series.Points, xy(from.X, from.Y-lift), xy(to.X, to.Y+lift), chart.Gap)
	}
	p.Series = []chart.Series{others, taken}
	var rest []chart.Label // come last, so that they are the ones left out of a small plot
	for _, state := range sortedKeys(places) {
		label := chart.Label{At: places[state], Text: string(state), Ink: chart.Muted, Stale: stale}
		if slices.Contains(route, state) {
			label.Ink = taken.Ink
			p.Labels = append(p.Labels, label)
		} else {
			rest = append(rest, label)
		}
	}
	p.Labels = append(p.Labels, rest...)
	return p
}

// graphPlaces spreads the states of each row evenly, in the order of their names.
func (s *Scene) graphPlaces() map[truss.Signs]chart.Point {
	places := map[truss.Signs]chart.Point{}
	for _, e := range s.Graph.Edges {
		places[e.From], places[e.To] = chart.Point{}, chart.Point{}
	}
	rows := make([][]truss.Signs, s.units()+1)
	for _, state := range sortedKeys(places) {
		down := strings.Count(string(state), "d")
		rows[down] = append(rows[down], state)
	}
	for down, row := range rows {
		for i, state := range row {
			places[state] = xy((float64(i)+0.5)/float64(len(row)), -float64(down))
		}
	}
	return places
}

func sortedKeys(places map[truss.Signs]chart.Point) []truss.Signs {
	return slices.Sorted(maps.Keys(places))
}
