package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/truss"
)

func segments(pieces []solver.Segment) []chart.Point {
	points := make([]chart.Point, 0, 3*len(pieces))
	for _, piece := range pieces {
		points = append(points, inPlane(piece[0]), inPlane(piece[1]), chart.Gap)
	}
	return points
}

func (s *Scene) energy() chart.Plot {
	t := s.Terrain
	if t == nil {
		return waiting
	}
	stale := s.stale(solver.TerrainPart)
	p := planeAxes(fmt.Sprintf("Energy at Δ = %.4f", t.Delta), t.Heights)
	p.Labels = nil
	wells := chart.Series{Name: "minimum", Legend: "minimum", Ink: chart.Plain, Marker: chart.Ring, Stale: stale}
	saddles := chart.Series{Name: "saddle", Legend: "saddle", Ink: chart.Plain, Marker: chart.Cross, Stale: stale}
	for _, w := range t.Wells {
		state := truss.StateOf(w.Y)
		wells.Points = append(wells.Points, inPlane(w.Y))
		p.Labels = append(p.Labels, chart.Label{At: inPlane(w.Y), Beside: true, Text: string(state), Ink: stateInks[state], Stale: stale})
	}
	for _, saddle := range t.Saddles {
		saddles.Points = append(saddles.Points, inPlane(saddle.Y))
	}
	p.Series = []chart.Series{
		{Name: "contour", Ink: chart.Faint, Line: chart.Solid, Points: segments(t.Contours), Stale: stale},
		{Name: "well", Legend: "well", Ink: chart.Green, Line: chart.Solid, Points: segments(t.Rims), Stale: stale},
	}
	if run := s.played(); run != nil {
		const trailLength = 0.08 // of the playback
		now, from := s.now(run), run.At(max(run.Playhead(s.Now)-trailLength, solver.Opening))
		trail := chart.Series{Name: "trail", Ink: chart.Yellow, Line: chart.Solid, Stale: s.playedStale()}
		for _, sample := range run.Samples {
			if sample.T >= from.T && sample.T < now.T {
				trail.Points = append(trail.Points, ontoPlane(sample.Y, 0))
			}
		}
		trail.Points = append(trail.Points, ontoPlane(now.Y, 0))
		p.Series, p.Focus = append(p.Series, trail), ontoPlane(now.Y, 0)
	}
	state := s.playhead(solver.PlayedPart(s.Now.Setup), ontoPlane)
	state.Legend = "truss"
	p.Series = append(p.Series, saddles, wells, state)
	if t.Basins != nil {
		p.Field = &chart.Field{X: p.X, Y: p.Y, Columns: solver.BasinGrid, Rows: solver.BasinGrid, Stale: stale}
		for i, state := range states {
			p.Field.Classes = append(p.Field.Classes, chart.Class{Name: "to " + string(state), Ink: stateInks[state], Pattern: rune('a' + i)})
		}
		for _, state := range t.Basins {
			p.Field.Cells = append(p.Field.Cells, uint8(1+slices.Index(states[:], state)))
		}
	}
	return p
}

func (s *Scene) barriers() chart.Plot {
	b := s.Barriers
	if b == nil {
		return waiting
	}
	stale := s.stale(solver.BarriersPart)
	p := chart.Plot{Title: "Barrier around each state", X: chart.Axis{Name: "Δ", Min: b.From, Max: b.To}}
	highest := 1e-12
	for _, state := range slices.Backward(states[:]) {
		line := chart.Series{Name: string(state), Legend: string(state), Ink: stateInks[state], Line: chart.Solid, Stale: stale}
		for _, pair := range b.Of[state] {
			at := chart.Gap
			if pair[1] > 0 && !math.IsInf(pair[1], 0) {
				at, highest = xy(pair[0], pair[1]), max(highest, pair[1])
			}
			line.Points = append(line.Points, at)
		}
		p.Series = append(p.Series, line)
	}
	top := math.Pow(10, math.Ceil(math.Log10(highest)+0.15))
	p.Y = chart.Axis{Name: "rise", Min: top / 1e5, Max: top, Log: true}
	nameLines(&p, p.Series)
	if run := s.played(); run != nil {
		p.Focus = xy(s.now(run).Delta, top/1e3)
		p.Series = slices.Insert(p.Series, 0, cursor(p.Focus.X, p.Y))
	}
	return p
}

// Wells says how deep each well of the terrain is.
func (s *Scene) Wells() string {
	if s.Now.Setup.Units() != 2 {
		return s.energyLeft()
	}
	if s.stale(solver.TerrainPart) || len(s.Terrain.Wells) == 0 {
		return ""
	}
	if len(s.Terrain.Wells) == 1 {
		return fmt.Sprintf("At Δ = %.4f only the well of %s is left.", s.Terrain.Delta, truss.StateOf(s.Terrain.Wells[0].Y))
	}
	text := "Barriers here:"
	for _, state := range states {
		for _, w := range s.Terrain.Wells {
			if truss.StateOf(w.Y) == state && !math.IsInf(w.Barrier, 0) {
				text += fmt.Sprintf("  %s %s", state, setup.Scientific(setup.Round(w.Barrier, 2)))
			}
		}
	}
	return text
}
