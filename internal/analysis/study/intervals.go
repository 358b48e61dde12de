package study

import (
	"snapscope/bifurcation"
	"snapscope/internal/files/measure"
	"snapscope/sim"
)

// OrderFields describes an interval of rates that give one order.
func OrderFields() (t Table[sim.Interval]) {
	t.Always(Spec{Name: "rate_from", Dimension: measure.Rate, Meaning: "The slowest rate of the interval."},
		func(i sim.Interval) float64 { return i.From })
	t.Always(Spec{Name: "rate_to", Dimension: measure.Rate, Meaning: "Its fastest."},
		func(i sim.Interval) float64 { return i.To })
	t.Text(snapOrder, func(i sim.Interval) string { return i.Order.String() })
	t.Twins("rate_from", "rate_to")
	return t
}

// RegimeFields describes an interval of K12 that gives one quasi-static pathway.
func RegimeFields() (t Table[bifurcation.Regime]) {
	t.Always(Spec{Name: "k12_from", Dimension: measure.Coupling, Meaning: "The weakest coupling of the interval."},
		func(r bifurcation.Regime) float64 { return r.From })
	t.Always(Spec{Name: "k12_to", Dimension: measure.Coupling, Meaning: "Its strongest."},
		func(r bifurcation.Regime) float64 { return r.To })
	t.Text(staticPathway, func(r bifurcation.Regime) string { return string(r.Pathway) })
	t.Text(Spec{Name: "ends_at", Meaning: "What ends the interval: `crossing`, `cusp`, or nothing for the last."},
		func(r bifurcation.Regime) string { return string(r.EndsAt) })
	t.Twins("k12_from", "k12_to")
	return t
}
