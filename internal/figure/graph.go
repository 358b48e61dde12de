package figure

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

var Graph = define(entry{
	name:    "graph",
	shows:   "the transition graph",
	details: "That of a rig goes both ways.",
	needs:   fewStates,
	instead: Route,
	views:   []seat{{view: setup.Branches, column: 3, when: not(papersPair.or(loneUnit))}},
	forms:   []form{{reads: background.GraphPart, draw: one((*Scene).graph)}},
})

// graph draws the states in rows by the number of units that are down, with an arrow for each transition.
func (s *Scene) graph() chart.Plot {
	n := s.units()
	p := chart.Plot{
		Title: "States: " + s.words().Letters, Bare: true,
		X: chart.Axis{Min: 0, Max: 1}, Y: chart.Axis{Min: -0.15 - float64(n), Max: 0.15},
	}
	places := s.graphPlaces()
	route := []truss.Signs{truss.Signs(strings.Repeat("u", n))}
	slow := statics.Route(s.Graph.Edges, n)
	others := chart.Series{Name: "transition", Legend: "from other states", Ink: chart.Muted, Line: chart.Arrow}
	taken := chart.Series{Name: "route", Legend: "slow release", Ink: chart.Yellow, Line: chart.Arrow}
	ways := directed(chart.Series{Name: "transition", Line: chart.Arrow})
	for _, e := range s.Graph.Edges {
		series := &others
		arrow := arrowBetween(places[e.From], places[e.To])
		returns := func(back bifurcation.Switch) bool { return back.From == e.To && back.To == e.From }
		if slices.ContainsFunc(s.Graph.Edges, returns) {
			const apart = 0.035 // the two ways run side by side
			shift := apart * float64(cmp.Compare(e.To, e.From))
			arrow[0].X += shift
			arrow[1].X += shift
		}
		if slices.Contains(slow, e) {
			series = &taken
			route = append(route, e.To)
		}
		if s.Graph.BothWays {
			series = ways[e.Direction]
		}
		series.Points = append(series.Points, arrow...)
	}
	p.Series = []chart.Series{others, taken, *ways[bifurcation.Falling], *ways[bifurcation.Rising]}
	if len(places) == 0 {
		return saying(p, "nothing snaps")
	}
	var rest []chart.Label // come last, so that they are the ones left out of a small plot
	for _, state := range sortedKeys(places) {
		label := chart.Label{At: places[state], Text: string(state), Ink: chart.Muted}
		if name := StateName(state); n == 2 {
			label.Text = name + ": " + label.Text
		}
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

// arrowBetween returns an arrow that stops short of two states' names, so that the heads of several stay apart.
func arrowBetween(from, to chart.Point) []chart.Point {
	const clearance = 0.25 // of a row
	share := clearance / max(math.Abs(to.Y-from.Y), 1)
	along := func(x float64) chart.Point { return xy(from.X+x*(to.X-from.X), from.Y+x*(to.Y-from.Y)) }
	return []chart.Point{along(share), along(1 - share), chart.Gap}
}

// graphPlaces spreads the states of each row evenly, in the order of their names.
func (s *Scene) graphPlaces() map[truss.Signs]chart.Point {
	places := map[truss.Signs]chart.Point{}
	for _, e := range s.Graph.Edges {
		places[e.From] = chart.Point{}
		places[e.To] = chart.Point{}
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
