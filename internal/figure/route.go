package figure

import (
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

var Route = define(entry{
	name:  "route",
	shows: "where each unit snaps if Δ moves very slowly",
	views: []seat{{view: setup.Branches, column: 4, when: not(fewStates.met)}},
	forms: []form{{reads: background.StaticsPart, draw: one((*Scene).route)}},
})

// spanning returns an axis of Δ from one separation to another, with margins.
func (s *Scene) spanning(name string, lo, hi float64) chart.Axis {
	const leastShare = 0.03
	free := 0.15 * max(hi-lo, leastShare*s.span())
	return s.axis(measure.Control, name, lo-free, hi+free)
}

// route marks the separation at which each unit goes down quasi-statically, and joins those that go together.
func (s *Scene) route() chart.Plot {
	sequence := s.Statics.Sequence
	order := sequence.Order()
	if s.Statics.Unresolved != nil {
		return saying(chart.Plot{X: s.deltaAxis(), Y: s.unitAxis()}, noAnswer+":", Cause(s.Statics.Unresolved))
	}
	if order == nil {
		return saying(chart.Plot{X: s.deltaAxis(), Y: s.unitAxis()}, "some unit never snaps")
	}
	at := func(unit int) chart.Point {
		c, _ := sequence.Snap(unit)
		return xy(c.Delta, float64(unit+1))
	}
	p := chart.Plot{
		Title: s.words().Slowly + ": " + ShortOrder(order.String(), labelledOrder), Y: s.unitAxis(),
		X: s.spanning("Δ", at(order[0][0]).X, at(order[len(order)-1][0]).X), Focus: at(s.chosen()),
	}
	up := chart.Series{Name: "up", Legend: s.words().Still, Ink: chart.Faint, Line: chart.Solid}
	together := chart.Series{Name: "avalanche", Ink: chart.Plain, Line: chart.Solid}
	for _, group := range order {
		for _, unit := range group {
			up.Points = append(up.Points, xy(p.X.Min, at(unit).Y), at(unit), chart.Gap)
		}
		if len(group) > 1 {
			together.Legend = "together"
			together.Points = append(together.Points, at(group[0]), at(group[len(group)-1]), chart.Gap)
		}
	}
	p.Series = []chart.Series{up, together}
	for _, unit := range s.stacked() {
		marker := s.unitMarks(unit, unitName(unit), at(unit))
		if c, _ := sequence.Snap(unit); !c.Fold {
			marker.Marker = chart.Ring
			marker.Legend = "dragged, no fold"
		}
		p.Series = append(p.Series, marker)
	}
	return p
}
