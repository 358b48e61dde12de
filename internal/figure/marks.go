package figure

import (
	"slices"

	"snapscope/internal/chart"
)

// The marks that look the same in every figure.

func xy(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func inPlane(y [2]float64) chart.Point { return xy(y[0], y[1]) }

// cursor returns a vertical line through a plot, even one that is zoomed out.
func cursor(x float64, y chart.Axis) chart.Series {
	return chart.Series{
		Guide: true, Current: true, Ink: chart.Yellow, Line: chart.Dotted,
		Points: []chart.Point{xy(x, y.At(-8)), xy(x, y.At(9))},
	}
}

// rule returns a level line through a plot, even one that is zoomed out.
func rule(x chart.Axis, y float64) []chart.Point {
	return []chart.Point{xy(x.At(-8), y), xy(x.At(9), y)}
}

// guide returns a faint line that is no data.
func guide(points []chart.Point) chart.Series {
	return chart.Series{Guide: true, Ink: chart.Faint, Line: chart.Dotted, Points: points}
}

// crosshair returns a guide of a level and a vertical line through a point.
func crosshair(p chart.Plot, at chart.Point) chart.Series {
	return guide(slices.Concat(rule(p.X, at.Y), []chart.Point{chart.Gap}, cursor(at.X, p.Y).Points))
}

// pinnedPath draws the release that is kept for comparison.
func pinnedPath(points []chart.Point) chart.Series {
	return chart.Series{Name: "pinned", Legend: "pinned", Ink: chart.Purple, Line: chart.Dotted, Points: points}
}

// playhead marks the state at the playhead.
func playhead(at chart.Point, legend string) chart.Series {
	return chart.Series{Name: "state", Legend: legend, Ink: chart.Yellow, Marker: chart.Diamond, Points: []chart.Point{at}}
}

func (s *Scene) unitLine(unit int, name string, points []chart.Point) chart.Series {
	return chart.Series{Name: name, Ink: s.unitInk(unit), Line: chart.Solid, Points: points}
}

func (s *Scene) unitMarks(unit int, name string, points ...chart.Point) chart.Series {
	return chart.Series{Name: name, Ink: s.unitInk(unit), Marker: s.unitMarker(unit), Points: points}
}

// snapMark marks where a unit snaps.
func (s *Scene) snapMark(unit int, at chart.Point, legend string) chart.Series {
	mark := s.unitMarks(unit, "snap "+unitName(unit), at)
	mark.Legend = legend
	return mark
}

// saying returns a plot with a few words in its middle, in place of data.
func saying(p chart.Plot, lines ...string) chart.Plot {
	for i, text := range lines {
		p.Labels = append(p.Labels, chart.Label{
			At: xy(p.X.At(0.5), p.Y.At(0.6-0.15*float64(i))), Text: text, Ink: chart.Muted,
		})
	}
	return p
}
