package figure

import (
	"fmt"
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
		// A letter or a number stands on its line, where it cannot be taken for a neighbour's.
		best, label := -1.0, chart.Label{At: chart.Gap, Beside: len(line.Name) > 2, Text: line.Name, Ink: line.Ink}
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
				best = room
				label.At = xy(x, y)
			}
		}
		if best >= 0 { // some of it is in the frame
			p.Labels = append(p.Labels, label)
		}
	}
}

// banding joins points along a logarithmic axis into bands of one outcome each.
type banding struct {
	bands  []chart.Band
	last   string
	doubts []float64 // for each band, the factor by which its start may be off
}

// add takes the next point, and the band that its outcome would have.
func (b *banding) add(x float64, outcome string, band chart.Band) {
	band.From = x
	doubt := 1.0
	if n := len(b.bands); n > 0 {
		band.From = math.Sqrt(x * b.bands[n-1].To)
		b.bands[n-1].To = band.From
		doubt = x / band.From
	}
	if len(b.bands) == 0 || outcome != b.last {
		b.bands = append(b.bands, band)
		b.doubts = append(b.doubts, doubt)
		b.last = outcome
	}
	b.bands[len(b.bands)-1].To = x
}

// mergeNarrow joins each run of bands that span less than a factor, so that they do not read as a bar code.
func (b *banding) mergeNarrow(least float64, text string) {
	var merged []chart.Band
	narrow := func(i int) bool { return i >= 0 && i < len(b.bands) && b.bands[i].To < least*b.bands[i].From }
	for i, band := range b.bands {
		switch {
		case narrow(i) && narrow(i-1):
			merged[len(merged)-1].To = band.To
			continue
		case narrow(i) && narrow(i+1):
			band.Text = text
			band.Ink = chart.Muted
		}
		merged = append(merged, band)
	}
	b.bands = merged
}

// mergeAlike joins neighbours whose names are the same once shortened, and counts them instead.
func (b *banding) mergeAlike() {
	var merged []chart.Band
	run := 0
	for i, band := range b.bands {
		if i == 0 || band.Text != b.bands[i-1].Text {
			merged = append(merged, band)
			run = 1
			continue
		}
		run++
		last := &merged[len(merged)-1]
		last.To = band.To
		last.Text = fmt.Sprint(run, " orders")
		last.Ink = chart.Muted
	}
	b.bands = merged
}

// align moves each edge between two bands to a crossing that lies between the same two points.
func (b *banding) align(crossings []chart.Point) {
	for i := 1; i < len(b.bands); i++ {
		for _, at := range crossings {
			if edge := b.bands[i].From; max(at.X/edge, edge/at.X) < b.doubts[i] {
				b.bands[i-1].To = at.X
				b.bands[i].From = at.X
				break
			}
		}
	}
}
