package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
	"snapscope/truss"
)

// rateAxis returns the axis of the delay plots, and the factor that turns a rate into its X.
func (s *Scene) rateAxis() (axis chart.Axis, scale float64) {
	axis, scale = logAxis("rate", s.Window.Rates), s.Now.Setup.Damping
	if !s.ScaledRate || scale == 0 {
		return axis, 1
	}
	return chart.Axis{Name: "Υ·rate", Min: axis.Min * scale, Max: axis.Max * scale, Log: true}, scale
}

func (s *Scene) delay() chart.Plot {
	x, scale := s.rateAxis()
	top := math.Pow(10, math.Ceil(2*math.Log10(s.holdingSnaps(chart.Axis{Min: s.Window.DeltaFrom, Max: s.Window.DeltaTo}).Max-s.Window.DeltaFrom))/2)
	bottom := top / 1e3
	middle := 1.0
	for _, unit := range s.compared() {
		middle *= math.Pow(s.Laws.Here[uniform][unit], 1/float64(len(s.compared())))
		for delays := s.Laws.Delay[uniform][unit]; len(delays) > 0 && delays[0] < bottom; {
			bottom /= math.Sqrt(10)
		}
	}
	p := chart.Plot{Title: "Delay past the fold", X: x, Y: chart.Axis{Name: "delay", Min: bottom, Max: top, Log: true}}
	p.Focus = xy(s.Now.Setup.Rate*scale, middle)
	p.Series = []chart.Series{cursor(p.Focus.X, p.Y)}
	for _, law := range []int{overdamped, underdamped, uniform} {
		for _, unit := range s.compared() {
			line := lawSeries(law, s.lawsStale())
			line.Name += " " + unitName(unit)
			for i, delay := range s.Laws.Delay[law][unit] {
				line.Points = append(line.Points, xy(s.Laws.Rates[i]*scale, delay))
			}
			p.Series = append(p.Series, line)
		}
	}
	for _, unit := range slices.Backward(s.compared()) {
		if s.Curve == nil {
			break
		}
		points := chart.Series{
			Name: "simulated " + unitName(unit), Legend: unitName(unit), Ink: s.unitInk(unit), Marker: s.unitMarker(unit),
			Sparse: true, Stale: s.stale(solver.CurvePart),
		}
		rates, delays := s.Curve.Delays(unit, s.Now.Setup.Criterion)
		for i, rate := range rates {
			points.Points = append(points.Points, xy(rate*scale, delays[i]))
		}
		p.Series = append(p.Series, points)
	}
	p.Notes = []string{s.slopes()}
	s.markCurveFailures(&p, scale)
	return p
}

// slope writes a unit's fitted exponent, or nothing if it has none.
func (s *Scene) slope(unit int) string {
	if p, ok := s.Curve.Exponent(unit, s.Now.Setup.Criterion); ok {
		return fmt.Sprintf("%.3f", p)
	}
	return when(s.curveFailed(), unknown)
}

// compared returns the units whose delays are shown: both of two, and the chosen one of more.
func (s *Scene) compared() []int {
	if s.units() == 2 {
		return []int{0, 1}
	}
	return []int{s.chosen()}
}

func (s *Scene) slopes() string {
	var texts []string
	for _, unit := range s.compared() {
		text := "…"
		if !s.stale(solver.CurvePart) && s.Curve.Complete {
			text = cmp.Or(s.slope(unit), "none")
		}
		texts = append(texts, text)
	}
	return fmt.Sprintf("slopes %s (laws: 4/5, 2/3)", strings.Join(texts, ", "))
}

// LawErrors says how far each law is from the simulated delays, and marks a law
// that is outside its range.
func (s *Scene) LawErrors() string {
	if s.stale(solver.RunPart|solver.StaticsPart) || !s.Run.Complete {
		return ""
	}
	units := s.compared()
	whose := "delays of units 1 and 2"
	if len(units) == 1 {
		whose = "delay of " + unitName(units[0])
	}
	text := fmt.Sprintf("Error in the %s at Υ·T0 = %s:", whose, setup.Format(setup.Round(s.Laws.Gamma[units[0]], 2)))
	for i, law := range theory.Laws() {
		text += " " + string(law)
		for _, unit := range units {
			delay, ok := s.Statics.Delay(s.Run.Result, unit, s.Now.Setup.Criterion)
			if ok && delay > 0 && s.Statics.Forms[unit] != nil {
				text += fmt.Sprintf(" %+.0f%%", 100*(s.Laws.Here[i][unit]/delay-1))
			} else {
				text += " none"
			}
		}
		if !s.Statics.Applies(law, s.Now.Setup.Damping, s.Now.Setup.Rate) {
			text += " (out of range)"
		}
		text += [...]string{",", ",", "."}[i]
	}
	return text
}

func (s *Scene) prefactor() chart.Plot {
	x, scale := s.rateAxis()
	p := chart.Plot{Title: "Overdamped prefactor", X: x, Y: chart.Axis{Name: "c", Min: 2, Max: 4}, Focus: xy(s.Now.Setup.Rate*scale, 3)}
	p.Notes = []string{"delay = c (Υ·rate)^{2/3} / (AB)^{1/3}"}
	if s.Now.Setup.Damping == 0 {
		p.Labels = []chart.Label{{At: xy(x.At(0.5), 3), Text: "needs Υ above 0", Ink: chart.Muted}}
		return p
	}
	var measured []chart.Series
	for _, unit := range slices.Backward(s.compared()) {
		if s.Curve == nil || s.Curve.Damping() == 0 {
			break
		}
		form, ok := s.Curve.Statics.ExactForm(unit)
		for k, criterion := range []truss.Criterion{truss.Zero, truss.Min} {
			name := fmt.Sprintf("%s %d", criterion, unit+1)
			series := chart.Series{Name: name, Legend: name, Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Sparse: true, Stale: s.stale(solver.CurvePart)}
			if k == 0 {
				series.Marker = [2]chart.Marker{chart.Ring, chart.Box}[unit%2]
			}
			rates, delays := s.Curve.Delays(unit, criterion)
			for i := 0; ok && i < len(rates); i++ {
				c := form.Prefactor(delays[i], s.Curve.Damping(), rates[i])
				series.Points = append(series.Points, xy(rates[i]*scale, c))
				for c > p.Y.Max {
					p.Y.Max *= 1.5
				}
				if c < p.Y.Min {
					p.Y.Min = 0
				}
			}
			measured = append(measured, series)
		}
	}
	constant := func(value float64, line chart.Line) chart.Series {
		name := fmt.Sprintf("%.2f", value)
		return chart.Series{Name: name, Legend: name, Ink: chart.Muted, Line: line, Points: []chart.Point{xy(x.Min, value), xy(x.Max, value)}}
	}
	p.Series = append([]chart.Series{cursor(p.Focus.X, p.Y), constant(theory.AiryZero(), chart.Solid), constant(theory.PaperOverdamped, chart.Dotted)}, measured...)
	s.markCurveFailures(&p, scale)
	return p
}
