package figure

import (
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
)

// inSI gives an axis the ticks of a dimension's twin in SI units, if it has one.
func (s *Scene) inSI(a chart.Axis, d measure.Dimension) chart.Axis {
	if unit, factor, ok := s.Now.Setup.Measures().Twin(d); ok {
		a.Unit = unit
		a.Scale = factor
		a.Typical = s.Now.Setup.Typical(unit)
	}
	return a
}

// deltaOn writes a value of the control as an axis shows it.
func (s *Scene) deltaOn(a chart.Axis, delta float64) string {
	if a.Scale != 0 {
		return a.Show(delta, 4)
	}
	return s.showDelta(delta)
}

func rateOn(a chart.Axis, rate float64) string {
	if a.Scale != 0 {
		return a.Show(rate, 3)
	}
	return withUnit(numeral.ShortRate(rate), a.Unit)
}

func (s *Scene) axis(d measure.Dimension, name string, from, to float64) chart.Axis {
	unit := s.Now.Setup.Measures().Unit(d)
	return chart.Axis{Name: name, Min: from, Max: to, Unit: unit, Typical: s.Now.Setup.Typical(unit)}
}

func (s *Scene) logAxis(d measure.Dimension, name string, from, to float64) chart.Axis {
	axis := s.axis(d, name, from, to)
	axis.Log = true
	return axis
}

func (s *Scene) spanOfRates(span background.Span) chart.Axis {
	return s.logAxis(measure.Rate, "rate", span.From(), span.To())
}

func (s *Scene) spanOfCouplings(span background.Span) chart.Axis {
	return s.logAxis(measure.Coupling, "K_{12}", span.From(), span.To())
}

func withUnit(number, unit string) string { return strings.TrimSpace(number + " " + unit) }
