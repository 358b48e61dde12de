package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/theory"
	"snapscope/truss"
)

var Delay = define(entry{
	name:    "delay",
	shows:   "the delays against the best law",
	details: "Each slope is fitted over the slowest decade.",
	views:   []seat{{view: setup.Delay, column: 1}},
	forms: []form{{
		reads:  background.LawsPart,
		layers: background.RunPart | background.CurvePart,
		draw:   one((*Scene).delay),
	}},
})

// rateAxis returns the axis of the delay plots, and the factor that turns a rate into its X.
func (s *Scene) rateAxis() (axis chart.Axis, scale float64) {
	axis = s.spanOfRates(s.Window.Rates)
	scale = s.Now.Setup.Damping
	if !s.ScaledRate || scale == 0 {
		return axis, 1
	}
	return chart.Axis{Name: "damping·rate", Min: axis.Min * scale, Max: axis.Max * scale, Log: true}, scale
}

func (s *Scene) delay() chart.Plot {
	x, scale := s.rateAxis()
	p := chart.Plot{Title: "Delay past the fold", X: x, Y: s.delayAxis()}
	p.Focus = xy(s.Now.Setup.Rate*scale, p.Y.At(0.5))
	if here := s.Laws.Here[s.chosen()].Delay[uniform]; here > 0 {
		p.Focus.Y = here
	}
	p.Series = []chart.Series{cursor(p.Focus.X, p.Y)}
	place := func(rate, delay float64) chart.Point { return xy(rate*scale, delay) }
	for _, unit := range slices.Backward(s.compared()) {
		p.Series = append(p.Series, s.lawLine(s.Laws, bestLaw(s.Laws.Along[unit]), unit, place)...)
	}
	s.layer(&p, background.CurvePart, func() {
		var named []chart.Series
		for _, unit := range slices.Backward(s.compared()) {
			points := s.simulated(unit, place)
			p.Series = append(p.Series, points)
			if slope := s.slope(unit); slope != "" && !s.stale(background.CurvePart) {
				points.Name = "slope " + slope
				named = append(named, points)
			}
		}
		nameLines(&p, named)
	})
	if slices.ContainsFunc(s.compared(), s.Laws.Serve) {
		p.Notes = []string{"slope 4/5: inertia; 2/3: damping"}
	} else if _, plain := s.Statics.Exact.Form(s.chosen()); plain { // it has delays, which words would cover
		p.Notes = []string{"no law: " + s.whyLawless(s.chosen())}
	} else {
		p = saying(p, "no law:", s.whyLawless(s.chosen()))
	}
	s.layer(&p, background.CurvePart, func() { s.markCurveFailures(&p, scale) })
	return p
}

// delayAxis spans the uniform law in half decades, which is known before any release is.
func (s *Scene) delayAxis() chart.Axis {
	lo, hi := math.Inf(1), 0.0
	for _, unit := range s.compared() {
		if along := s.Laws.Along[unit]; along != nil {
			lo, hi = min(lo, along[0].Delay[uniform]), max(hi, along[len(along)-1].Delay[uniform])
		}
	}
	if hi == 0 {
		lo = 1e-4 * s.span()
		hi = 0.1 * s.span()
	}
	return s.logAxis(measure.Control, "delay",
		halfDecade(lo/1.5, math.Floor), halfDecade(1.3*min(hi, 0.7*s.span()), math.Ceil))
}

func halfDecade(x float64, round func(float64) float64) float64 {
	return math.Pow(10, round(2*math.Log10(x))/2)
}

// simulated returns a marker for each of a unit's delays on the curve.
func (s *Scene) simulated(unit int, place func(rate, delay float64) chart.Point) chart.Series {
	points := chart.Series{
		Name: "simulated " + unitName(unit), Legend: unitName(unit), Ink: s.unitInk(unit), Marker: s.unitMarker(unit),
		Sparse: true,
	}
	rates, delays := s.Curve.Delays(unit, s.Now.Setup.Criterion)
	for i, rate := range rates {
		points.Points = append(points.Points, place(rate, delays[i]))
	}
	return points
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

var Prefactor = define(entry{
	name:    "prefactor",
	shows:   "the drift of the overdamped prefactor",
	details: "It has points only where the overdamped law applies, which takes a heavy damping.",
	views:   []seat{{view: setup.Delay, column: 3, when: betweenWalls.and(heavilyDamped)}},
	forms:   []form{{reads: background.LawsPart | background.CurvePart, draw: one((*Scene).prefactor)}},
})

// prefactor shows the c of the overdamped law that each delay implies, where that law applies, and the c that the
// matched law predicts.
func (s *Scene) prefactor() chart.Plot {
	x, scale := s.rateAxis()
	criterion := s.Now.Setup.Criterion
	p := chart.Plot{
		Title: "Overdamped prefactor", X: x, Y: chart.Axis{Name: "c", Min: 2.2, Max: 3}, Focus: xy(s.Now.Setup.Rate*scale, 3),
		Notes: []string{"delay = c (damping^{2}·rate^{2}/AB)^{1/3}"},
	}
	laws := s.Laws.For(s.Curve)
	if laws == nil {
		return p
	}
	var lines, measured []chart.Series
	for _, unit := range slices.Backward(s.compared()) {
		form, folds := laws.Statics.Exact.Form(unit)
		if !folds {
			continue
		}
		place := func(rate, delay float64) chart.Point {
			if !form.Applies(theory.Overdamped, laws.Setup.Damping, rate) {
				return chart.Gap
			}
			return xy(rate*scale, form.Prefactor(delay, laws.Setup.Damping, rate))
		}
		points := s.simulated(unit, place)
		points.Name = fmt.Sprint(criterion, " ", unit+1)
		points.Points = slices.DeleteFunc(points.Points, func(at chart.Point) bool { return math.IsNaN(at.X) })
		for _, at := range points.Points {
			p.Y.Min, p.Y.Max = min(p.Y.Min, math.Floor(4*at.Y)/4), max(p.Y.Max, math.Ceil(4*at.Y+0.5)/4)
		}
		if len(points.Points) > 0 {
			lines = append(lines, s.lawLine(laws, matched, unit, place)...)
			measured = append(measured, points)
		}
	}
	if len(measured) == 0 {
		s.markCurveFailures(&p, scale)
		if !s.Curve.Complete {
			return p
		}
		return saying(p, "no overdamped delay here", "raise the damping")
	}
	constant := func(value float64, text string) {
		name := fmt.Sprintf("%.2f", value)
		p.Y.Max = max(p.Y.Max, value+0.2)
		p.Series = append(p.Series, chart.Series{
			Name: name, Ink: chart.Muted, Line: chart.Dashed, Points: []chart.Point{xy(x.Min, value), xy(x.Max, value)},
		})
		p.Labels = append(p.Labels, chart.Label{At: xy(x.At(0.2), value), Beside: true, Text: text + name, Ink: chart.Muted})
	}
	constant(theory.AiryZero(), "slow limit ")
	if criterion == truss.Min {
		constant(theory.PaperOverdamped, "paper's ")
	}
	p.Series = slices.Concat([]chart.Series{cursor(p.Focus.X, p.Y)}, p.Series, lines, measured)
	s.markCurveFailures(&p, scale)
	return p
}
