package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/float"
	"snapscope/internal/numeric/spline"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Curve is drawn by [CurveFigure]. It needs no solver.
var Curve = define(entry{
	name:  "curve",
	shows: "each law's force over its data; it also takes files, as curve does",
})

// ShownLaw is a law, with what it takes to show it.
type ShownLaw struct {
	setup.Law
	SI    bool
	Delta float64 // at which a formula is taken
}

// curve returns the peak and the valley. Values that make no law have neither.
func (l ShownLaw) curve() statics.Curve {
	curve, _ := statics.CurveOf(l.Law, l.Delta)
	return curve
}

// Title returns the name of the law's file, or else its own.
func (l ShownLaw) Title() string {
	if m, measured := l.Measurement(); measured {
		return m.Source
	}
	return l.Name
}

// ShowLength writes a length in the unit that suits the law's range.
func (l ShownLaw) ShowLength(y float64) string {
	return l.show(y, max(-l.Range[0], l.Range[1]), "m")
}

// ShowForce writes a force, in a unit of which it is 0.1 to 100.
func (l ShownLaw) ShowForce(force float64) string { return l.show(force, 10*math.Abs(force), "N") }

// ShowWork writes an energy, in a unit of which it is 1 to 1000.
func (l ShownLaw) ShowWork(work float64) string { return l.show(work, math.Abs(work), "J") }

// show writes a value in the unit of which the largest of its kind is 1 to 1000.
func (l ShownLaw) show(value, largest float64, unit string) string {
	if !l.SI {
		return numeral.Digits(value, 4)
	}
	return numeral.Prefix(unit, largest/2).Digits(value, 3)
}

// curveSamples are as many as a page has room for.
const curveSamples = 500

// CurveFigure draws each law over its data, in a plot of its own.
func CurveFigure(laws []ShownLaw) chart.Figure {
	const mostShown = 9 // on a page, three by three
	var f chart.Figure
	draw := func(i int) chart.Plot { return laws[i].plot(unitInks[i%len(unitInks)]) }
	if arch, records, found := splitPrediction(laws); found {
		laws = records
		draw = func(i int) chart.Plot { return arch.over(records[i]) }
	}
	if len(laws) > mostShown {
		f.Caption = fmt.Sprintf("The first %d of %d laws.", mostShown, len(laws))
		laws = laws[:mostShown]
	}
	across := int(math.Ceil(math.Sqrt(float64(len(laws)))))
	f.Columns = make([][]chart.Plot, across)
	for i := range laws {
		p := draw(i)
		if len(laws) > 1 && p.Notes != nil { // a page gathers the notes of a column below it
			p.Notes[0] = p.Title + ": " + p.Notes[0]
		}
		f.Columns[i%across] = append(f.Columns[i%across], p)
	}
	return f
}

func (l ShownLaw) plot(ink chart.Ink) chart.Plot {
	p := chart.Plot{Title: plainTitle(l.Title()), X: chart.Axis{Name: "y", Min: l.Range[0], Max: l.Range[1]}, Y: chart.Axis{Name: "force"}}
	if l.SI {
		p.X.Unit = "m"
		p.Y.Unit = "N"
		p.X.Scale = 1
		p.Y.Scale = 1
	}
	force := l.Force()
	p.Series = []chart.Series{guide(rule(p.X, 0))}
	line := chart.Series{Name: l.Name, Ink: ink, Line: chart.Solid}
	ceiling := math.Inf(1)
	if data, measured := dataOf(force); measured {
		data.Name = l.Name + " measured"
		data.Legend = "measured"
		line.Legend = "curve"
		p.Series = append(p.Series, data)
		m, _ := l.Measurement()
		p.Notes = []string{fmt.Sprintf("smoothing %s, rms %s", l.ShowLength(m.Curve.Smoothing()), l.ShowForce(l.RMS()))}
		ceiling = l.Value(setup.Values{}, setup.ScaleKey) * ceilingOf(m)
		if back := l.wayBack(m); back.Points != nil {
			p.Series = append(p.Series, back)
			p.Notes = append(p.Notes, "hysteresis "+l.ShowWork(l.Hysteresis())+" (dashed), left out of the model")
		}
	}
	line.Points = l.line()
	if l.predicts() {
		p.X.Max = line.Points[len(line.Points)-1].X
	}
	p.Series = append(p.Series, line)
	p.Y.Min, p.Y.Max = heightsOf(p.Series[1:], ceiling)
	curve := l.curve()
	for i, turn := range [...]statics.Turn{curve.Peak, curve.Valley} {
		if name := [...]string{"peak", "valley"}[i]; turn.Found {
			at := xy(turn.Y, turn.Force)
			p.Series = append(p.Series, chart.Series{
				Name: l.Name + " " + name, Ink: ink, Marker: chart.Circle, Points: []chart.Point{at},
			})
			p.Labels = append(p.Labels, chart.Label{
				At: at, Beside: true, Text: name + " " + l.ShowForce(turn.Force), Ink: ink,
			})
		}
	}
	return p
}

// wayBack returns the stroke that followed the loading one, at the law's own scale.
func (l ShownLaw) wayBack(m setup.Measurement) chart.Series {
	back := chart.Series{Name: l.Name + " way back", Legend: "way back", Ink: chart.Muted, Line: chart.Dashed}
	scale := l.Value(setup.Values{}, setup.ScaleKey)
	for i, y := range m.Record.Return.Y {
		back.Points = append(back.Points, xy(y, scale*m.Record.Return.Force[i]))
	}
	return back
}

// ceilingOf returns the force above which a hard stop is not drawn, since it would flatten all the rest.
func ceilingOf(m setup.Measurement) float64 {
	const headroom = 0.5 // of the height of the rest
	points := spline.Points{X: m.Record.Y, Y: m.Record.Force}
	smoother := spline.NewSmoother(points.Means())
	if _, found := smoother.Stop(); !found {
		return math.Inf(1)
	}
	rest := smoother.ShortOfStop(points)
	return slices.Max(rest.Y) + headroom*rest.Height()
}

// heightsOf returns a range that holds the finite points of some series up to a ceiling, with a margin.
func heightsOf(series []chart.Series, ceiling float64) (low, high float64) {
	low = math.Inf(1)
	high = math.Inf(-1)
	for _, s := range series {
		for _, at := range s.Points {
			if float.IsFinite(at.Y) {
				low = min(low, at.Y)
				high = max(high, min(at.Y, ceiling))
			}
		}
	}
	if !(high > low) {
		return -1, 1
	}
	margin := 0.08 * (high - low) // for the labels of the peak and the valley
	return low - margin, high + margin
}

// dataOf returns the points that a law was made from, as force against y, if it was measured.
func dataOf(law truss.ForceLaw) (chart.Series, bool) {
	curve, measured := law.(*forcelaw.Curve)
	if !measured {
		return chart.Series{}, false
	}
	data := chart.Series{Name: "measured", Ink: chart.Muted, Line: chart.Solid}
	y, force := curve.Points()
	const countable = 60 // points that stand apart as markers
	if len(y) <= countable {
		data.Line = chart.NoLine
		data.Marker = chart.Ring
	}
	for i := range y {
		data.Points = append(data.Points, xy(y[i], force[i]))
	}
	return data, true
}
