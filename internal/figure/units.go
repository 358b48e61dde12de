package figure

import (
	"fmt"

	"snapscope/internal/chart"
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
	return fmt.Sprintf("%.4f", delta)
}

func rateOn(a chart.Axis, rate float64) string {
	if a.Unit != "" {
		return a.Show(rate, 3)
	}
	return setup.ShortRate(rate)
}
