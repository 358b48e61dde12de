// Package figure turns the solver's results into descriptions of plots. The same
// description serves the explorer, the plot command and the exports.
package figure

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
)

// DefaultAzimuth shows all four states of [Branches3D] apart.
const DefaultAzimuth = 30

// Scene is what figures are made from: the solver's newest results, and how the
// viewer wants them shown.
type Scene struct {
	background.Snapshot
	Now        background.Request // parts computed for other parameters are dimmed
	Settled    bool               // the solver has nothing more to send
	Ghost      *Ghost
	Playing    bool    // show the playhead also where it is not essential
	Azimuth    float64 // of Branches3D, in degrees
	Unit       int     // the chosen one, from 0, for the figures that show one unit or two of many
	ScaledRate bool    // plot delays against Υ·rate
	// Data holds measured snap points for [Snap] to draw over its curves, or is nil.
	Data *table.Data
}

// Ghost is an earlier release, kept for comparison.
type Ghost struct {
	Run   *background.Run
	Curve *background.Curve // may be nil
}

// Plots returns the figure's plots, which stack if there are several. Until the
// solver has sent what they need, there is one, and it is empty.
func (s *Scene) Plots(n Name) []chart.Plot {
	plots := []chart.Plot{waiting}
	if s.Statics != nil && s.units() == s.Now.Setup.Units() && s.hasWalls() == s.Now.Setup.Shows(setup.Walls) &&
		n.Fits(s.Now.Setup) == nil {
		plots = recipes[n].build(s)
	}
	for i := 0; s.Now.Setup.SI && i < len(plots); i++ {
		labelInSI(&plots[i], s.Now.Setup)
	}
	if shows := n.Shows(); plots[0].Title == "" {
		plots[0].Title = strings.ToUpper(shows[:1]) + shows[1:]
	}
	return plots
}

var waiting = chart.Plot{Sketch: true}

// Figure returns the named figures side by side, with the parameters in the caption.
func (s *Scene) Figure(names ...Name) chart.Figure {
	f := chart.Figure{Caption: Caption(s.Now.Setup)}
	driven := func(n Name) bool { return n.Needs(s.Now.Setup)&(background.DrivePart|background.MemoryPart) != 0 }
	if slices.ContainsFunc(names, driven) {
		f.Caption = driveCaption(s.Now.Setup)
	}
	for i, width := range Widths(s.Now.Setup, names) {
		f.Columns = append(f.Columns, s.Plots(names[i]))
		f.Columns[i][0].Width = width
	}
	if Scatters(s.Now.Setup) && (slices.Contains(names, Shares) || slices.Contains(names, Snap)) {
		f.Caption += fmt.Sprintf(" Scatter: %s.", s.Now.Setup.Scatter)
	}
	return f
}

// played returns the run through which the playhead moves, or nil.
func (s *Scene) played() *background.Run { return s.Played(s.Now) }

func (s *Scene) playedStale() bool { return s.stale(background.PlayedPart(s.Now.Setup)) }

// now returns the state of a run at the playhead.
func (s *Scene) now(run *background.Run) background.Sample { return run.At(run.Playhead(s.Now)) }

func (s *Scene) stale(part background.Part) bool { return s.Stale(s.Now)&part != 0 }

func xy(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func inPlane(y [2]float64) chart.Point { return xy(y[0], y[1]) }

// cursor returns a vertical line through a plot, even one that is zoomed out.
func cursor(x float64, y chart.Axis) chart.Series {
	return chart.Series{
		Guide: true, Ink: chart.Yellow, Line: chart.Dotted, Points: []chart.Point{xy(x, y.At(-8)), xy(x, y.At(9))},
	}
}

func rule(x chart.Axis, y float64) []chart.Point {
	return []chart.Point{xy(x.At(-8), y), xy(x.At(9), y)}
}

func logAxis(name string, span background.Span) chart.Axis {
	return chart.Axis{Name: name, Min: span.From(), Max: span.To(), Log: true}
}
