package figure

import (
	"math"

	"snapscope/internal/chart"
)

// interpolate returns Y at x on a polyline that is sorted by X, or NaN off its ends.
func interpolate(points []chart.Point, x float64) float64 {
	for i := 1; i < len(points); i++ {
		if a, b := points[i-1], points[i]; a.X <= x && x < b.X {
			return a.Y + (b.Y-a.Y)*(x-a.X)/(b.X-a.X)
		}
	}
	return math.NaN()
}

// nameLines labels each line at the first place where it is well clear of the
// others, so that telling them apart does not rest on colour.
func nameLines(p *chart.Plot, lines []chart.Series) {
	const places, clear = 24, 0.15
	for i, line := range lines {
		best, label := -1.0, chart.Label{At: chart.Gap, Beside: true, Text: line.Name, Ink: line.Ink, Stale: line.Stale}
		for k := 1.0; k < places; k++ {
			x := p.X.At(k / places)
			y := interpolate(line.Points, x)
			height := p.Y.Fraction(y)
			room := min(clear, height, 1-height)
			for j, other := range lines {
				if gap := math.Abs(p.Y.Fraction(interpolate(other.Points, x)) - height); j != i && gap < room {
					room = gap
				}
			}
			if room > best {
				best, label.At = room, xy(x, y)
			}
		}
		p.Labels = append(p.Labels, label)
	}
}

// banding joins points along a logarithmic axis into bands of one outcome each.
type banding struct {
	bands []chart.Band
	last  string
}

// add takes the next point, and the band that its outcome would have.
func (b *banding) add(x float64, outcome string, band chart.Band) {
	band.From = x
	if n := len(b.bands); n > 0 {
		band.From = math.Sqrt(x * b.bands[n-1].To)
		b.bands[n-1].To = band.From
	}
	if len(b.bands) == 0 || outcome != b.last {
		b.bands, b.last = append(b.bands, band), outcome
	}
	b.bands[len(b.bands)-1].To = x
}
