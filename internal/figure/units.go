package figure

import (
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// inSI gives an axis ticks in a unit, of which a coordinate of 1 is scale.
func inSI(a chart.Axis, unit string, scale float64) chart.Axis {
	a.Unit = unit
	a.Scale = scale
	return a
}

// deltaOn writes a value of the control as an axis shows it.
func (s *Scene) deltaOn(a chart.Axis, delta float64) string {
	if a.Unit != "" {
		return a.Show(delta, 4)
	}
	return s.showDelta(delta)
}

func rateOn(a chart.Axis, rate float64) string {
	if a.Unit != "" {
		return a.Show(rate, 3)
	}
	return numeral.ShortRate(rate)
}

// labelInSI gives the axes of a setup in SI units their unit, by the quantity that each is named for.
func labelInSI(p *chart.Plot, s setup.Setup) {
	control := s.ControlUnit()
	force := map[string]string{"m": "N", "N": "m"}[control] // F·Δ is an energy
	units := map[string]string{
		"Δ": control, "delay": control, "turn": control, "rate": setup.Rate.In(s).Suffix, "F": force,
		"y": "m", "Y": "m", "force": "N", "E": "J", "time": "s",
		"K": setup.K12.In(s).Suffix, "damping": setup.Damping.In(s).Suffix,
	}
	for _, axis := range []*chart.Axis{&p.X, &p.Y} {
		end := strings.IndexAny(axis.Name+",", "_,")
		axis.Unit = units[axis.Name[:end]]
	}
}

func withUnit(number, unit string) string { return strings.TrimSpace(number + " " + unit) }
