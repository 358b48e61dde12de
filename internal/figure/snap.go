package figure

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

var Snap = define(entry{
	name:  "snap",
	shows: "the snap points against the rate",
	details: "With `[physical]` it is in SI units, and with scatter it shades where each unit snaps in 90% of " +
		"the builds.",
	views: []seat{{view: setup.Explore, column: 2}},
	// Among many curves, the folds and the laws would only crowd.
	forms: []form{
		{
			when: upTo(2),
			layers: background.StaticsPart | background.RunPart | background.CurvePart | background.BandsPart |
				background.LawsPart,
			draw: one((*Scene).snap),
		},
		{layers: background.RunPart | background.CurvePart | background.BandsPart, draw: one((*Scene).snap)},
	},
})

func (s *Scene) snap() chart.Plot {
	criterion := s.Now.Setup.Criterion
	crossings := s.crossings()
	p := chart.Plot{Title: "Δ_{snap} against " + s.words().Rate, X: s.spanOfRates(s.Window.Rates)}
	p.Y = s.snapAxis(p.X, crossings)
	p.X, p.Y = s.inSI(p.X, measure.Rate), s.inSI(p.Y, measure.Control)
	if p.X.Scale != 0 {
		p.Title = "Δ_{snap} against the speed"
		p.X.Name = "speed"
	}
	p.Focus = xy(s.Now.Setup.Rate, p.Y.At(0.5))
	s.layer(&p, background.BandsPart, func() { s.addBands(&p) })
	hasData := s.addMeasured(&p)
	measured := p.Series
	p.Series = []chart.Series{cursor(s.Now.Setup.Rate, p.Y)}
	if s.Ghost != nil && s.Ghost.Curve != nil {
		for unit := range s.Ghost.Curve.Statics.Units() {
			p.Series = append(p.Series, chart.Series{
				Name: "pinned " + unitName(unit), Ink: chart.Purple, Line: chart.Dotted,
				Points: snapPoints(s.Ghost.Curve, unit, criterion),
			})
		}
	}
	var thresholds []chart.Label
	s.layer(&p, background.StaticsPart, func() { thresholds = s.addThresholds(&p) })
	if s.Now.Needs&background.LawsPart != 0 && !hasData && p.Field == nil {
		s.layer(&p, background.LawsPart, func() { s.addPredictedSnaps(&p) })
	}
	s.layer(&p, background.CurvePart, func() { s.addCurve(&p, crossings) })
	ofCurves := len(p.Labels)
	if hasData { // a marker then means a measurement, and the cursor alone shows this release
		p.Series = append(p.Series, measured...)
	} else {
		s.layer(&p, background.RunPart, func() { s.addThisRelease(&p) })
	}
	// The last labels are the first to go where there is no room.
	p.Labels = slices.Concat(p.Labels[ofCurves:], p.Labels[:ofCurves], thresholds)
	return p
}

// snapAxis puts the highest crossing near its middle, or if there is none, the snaps of the middle rate. It
// grows in steps, and not with the rate, so that it holds still. The fastest snaps lie above it.
func (s *Scene) snapAxis(rates chart.Axis, crossings []chart.Point) chart.Axis {
	const highest = 0.6  // of the axis, for that point
	const followed = 0.7 // of the rates, up to which every curve stays in the frame
	w := s.Window
	axis := s.axis(measure.Control, "Δ_{snap}", w.DeltaFrom, w.DeltaFrom+w.Gap)
	point := math.Inf(-1)
	for _, at := range crossings {
		point = max(point, at.Y)
	}
	for unit := range s.units() {
		if fold, ok := s.fold(unit); ok && s.Curve == nil {
			point = max(point, fold+w.Gap/2)
		} else if ok {
			point = max(point, fold)
		}
		if e := s.snapOf(s.Run, unit); e.Happened {
			axis = s.lowered(axis, e.Delta)
		}
		if s.Curve != nil && len(crossings) == 0 {
			if middle := interpolate(snapPoints(s.Curve, unit, s.Now.Setup.Criterion), rates.At(0.5)); middle > point {
				point = middle
			}
		}
	}
	top := axis.Min
	if s.Curve != nil {
		for unit := range s.units() {
			if y := interpolate(snapPoints(s.Curve, unit, s.Now.Setup.Criterion), rates.At(followed)); y > top {
				top = y
			}
		}
	}
	span := w.Gap
	for axis.Min+highest*span < point || axis.Min+span < top {
		span *= math.Sqrt2
	}
	axis.Max = min(axis.Min+span, s.rig().DeltaEnd)
	return axis
}

// crossings returns where the curves of each pair of a few units first cross.
func (s *Scene) crossings() (points []chart.Point) {
	if s.Curve == nil || s.units() > fewUnits {
		return nil
	}
	criterion := s.Now.Setup.Criterion
	var curves [][]chart.Point
	for unit := range s.units() {
		curves = append(curves, snapPoints(s.Curve, unit, criterion))
	}
	if found, searched := s.Curve.Crossing(criterion); searched {
		if y := interpolate(curves[0], found.Rate); !math.IsNaN(y) {
			return []chart.Point{xy(found.Rate, y)}
		}
		return nil
	}
	for i, curve := range curves {
		for _, other := range curves[:i] {
			if at, ok := firstCrossing(curve, other, truss.Simultaneous*s.span()); ok {
				points = append(points, at)
			}
		}
	}
	return points
}

// firstCrossing returns where two curves over the same rates first change places. Ties do not count.
func firstCrossing(a, b []chart.Point, tie float64) (chart.Point, bool) {
	for i := 1; i < len(a); i++ {
		before, after := a[i-1].Y-b[i-1].Y, a[i].Y-b[i].Y
		if before*after < 0 && min(math.Abs(before), math.Abs(after)) > tie {
			share := before / (before - after)
			return xy(a[i-1].X*math.Pow(a[i].X/a[i-1].X, share), a[i-1].Y+share*(a[i].Y-a[i-1].Y)), true
		}
	}
	return chart.Point{}, false
}

// addThresholds rules a line at each unit's fold, and returns their labels.
func (s *Scene) addThresholds(p *chart.Plot) []chart.Label {
	folds := map[int]float64{}
	for unit, form := range s.Statics.Forms {
		if form == nil {
			continue
		}
		folds[unit] = form.Delta
		p.Series = append(p.Series, chart.Series{
			Name: "threshold " + unitName(unit), Ink: chart.Faint, Line: chart.Dotted,
			Points: []chart.Point{xy(p.X.Min, form.Delta), xy(p.X.Max, form.Delta)},
		})
	}
	const rows = 13
	return s.foldLabels(p, folds, rows)
}

// foldLabels names the lines at some units' folds. Those that would share one of the rows that the plot has
// in a small terminal get one label.
func (s *Scene) foldLabels(p *chart.Plot, folds map[int]float64, rows float64) (labels []chart.Label) {
	units := slices.Sorted(maps.Keys(folds))
	for len(units) > 0 {
		first := units[0]
		var numbers []string
		units = slices.DeleteFunc(units, func(unit int) bool {
			near := math.Abs(folds[unit]-folds[first]) <= (p.Y.Max-p.Y.Min)/rows
			if near {
				numbers = append(numbers, fmt.Sprint(unit+1))
			}
			return near
		})
		text := s.ending(first) + when(len(numbers) > 1, "s") + when(s.units() > 1, " "+strings.Join(numbers, ", "))
		labels = append(labels, chart.Label{At: xy(p.X.Max, folds[first]), Level: true, Text: text, Ink: chart.Muted})
	}
	return labels
}

// addPredictedSnaps marks the best law where it holds. A line would be hidden under the simulated one.
func (s *Scene) addPredictedSnaps(p *chart.Plot) {
	const every = 3 // of the rates, which leaves four to a decade
	for unit, along := range s.Laws.Along {
		law := bestLaw(along)
		form, folds := s.Laws.Statics.Exact.Form(unit)
		if !folds || along == nil {
			continue
		}
		if law != matched {
			form = *s.Laws.Statics.Forms[unit]
		}
		name := lawStyles[law].name
		marks := chart.Series{
			Name: name + " " + unitName(unit), Legend: name + " law", Ink: chart.Plain, Marker: chart.Lozenge, Sparse: true,
		}
		for i, at := range along {
			if i%every == 0 && at.Holds[law] {
				marks.Points = append(marks.Points, xy(at.Rate, form.Delta+at.Delay[law]))
			}
		}
		p.Series = append(p.Series, marks)
	}
}

// addThisRelease marks the current snap points, and writes at the top those that lie above the frame.
func (s *Scene) addThisRelease(p *chart.Plot) {
	const rowHeight = 0.1 // of the axis, at which labels fit one below the other in a small window
	var above []chart.Series
	for _, unit := range s.named() {
		here := s.unitMarks(unit, "this release "+unitName(unit))
		here.Legend = unitName(unit)
		if e := s.snapOf(s.Run, unit); e.Happened {
			here.Points = []chart.Point{xy(s.Run.Release.Rate, e.Delta)}
			p.Focus = here.Points[0]
			if e.Delta > p.Y.Max {
				above = append(above, here)
			}
		}
		p.Series = append(p.Series, here)
	}
	slices.SortFunc(above, func(a, b chart.Series) int { return cmp.Compare(b.Points[0].Y, a.Points[0].Y) })
	for k, here := range above {
		at := here.Points[0]
		p.Labels = append(p.Labels, chart.Label{
			At: xy(at.X, p.Y.At(1-rowHeight*float64(k))), Text: here.Legend + " ↑ " + s.deltaOn(p.Y, at.Y),
			Ink: here.Ink,
		})
	}
}

func snapPoints(c *background.Curve, unit int, criterion truss.Criterion) (points []chart.Point) {
	for _, release := range c.Points {
		at := chart.Gap
		if units := release.Result.Units; release.Err == nil && units[unit].By(criterion).Happened {
			at = xy(release.Rate, units[unit].By(criterion).Delta)
		}
		points = append(points, at)
	}
	return points
}

// addCurve adds the simulated snap points, their crossing and the pathway bands.
func (s *Scene) addCurve(p *chart.Plot, crossings []chart.Point) {
	criterion := s.Now.Setup.Criterion
	var curves []chart.Series
	for _, unit := range s.stacked() {
		curve := s.unitLine(unit, "simulated "+unitName(unit), snapPoints(s.Curve, unit, criterion))
		p.Series = append(p.Series, curve)
		if slices.Contains(s.named(), unit) {
			curve.Name = when(s.units() <= 2 || s.units() > fewUnits, "unit ") + fmt.Sprint(unit+1)
			curves = append(curves, curve)
		}
	}
	crossing, _ := s.Curve.Crossing(criterion)
	marks := chart.Series{
		Name: "crossing", Legend: "order changes", Ink: chart.Plain, Marker: chart.Cross, Points: crossings,
	}
	if s.units() == 2 {
		marks.Name = "critical rate"
		marks.Legend = ""
		if crossing.Rate == 0 || len(crossings) == 0 { // the search has the last word
			marks.Points = nil
		} else {
			p.Labels = append(p.Labels, chart.Label{
				At: crossings[0], Beside: true, Text: "critical " + rateOn(p.X, crossing.Rate),
			})
		}
	}
	p.Series = append(p.Series, marks)
	nameLines(p, curves)
	if crossing.Err != nil {
		p.Notes = append(p.Notes, "critical rate unknown: "+Cause(crossing.Err))
	}
	s.markCurveFailures(p, 1)
	var bands banding
	for _, release := range s.Curve.Points {
		outcome := string(background.OutcomeOf(release.Result, criterion))
		band := chart.Band{Text: s.releases().name(outcome), Ink: s.releases().ink(outcome)}
		if release.Err != nil {
			outcome = noAnswer
			band.Text = noAnswer
		}
		bands.add(release.Rate, outcome, band)
	}
	if s.units() != 2 { // a pathway does not change where the curves cross, but an order does
		bands.align(crossings)
	}
	if s.units() > mostColoured && !s.curveFailed() {
		const narrowest = 1.7 // more than two points of the curve
		bands.mergeNarrow(narrowest, "many orders")
	}
	bands.mergeAlike()
	p.Bands = bands.bands
}
