// Package figure turns the solver's results into descriptions of plots. The same
// description serves the explorer, the plot command and the exports.
package figure

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/sim"
	"snapscope/truss"
)

// Name identifies a figure.
type Name string

// The figures.
const (
	Plane      Name = "plane"
	Snap       Name = "snap"
	History    Name = "history"
	Truss      Name = "truss"
	Branches   Name = "branches"
	Branches3D Name = "branches3d"
	Thresholds Name = "thresholds"
	Energy     Name = "energy"
	Barriers   Name = "barriers"
	Map        Name = "map"
	Critical   Name = "critical"
	Delay      Name = "delay"
	Prefactor  Name = "prefactor"
)

// Names lists the figures in the order of the explorer's views.
var Names = []Name{Plane, Snap, Truss, History, Branches3D, Branches, Thresholds, Energy, Barriers, Map, Critical, Delay, Prefactor}

type recipe struct {
	shows string
	needs solver.Part // beyond the statics
	build func(*Scene) []chart.Plot
}

var recipes = map[Name]recipe{
	Plane:      {"the path in the Y1–Y2 plane", solver.RunPart, one((*Scene).plane)},
	Snap:       {"both snap points against the rate", solver.RunPart | solver.CurvePart, one((*Scene).snap)},
	Truss:      {"the truss itself", solver.RunPart, one((*Scene).truss)},
	History:    {"Y1 and Y2 against Δ", solver.RunPart, (*Scene).history},
	Branches3D: {"all equilibria in (Y1, Y2, Δ)", 0, one((*Scene).branches3D)},
	Branches:   {"all equilibria in the Y1–Y2 plane", 0, one((*Scene).branches)},
	Thresholds: {"the thresholds of A, B and C against K12", solver.CouplingPart, one((*Scene).thresholds)},
	Energy:     {"the energy landscape", solver.RunPart | solver.TerrainPart, one((*Scene).energy)},
	Barriers:   {"each state's barrier against Δ", solver.RunPart | solver.BarriersPart, one((*Scene).barriers)},
	Map:        {"the pathway over K12 and the rate", solver.MapPart | solver.CriticalPart, one((*Scene).pathwayMap)},
	Critical:   {"the critical rate against K12", solver.CriticalPart, one((*Scene).critical)},
	Delay:      {"the delays against the three laws", solver.RunPart | solver.CurvePart, one((*Scene).delay)},
	Prefactor:  {"the overdamped prefactor under both criteria", solver.CurvePart, one((*Scene).prefactor)},
}

func one(build func(*Scene) chart.Plot) func(*Scene) []chart.Plot {
	return func(s *Scene) []chart.Plot { return []chart.Plot{build(s)} }
}

// Shows describes the figure in a few words.
func (n Name) Shows() string { return recipes[n].shows }

// Needs returns the parts that the solver must compute for the figure.
func (n Name) Needs() solver.Part { return recipes[n].needs }

// DefaultAzimuth shows all four states of [Branches3D] apart.
const DefaultAzimuth = 30

// Scene is what figures are made from: the solver's newest results, and how the
// viewer wants them shown.
type Scene struct {
	solver.Snapshot
	Now        solver.Request // parts computed for other parameters are dimmed
	Settled    bool           // the solver has nothing more to send
	Ghost      *Ghost
	Playing    bool    // show the playhead also where it is not essential
	Azimuth    float64 // of Branches3D, in degrees
	ScaledRate bool    // plot delays against Υ·rate
}

// Ghost is an earlier release, kept for comparison.
type Ghost struct {
	Run   *solver.Run
	Curve *solver.Curve // may be nil
}

// Plots returns the figure's plots, which stack if there are several. Until the
// solver has sent what they need, there is one, and it is empty.
func (s *Scene) Plots(n Name) []chart.Plot {
	plots := []chart.Plot{waiting}
	if s.Statics != nil {
		plots = recipes[n].build(s)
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
	for _, n := range names {
		f.Columns = append(f.Columns, s.Plots(n))
	}
	return f
}

// Caption lists a setup, less the parameters that do not matter.
func Caption(s setup.Setup, ignored ...*setup.Parameter) string {
	const mostListed = 3 // the parameters of more units would not fit two lines
	var parts []string
	if s.Units() != 2 || s.PairWeight() != 1 {
		parts = append(parts, s.Describe())
	}
	for _, p := range s.Release.Parameters() {
		if !slices.Contains(ignored, p) && (p.Of == 0 || s.Units() <= mostListed) {
			parts = append(parts, p.Symbol+"="+p.Show(p.Get(s)))
		}
	}
	return fmt.Sprintf("%s; %s potential, criterion %s.", strings.Join(parts, ", "), s.Potential, s.Criterion)
}

// now returns the state at the playhead.
func (s *Scene) now() sim.Sample { return s.Run.At(s.Run.Playhead(s.Now)) }

func (s *Scene) stale(part solver.Part) bool { return s.Stale(s.Now)&part != 0 }

// Each unit keeps its colour and marker in every figure, and a pathway has the
// colour of the unit that leads it.
var (
	// UnitInks are the colours of units 1 and 2.
	UnitInks = [2]chart.Ink{chart.Orange, chart.Blue}
	// UnitMarkers are their markers.
	UnitMarkers = [2]chart.Marker{chart.Circle, chart.Square}

	unitNames = [2]string{"unit 1", "unit 2"}
	heights   = [2]string{"Y_{1}", "Y_{2}"}
	states    = [4]truss.State{truss.A, truss.B, truss.C, truss.D}
	stateInks = map[truss.State]chart.Ink{truss.A: chart.Purple, truss.B: chart.Orange, truss.C: chart.Blue, truss.D: chart.Green}
)

// PathwayInk returns a pathway's colour.
func PathwayInk(p truss.Pathway) chart.Ink {
	return map[truss.Pathway]chart.Ink{truss.ABD: chart.Orange, truss.AD: chart.Green, truss.ACD: chart.Blue}[p]
}

// Arrows writes a pathway as A→B→D.
func Arrows(p truss.Pathway) string {
	if p == "" {
		return "none"
	}
	return strings.Join(strings.Split(string(p), ""), "→")
}

func xy(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func inPlane(y [2]float64) chart.Point { return xy(y[0], y[1]) }

// cursor returns a vertical line through a plot, even one that is zoomed out.
func cursor(x float64, y chart.Axis) chart.Series {
	return chart.Series{Guide: true, Ink: chart.Yellow, Line: chart.Dotted, Points: []chart.Point{xy(x, y.At(-8)), xy(x, y.At(9))}}
}

func rule(x chart.Axis, y float64) []chart.Point {
	return []chart.Point{xy(x.At(-8), y), xy(x.At(9), y)}
}

func logAxis(name string, span solver.Span) chart.Axis {
	return chart.Axis{Name: name, Min: span.From(), Max: span.To(), Log: true}
}
