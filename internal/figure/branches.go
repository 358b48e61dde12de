package figure

import (
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/truss"
)

// projection places an equilibrium or a sample in a plot.
type projection func(y []float64, delta float64) chart.Point

func ontoPlane(y []float64, _ float64) chart.Point { return xy(y[0], y[1]) }

// equilibria returns a diagram's stable and unstable branches and its folds.
func (s *Scene) equilibria(d *bifurcation.Diagram, project projection) (stable, unstable, folds chart.Series) {
	stale := s.stale(background.StaticsPart)
	stable = chart.Series{Name: "stable", Legend: "stable", Ink: chart.Muted, Line: chart.Solid, Stale: stale}
	unstable = chart.Series{Name: "unstable", Legend: "unstable", Ink: chart.Faint, Line: chart.Dotted, Stale: stale}
	folds = chart.Series{Name: "fold", Legend: "fold", Ink: chart.Plain, Marker: chart.Ring, Stale: stale}
	for _, branch := range d.Branches {
		var current *chart.Series
		for i := 1; i < len(branch); i++ {
			a, b, series := branch[i-1], branch[i], &unstable
			if a.Stable || b.Stable {
				series = &stable
			}
			if series != current {
				series.Points = append(series.Points, chart.Gap, project(a.Y[:], a.Delta))
			}
			current, series.Points = series, append(series.Points, project(b.Y[:], b.Delta))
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
	arrows := chart.Series{
		Name: "jump", Legend: Arrows(d.Pathway), Ink: PathwayInk(d.Pathway), Line: chart.Arrow,
		Stale: s.stale(background.StaticsPart),
	}
	for i, leg := range d.Route[1:] {
		from, to := d.Route[i].End, leg.Points[0]
		arrows.Points = append(arrows.Points, project(from.Y[:], from.Delta), project(to.Y[:], to.Delta), chart.Gap)
	}
	return arrows
}

// planeAxes returns an empty Y1–Y2 plane with each state named in its quadrant.
func planeAxes(title string, size [2]float64) chart.Plot {
	p := chart.Plot{
		Title: title,
		X:     chart.Axis{Name: heightName(0), Min: -size[0], Max: size[0]},
		Y:     chart.Axis{Name: heightName(1), Min: -size[1], Max: size[1]},
	}
	for _, state := range states {
		// The branches run along the diagonals, and leave these places free.
		at := inPlane(corner(state, 0.38*size[0], 0.97*size[1]))
		p.Labels = append(p.Labels, chart.Label{At: at, Text: string(state), Chevrons: shapeOf(state)})
	}
	return p
}

// shapeOf draws the two trusses as they stand in a state.
func shapeOf(state truss.State) []chart.Chevron {
	return []chart.Chevron{{Ink: unitInks[0], Down: state.Snapped(0)}, {Ink: unitInks[1], Down: state.Snapped(1)}}
}

func corner(state truss.State, y1, y2 float64) [2]float64 {
	y := [2]float64{y1, y2}
	for unit := range y {
		if state.Snapped(unit) {
			y[unit] = -y[unit]
		}
	}
	return y
}

func (s *Scene) branches() chart.Plot {
	if s.Diagram == nil {
		return waiting
	}
	p := planeAxes("Branches from above", [2]float64{s.Window.Frames[0].High, s.Window.Frames[1].High})
	stable, unstable, folds := s.equilibria(s.Diagram, ontoPlane)
	stable.Ink = chart.Plain
	p.Series = []chart.Series{unstable, stable, folds, s.jumps(ontoPlane)}
	if fold, ok := s.Diagram.Threshold(truss.A); ok {
		p.Focus = inPlane(fold.Y)
	}
	return p
}

func (s *Scene) branches3D() chart.Plot {
	if s.Diagram == nil {
		return waiting
	}
	inSpace := func(y []float64, delta float64) chart.Point { return chart.Point{X: y[0], Y: y[1], Z: delta} }
	d, w := s.Diagram, s.Window
	p := planeAxes("Branches in (Y_{1}, Y_{2}, Δ)", [2]float64{w.Frames[0].High, w.Frames[1].High})
	z := s.deltaAxis()
	z.Min, z.Max = max(d.Structure.Delta0, z.Min-0.02), z.Max-0.5*w.Gap
	p.Depth, p.Labels = &chart.Depth{Z: z, Azimuth: s.Azimuth}, nil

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
			p.Labels = append(p.Labels, chart.Label{
				At: at, Beside: true, Text: string(state), Ink: stateInks[state], Stale: stable.Stale,
			})
		}
	}
	p.Focus.Z = w.DeltaFrom + w.Gap
	return p
}
