package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

// spanning returns an axis of Δ from one separation to another, with margins.
func (s *Scene) spanning(name string, lo, hi float64) chart.Axis {
	const leastShare = 0.03
	free := 0.15 * max(hi-lo, leastShare*s.span())
	return chart.Axis{Name: name, Min: lo - free, Max: hi + free}
}

// route marks the separation at which each unit goes down quasi-statically, and joins those that go together.
func (s *Scene) route() chart.Plot {
	sequence := s.Statics.Sequence
	stale := s.stale(background.StaticsPart)
	order := sequence.Order()
	if order == nil {
		return saying(chart.Plot{X: s.deltaAxis(), Y: s.unitAxis()}, "some unit never snaps")
	}
	at := func(unit int) chart.Point {
		c, _ := sequence.Snap(unit)
		return xy(c.Delta, float64(unit+1))
	}
	p := chart.Plot{
		Title: s.worded("Very slow release: ", "Very slowly: ") + ShortOrder(order.String(), labelledOrder), Y: s.unitAxis(),
		X: s.spanning("Δ", at(order[0][0]).X, at(order[len(order)-1][0]).X), Focus: at(s.chosen()),
	}
	up := chart.Series{
		Name: "up", Legend: s.worded("still up", "not yet"), Ink: chart.Faint, Line: chart.Solid, Stale: stale,
	}
	together := chart.Series{Name: "avalanche", Ink: chart.Plain, Line: chart.Solid, Stale: stale}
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
		marker := chart.Series{
			Name: unitName(unit), Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Points: []chart.Point{at(unit)},
			Stale: stale,
		}
		if c, _ := sequence.Snap(unit); !c.Fold {
			marker.Marker = chart.Ring
			marker.Legend = "dragged, no fold"
		}
		p.Series = append(p.Series, marker)
	}
	return p
}

// unitThresholds draws the separation at which each unit goes down quasi-statically, against K12.
func (s *Scene) unitThresholds() chart.Plot {
	all := s.Sequences
	if all == nil {
		return waiting
	}
	stale := s.stale(background.SequencesPart)
	p := chart.Plot{Title: "Thresholds against coupling", X: logAxis("K_{12}", all.Span)}
	lines := make([]chart.Series, s.units())
	var failed failures
	var bands banding
	lo, hi := math.Inf(1), math.Inf(-1)
	for i, cell := range all.Cells {
		k12 := all.K12[i]
		failed.add(k12, cell.Err)
		if !cell.Done || cell.Err != nil {
			continue
		}
		order := cell.Value.Order
		bands.add(k12, order, chart.Band{Text: ShortOrder(order, labelledOrder), Ink: OrderInk(order), Stale: stale})
		for unit := range lines {
			delta := cell.Value.Deltas[unit]
			lines[unit].Points = append(lines[unit].Points, xy(k12, delta))
			if !math.IsNaN(delta) {
				lo = min(lo, delta)
				hi = max(hi, delta)
			}
		}
	}
	if lo > hi {
		lo, hi = s.Window.DeltaFrom, s.Window.DeltaTo
	}
	bands.mergeAlike()
	p.Y = s.spanning("Δ_{c}", lo, hi)
	p.Bands = bands.bands
	p.Focus = xy(s.Now.Setup.K12, p.Y.At(0.5))
	p.Series = []chart.Series{cursor(s.Now.Setup.K12, p.Y)}
	var named []chart.Series
	for _, unit := range s.stacked() {
		line := chart.Series{
			Name: unitName(unit), Ink: s.unitInk(unit), Line: chart.Solid, Points: lines[unit].Points, Stale: stale,
		}
		p.Series = append(p.Series, line)
		if slices.Contains(s.named(), unit) {
			line.Name = fmt.Sprint(unit + 1)
			named = append(named, line)
		}
	}
	nameLines(&p, named)
	failed.mark(&p, stale)
	return p
}
