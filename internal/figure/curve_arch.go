package figure

import (
	"slices"
	"strings"

	"snapscope/internal/chart"
	"snapscope/truss/forcelaw"
)

// tracer is a law whose force depends on the way that it came, so that it has a curve of its own.
type tracer interface{ Curve() forcelaw.ArchCurve }

// line returns the law's force against y. That of an arch ends soon after its valley, since the steep
// stretching beyond would flatten all the rest.
func (l ShownLaw) line() (points []chart.Point) {
	force := l.Force()
	if traced, ok := force.(tracer); ok {
		curve := traced.Curve()
		ceiling := curve.PeakForce + (curve.PeakForce-curve.ValleyForce)/2
		for i, y := range curve.Y {
			at := xy(y, curve.Force[i])
			if curve.Snaps && y > curve.ValleyY && at.Y > ceiling {
				last := points[i-1]
				return append(points, xy(last.X+(y-last.X)*(ceiling-last.Y)/(at.Y-last.Y), ceiling))
			}
			points = append(points, at)
		}
		return points
	}
	for i := range curveSamples + 1 {
		y := l.Range[0] + float64(i)/curveSamples*(l.Range[1]-l.Range[0])
		points = append(points, xy(y, force.Derivatives(y, l.Delta).Y))
	}
	return points
}

func (l ShownLaw) predicts() bool {
	_, traced := l.Force().(tracer)
	return traced
}

// splitPrediction finds the one arch among laws of which all others are measured in SI units.
func splitPrediction(laws []ShownLaw) (arch ShownLaw, records []ShownLaw, found bool) {
	records = slices.DeleteFunc(slices.Clone(laws), func(l ShownLaw) bool {
		_, measured := l.Measurement()
		return !measured || !l.SI
	})
	i := slices.IndexFunc(laws, ShownLaw.predicts)
	if i < 0 || len(records) == 0 || len(records) != len(laws)-1 {
		return ShownLaw{}, nil, false
	}
	return laws[i], records, true
}

// over draws the law's curve over a record, and compares their peaks.
func (l ShownLaw) over(record ShownLaw) chart.Plot {
	p := l.plot(unitInks[0])
	p.Title += " against " + plainTitle(record.Title())
	for i := range p.Series {
		if p.Series[i].Line == chart.Solid {
			p.Series[i].Legend = "predicted"
		}
	}
	data, _ := dataOf(record.Force())
	data.Name, data.Legend, data.Ink = record.Name+" measured", "measured", unitInks[1]
	p.Series = slices.Insert(p.Series, 2, data) // over the curve, and under the marks of its turns
	p.X.Min, p.X.Max = min(p.X.Min, record.Range[0]), max(p.X.Max, record.Range[1])
	m, _ := record.Measurement()
	low, high := heightsOf([]chart.Series{data}, ceilingOf(m))
	p.Y.Min, p.Y.Max = min(p.Y.Min, low), max(p.Y.Max, high)
	if predicted, measured := l.curve().Peak, record.curve().Peak; predicted.Found && measured.Found {
		p.Notes = []string{"peak " + l.ShowForce(predicted.Force) + " predicted, " + l.ShowForce(measured.Force) + " measured"}
	}
	return p
}

// plainTitle replaces braces, which would start markup.
func plainTitle(text string) string { return strings.NewReplacer("{", "(", "}", ")").Replace(text) }
