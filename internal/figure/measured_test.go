package figure

import (
	"slices"
	"testing"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/truss"
)

func TestMeasuredPointsAreDrawnOnlyWithTheirOwnCurves(t *testing.T) {
	s := solve(t, usual(paperAt(0.2, 1e-3)), Snap)
	row := func(rate, damping float64, m ...table.Measurement) table.Row {
		conditions := []setup.Setting{{Parameter: setup.Rate, Value: rate}, {Parameter: setup.Damping, Value: damping}}
		return table.Row{Conditions: conditions, Measurements: m}
	}
	first := table.Measurement{Unit: 0, Criterion: truss.Min, Delta: 0.88}
	s.Data = &table.Data{Rows: []table.Row{
		row(1e-4, 0.2, first, table.Measurement{Unit: 0, Criterion: truss.Zero, Delta: 0.87}),
		row(0.3, 0.2, table.Measurement{Unit: 1, Criterion: truss.Min, Delta: 1.4}),
		row(1e-3, 5, first),
		row(1e-3, 0.2, table.Measurement{Unit: 2, Criterion: truss.Min, Delta: 0.9}),
	}}
	p := s.Plots(Snap)[0]
	for name, want := range map[string]chart.Point{"measured unit 1": xy(1e-4, 0.88), "measured unit 2": xy(0.3, 1.4)} {
		if got := plotted(p, name); !slices.Equal(got, []chart.Point{want}) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
		if x, y := p.X.Fraction(want.X), p.Y.Fraction(want.Y); min(x, y) < 0 || max(x, y) > 1 {
			t.Errorf("%s lies outside the frame", name)
		}
	}
	contains(t, words(p), "1 measured elsewhere, as at damping 5", "1 measured on other units")
}
