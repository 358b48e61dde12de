package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
)

// takenUnder reports whether a row was measured under a setup, at whatever rate.
func takenUnder(row table.Row, s setup.Setup) bool {
	const rounding = 1e-6 // of a value that went through a file or a change of units
	return !slices.ContainsFunc(row.Conditions, func(c setup.Setting) bool {
		if c.Parameter == setup.Rate {
			return false
		}
		return s.Has(c.Parameter) != nil || math.Abs(c.Parameter.Get(s)-c.Value) > rounding*math.Abs(c.Value)
	})
}

// measured returns the measured snap points that belong with the curves, by unit, and notes on the others.
// Those of other conditions are left out, since they would be read as a disagreement with the model.
func (s *Scene) measured() (points [][]chart.Point, notes []string) {
	points = make([][]chart.Point, s.units())
	if s.Data == nil {
		return points, nil
	}
	now := s.Now.Setup
	var otherCriterion, otherUnit, otherConditions int
	var example string
	for _, row := range s.Data.Rows {
		rate := now.Rate
		if i := slices.IndexFunc(row.Conditions, func(c setup.Setting) bool { return c.Parameter == setup.Rate }); i >= 0 {
			rate = row.Conditions[i].Value
		}
		for _, m := range row.Measurements {
			switch {
			case m.Unit >= s.units():
				otherUnit++
			case m.Criterion != now.Criterion:
				otherCriterion++
			case !takenUnder(row, now):
				otherConditions++
				if example == "" {
					example = differingCondition(row, now)
				}
			default:
				points[m.Unit] = append(points[m.Unit], xy(rate, m.Delta))
			}
		}
	}
	if otherConditions > 0 {
		notes = append(notes, fmt.Sprintf("hidden: %d measured elsewhere, as at %s", otherConditions, example))
	}
	if otherUnit > 0 {
		notes = append(notes, fmt.Sprintf("hidden: %d measured on other units", otherUnit))
	}
	if otherCriterion > 0 && len(slices.Concat(points...))+otherConditions == 0 {
		notes = append(notes, fmt.Sprintf("hidden: %d not measured by %s", otherCriterion, now.Criterion))
	}
	return points, notes
}

// differingCondition names the first of a row's conditions that a setup does not share.
func differingCondition(row table.Row, s setup.Setup) string {
	for _, c := range row.Conditions {
		if !takenUnder(table.Row{Conditions: []setup.Setting{c}}, s) {
			return c.Parameter.Name + " " + c.Parameter.Show(c.Value)
		}
	}
	return ""
}

// addMeasured draws the measured snap points, widens the axes to hold them, and reports whether there are any.
func (s *Scene) addMeasured(p *chart.Plot) (drawn bool) {
	points, notes := s.measured()
	p.Notes = append(p.Notes, notes...)
	for _, unit := range s.stacked() {
		if len(points[unit]) == 0 {
			continue
		}
		drawn = true
		series := chart.Series{
			Name: "measured " + unitName(unit), Legend: "measured", Ink: s.unitInk(unit), Marker: s.unitMarker(unit),
			Points: points[unit],
		}
		if slices.Contains(s.named(), unit) {
			series.Legend = series.Name
		}
		p.Series = append(p.Series, series)
		for _, at := range points[unit] {
			p.X, p.Y = including(p.X, at.X), including(p.Y, at.Y)
		}
	}
	return drawn
}

// including widens an axis, if need be, so that a value lies a little inside it.
func including(a chart.Axis, value float64) chart.Axis {
	const margin = 0.03
	switch at := a.Fraction(value); {
	case at < 0:
		a.Min = a.At(at - margin*(1-at))
	case at > 1:
		a.Max = a.At(at * (1 + margin))
	}
	return a
}
