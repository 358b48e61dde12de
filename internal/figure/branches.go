package figure

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// projection places an equilibrium or a sample in a plot.
type projection func(y []float64, delta float64) chart.Point

func ontoPlane(y []float64, _ float64) chart.Point { return xy(y[0], y[1]) }

// equilibria returns a diagram's stable and unstable branches and its folds.
func (s *Scene) equilibria(d *bifurcation.Diagram, project projection) (stable, unstable, folds chart.Series) {
	stable = chart.Series{Name: "stable", Legend: "stable", Ink: chart.Muted, Line: chart.Solid}
	unstable = chart.Series{Name: "unstable", Legend: "unstable", Ink: chart.Faint, Line: chart.Dotted}
	folds = chart.Series{Name: "fold", Legend: "fold", Ink: chart.Plain, Marker: chart.Ring}
	for _, branch := range d.Branches {
		var current *chart.Series
		for i := 1; i < len(branch); i++ {
			a := branch[i-1]
			b := branch[i]
			series := &unstable
			if a.Stable || b.Stable {
				series = &stable
			}
			if series != current {
				series.Points = append(series.Points, chart.Gap, project(a.Y[:], a.Delta))
			}
			current = series
			series.Points = append(series.Points, project(b.Y[:], b.Delta))
			if b.Fold && (a.Stable || i+1 < len(branch) && branch[i+1].Stable) {
				folds.Points = append(folds.Points, project(b.Y[:], b.Delta))
			}
		}
	}
	return stable, unstable, folds
}

// jumps returns the quasi-static snaps as arrows.
func (s *Scene) jumps(project projection) chart.Series {
	d := s.Diagram
	arrows := chart.Series{Name: "jump", Legend: statics.Arrows(d.Pathway), Ink: PathwayInk(d.Pathway), Line: chart.Arrow}
	for i, leg := range d.Route[1:] {
		from, to := d.Route[i].End, leg.Points[0]
		arrows.Points = append(arrows.Points, project(from.Y[:], from.Delta), project(to.Y[:], to.Delta), chart.Gap)
	}
	return arrows
}

// planeAxes returns an empty Y1–Y2 plane of two trusses.
func (s *Scene) planeAxes(title string) chart.Plot {
	return chart.Plot{Title: title, X: s.yAxis(0, s.Window.Frames[0]), Y: s.yAxis(1, s.Window.Frames[1])}
}

// nameQuadrants writes each state's letter in the plane, with its shape or in words.
func (s *Scene) nameQuadrants(p *chart.Plot) {
	// The branches of trusses run along the diagonals, and leave these shares of the way to the edge free.
	const across, up = 0.38, 0.97
	place := func(a chart.Axis, unit int, snapped bool, share float64) float64 {
		edge := a.Max
		if s.height(unit, edge) < 0 != snapped {
			edge = a.Min
		}
		return s.middle(unit) + share*(edge-s.middle(unit))
	}
	snapped := map[truss.State]string{truss.A: "neither", truss.B: "1 snapped", truss.C: "2 snapped", truss.D: "both"}
	for _, state := range states {
		label := chart.Label{
			At:   xy(place(p.X, 0, state.Snapped(0), across), place(p.Y, 1, state.Snapped(1), up)),
			Text: string(state), Chevrons: shapeOf(state),
		}
		if !s.drawingOf(0).flatInMiddle || !s.drawingOf(1).flatInMiddle {
			label.At.X = place(p.X, 0, state.Snapped(0), 0.5)
			label.Text += ": " + snapped[state]
			label.Chevrons = nil
		}
		p.Labels = append(p.Labels, label)
	}
}

// shapeOf draws the two trusses as they stand in a state.
func shapeOf(state truss.State) []chart.Chevron {
	return []chart.Chevron{{Ink: unitInks[0], Down: state.Snapped(0)}, {Ink: unitInks[1], Down: state.Snapped(1)}}
}

var Branches = define(entry{
	name:  "branches",
	shows: "the equilibria: in the plane for two trusses, or else against Δ",
	details: "Arches whose ends part, and a lone one that is not guided, have their heights against Δ. A lone unit " +
		"without a grip has y, and any other setup F, with the unstable parts for up to 8 units.",
	views: []seat{{view: setup.Branches, column: 2, when: papersPair.or(loneUnit).or(not(betweenWalls))}},
	forms: []form{
		{when: papersPair, reads: background.DiagramPart, draw: one((*Scene).branchesFromAbove)},
		{when: swaying, reads: background.LoopPart, layers: background.PathPart, draw: one((*Scene).swayBranches)},
		{when: shaped.and(released), reads: background.LoopPart, draw: one((*Scene).heightsAtRest)},
		{reads: background.LoopPart, layers: background.PathPart, draw: one((*Scene).sawtooth)},
	},
})

func (s *Scene) branchesFromAbove() chart.Plot {
	p := s.planeAxes("Branches from above")
	s.nameQuadrants(&p)
	stable, unstable, folds := s.equilibria(s.Diagram, ontoPlane)
	stable.Ink = chart.Plain
	p.Series = []chart.Series{unstable, stable, folds, s.jumps(ontoPlane)}
	if fold, ok := s.Diagram.Threshold(truss.A); ok {
		p.Focus = inPlane(fold.Y)
	}
	return p
}

// heightsAtRest draws each unit's height in the very slow motion, with its jumps as arrows.
func (s *Scene) heightsAtRest() chart.Plot {
	p := chart.Plot{Title: "Height of each unit at rest", X: s.deltaAxis()}
	var all []chart.Point
	for _, unit := range s.stacked() {
		line := s.unitLine(unit, unitName(unit), nil)
		line.Legend = when(slices.Contains(s.named(), unit), line.Name)
		jumps := chart.Series{Name: "jump " + line.Name, Ink: line.Ink, Line: chart.Arrow}
		for i, at := range s.Loop.Points {
			point := xy(at.Delta, s.height(unit, at.Y[unit]))
			if at.Jump && s.height(unit, s.Loop.Points[i-1].Y[unit])*point.Y < 0 {
				jumps.Points = append(jumps.Points, line.Points[len(line.Points)-1], point, chart.Gap)
				line.Points = append(line.Points, chart.Gap)
			}
			line.Points = append(line.Points, point)
		}
		all = append(all, line.Points...)
		p.Series = append(p.Series, line, jumps)
	}
	p.Y = s.fitted(measure.Length, "Height", p.X, all)
	p.Series = slices.Insert(p.Series, 0, guide(rule(p.X, 0)))
	p.Focus = xy(p.X.At(0.5), 0)
	s.noteEscape(&p)
	return p
}

var Branches3D = define(entry{
	name:    "branches3d",
	shows:   "all equilibria in (Y1, Y2, Δ)",
	details: "`--azimuth` turns it.",
	needs:   twoTrusses,
	instead: Route,
	views:   []seat{{view: setup.Branches, column: 1}},
	forms:   []form{{reads: background.DiagramPart, draw: one((*Scene).branches3D)}},
})

func (s *Scene) branches3D() chart.Plot {
	inSpace := func(y []float64, delta float64) chart.Point { return chart.Point{X: y[0], Y: y[1], Z: delta} }
	d := s.Diagram
	w := s.Window
	p := s.planeAxes("Branches in (Y_{1}, Y_{2}, Δ)")
	z := s.deltaAxis()
	z.Min, z.Max = max(d.Structure.Delta0, z.Min-0.02), z.Max-0.5*w.Gap
	p.Depth = &chart.Depth{Z: z, Azimuth: s.Azimuth}

	stable, unstable, folds := s.equilibria(d, inSpace)
	stable.Ink = chart.Plain
	p.Series = []chart.Series{unstable, stable, folds, s.jumps(inSpace)}

	// Name each state where its stable branch enters the box.
	lowest := map[truss.State]chart.Point{}
	for _, at := range stable.Points {
		state := truss.StateOf([2]float64{at.X, at.Y})
		if old, seen := lowest[state]; at.Z > z.Min && math.Abs(at.X) < p.X.Max && math.Abs(at.Y) < p.Y.Max &&
			(!seen || at.Z < old.Z) {
			lowest[state] = at
		}
	}
	for _, state := range states {
		if at, ok := lowest[state]; ok {
			p.Labels = append(p.Labels, chart.Label{At: at, Beside: true, Text: string(state), Ink: stateInks[state]})
		}
	}
	p.Focus.Z = w.DeltaFrom + w.Gap
	return p
}
