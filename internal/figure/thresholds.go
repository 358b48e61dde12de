package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

var Thresholds = define(entry{
	name:  "thresholds",
	shows: "the thresholds against K12",
	details: "Two trusses have those of the states A, B and C, with the regimes and cusps. Any other setup has " +
		"the Δ at which each unit snaps quasi-statically.",
	needs:   joined,
	instead: Branches,
	views:   []seat{{view: setup.Branches, column: 5, when: betweenWalls.and(not(loneUnit))}},
	forms: []form{
		{when: papersPair, reads: background.CouplingPart, draw: one((*Scene).pairThresholds)},
		{reads: background.SequencesPart, draw: one((*Scene).unitThresholds)},
	},
})

// joined keeps the figure from an arch on which K12 has nothing to act.
var joined = &need{
	"arches with a spring or a grip, or any other setup", showing(setup.Joints).or(not(shaped)),
	func(setup.Setup) string { return "has neither" },
}

// pairThresholds draws the fold of each state of two trusses against K12, over all their fold curves.
func (s *Scene) pairThresholds() chart.Plot {
	c := s.Coupling
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, row := range c.Thresholds {
		if a := row.Folds[0].Delta; a > 0 {
			lo, hi = min(lo, a), max(hi, a, row.Folds[1].Delta, row.Folds[2].Delta)
		}
	}
	if lo > hi { // A has no fold at any coupling
		lo, hi = s.Window.DeltaFrom, s.Window.DeltaTo
	}
	span := max(hi-lo, 1e-3)
	p := chart.Plot{
		Title: "Thresholds against coupling",
		X:     s.spanOfCouplings(c.Span),
		Y:     s.axis(measure.Control, "Δ_{c}", lo-0.7*span, hi+0.2*span),
		Focus: xy(s.Now.Setup.K12, (lo+hi)/2),
	}
	curves := chart.Series{Name: "fold curve", Legend: "folds", Ink: chart.Faint, Line: chart.Dotted}
	cusps := chart.Series{Name: "cusp", Legend: "cusp", Ink: chart.Plain, Marker: chart.Triangle}
	for _, curve := range c.Curves {
		for _, at := range curve {
			curves.Points = append(curves.Points, xy(at.K12, at.Delta))
			if at.Cusp {
				cusps.Points = append(cusps.Points, xy(at.K12, at.Delta))
			}
		}
		curves.Points = append(curves.Points, chart.Gap)
	}
	p.Series = []chart.Series{cursor(s.Now.Setup.K12, p.Y), curves, cusps}
	for i := len(statics.ThresholdStates) - 1; i >= 0; i-- {
		state := statics.ThresholdStates[i]
		line := chart.Series{
			Name: string(state), Legend: string(state), Ink: stateInks[state], Line: chart.Solid, Points: thresholdLine(c, i),
		}
		p.Series = append(p.Series, line)
	}
	nameLines(&p, p.Series[len(p.Series)-len(statics.ThresholdStates):])
	var failed failures
	for _, row := range c.Thresholds {
		failed.add(row.K12, row.Err)
	}
	failed.mark(&p)
	for _, r := range c.Regimes {
		p.Bands = append(p.Bands, chart.Band{
			From: r.From, To: r.To, Text: statics.Arrows(r.Pathway), Ink: PathwayInk(r.Pathway),
		})
	}
	return p
}

// thresholdLine breaks where the threshold jumps from one fold curve to another.
func thresholdLine(c *background.Coupling, state int) (points []chart.Point) {
	const jump = 0.1 // in Y
	var last [2]float64
	for _, row := range c.Thresholds {
		fold := row.Folds[state]
		if fold.Delta == 0 || math.Hypot(fold.Y[0]-last[0], fold.Y[1]-last[1]) > jump {
			points = append(points, chart.Gap)
		}
		last = fold.Y
		if fold.Delta > 0 {
			points = append(points, xy(row.K12, fold.Delta))
		}
	}
	return points
}

// unitThresholds draws the separation at which each unit goes down quasi-statically, against K12.
func (s *Scene) unitThresholds() chart.Plot {
	all := s.Sequences
	p := chart.Plot{Title: "Thresholds against coupling", X: s.spanOfCouplings(all.Span)}
	lines := make([][]chart.Point, s.units())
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
		bands.add(k12, order, chart.Band{Text: ShortOrder(order, labelledOrder), Ink: OrderInk(order)})
		for unit := range lines {
			delta := cell.Value.Deltas[unit]
			lines[unit] = append(lines[unit], xy(k12, delta))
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
		line := s.unitLine(unit, unitName(unit), lines[unit])
		p.Series = append(p.Series, line)
		if slices.Contains(s.named(), unit) {
			line.Name = fmt.Sprint(unit + 1)
			named = append(named, line)
		}
	}
	nameLines(&p, named)
	failed.mark(&p)
	return p
}
