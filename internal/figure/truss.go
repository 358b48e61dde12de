package figure

import (
	"fmt"
	"math"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// The units hang one natural length apart.
var restLevels = [2]float64{0.5, -0.5}

// Sizes in natural lengths.
const (
	wallHeight = 0.9 // to either side of the middle
	hatch      = 0.09
	gaugeDrop  = 0.1 // of the gauge of Δ, below all else
)

// Truss and Rig are one figure, under the name that suits the setup.
var (
	Truss = define(entry{
		name:    "truss",
		shows:   "the truss itself",
		details: "It is the same figure as `rig`.",
		plays:   true,
		moment:  true,
		views:   []seat{{view: setup.Motion, column: 1, when: betweenWalls}},
		forms:   sketches,
	})
	Rig = define(entry{
		name:   "rig",
		shows:  "the rig as it is joined",
		plays:  true,
		moment: true,
		views:  []seat{{view: setup.Motion, column: 2, when: not(betweenWalls)}},
		forms:  sketches,
	})
)

var sketches = []form{
	{when: shaped.and(upTo(mostShelved)), reads: played, draw: one((*Scene).shelf)},
	{when: inSeries.and(upTo(mostStacked)), reads: played, draw: one((*Scene).stack)},
	{when: inSeries, reads: played, draw: one((*Scene).bellows)},
	{when: papersPair, reads: played, draw: one((*Scene).trusses)},
	{reads: played, draw: one((*Scene).row)},
}

func (s *Scene) stateTitle(now background.Sample) string {
	return fmt.Sprintf("Δ = %s: %s", s.showDelta(now.Delta), StateName(s.signs(now.Y)))
}

// trusses draws the paper's pair.
func (s *Scene) trusses() chart.Plot {
	run := s.played()
	now := s.now(run)
	const room = 0.12 // beyond a mass's centre
	top := restLevels[0] + max(s.Window.Frames[0].High, now.Y[0]) + room
	bottom := min(restLevels[1]+min(-s.Window.Frames[1].High, now.Y[1])-room, -wallHeight) - gaugeDrop
	p := chart.Plot{
		Title:  fmt.Sprintf("State %s at Δ = %s", StateName(truss.SignsOf(now.Y)), s.showDelta(now.Delta)),
		X:      chart.Axis{Min: -max(1.08, now.Delta+0.1), Max: max(1.08, now.Delta+0.1)},
		Y:      chart.Axis{Min: bottom - room/2, Max: max(top, wallHeight+room)},
		Sketch: true,
	}
	walls := chart.Series{Name: "wall", Ink: chart.Muted, Line: chart.Solid}
	levels := chart.Series{Guide: true, Legend: when(!s.Inset, "Y = 0"), Ink: chart.Faint, Line: chart.Dotted}
	for _, side := range []float64{-1, 1} {
		x := side * now.Delta
		walls.Points = append(walls.Points, xy(x, -wallHeight), xy(x, wallHeight), chart.Gap)
		for y := -wallHeight; y < wallHeight-hatch; y += 2 * hatch {
			walls.Points = append(walls.Points, xy(x, y), xy(x+side*hatch, y+hatch), chart.Gap)
		}
		levels.Points = append(levels.Points, xy(-now.Delta, side/2), xy(now.Delta, side/2), chart.Gap)
	}
	masses := [2]chart.Point{xy(0, restLevels[0]+now.Y[0]), xy(0, restLevels[1]+now.Y[1])}
	coupling := chart.Series{Name: "coupling spring", Legend: "K_{12}", Ink: chart.Green, Line: chart.Solid}
	if run.Release.K12*run.Release.PairWeight() > 0 {
		coupling.Points = spring(masses[0], masses[1])
	}
	p.Series = []chart.Series{levels, walls, coupling}
	for unit := 1; unit >= 0; unit-- {
		springs := chart.Series{Name: unitName(unit) + " springs", Ink: s.unitInk(unit), Line: chart.Solid}
		for _, side := range []float64{-1, 1} {
			springs.Points = append(springs.Points, spring(xy(side*now.Delta, restLevels[unit]), masses[unit])...)
			springs.Points = append(springs.Points, chart.Gap)
		}
		springs.Points = append(springs.Points, blob(masses[unit], unit == 0)...)
		p.Series = append(p.Series, springs, chart.Series{
			Name: unitName(unit) + " mass", Legend: unitName(unit), Ink: s.unitInk(unit), Marker: s.unitMarker(unit),
			Points: masses[unit : unit+1],
		})
		if !s.Inset {
			s.gaugeHeight(&p, unit, now)
		}
	}
	gauge(&p, xy(0, bottom), xy(now.Delta, bottom), chart.Label{At: xy(now.Delta/2, bottom), Text: " Δ "})
	return p
}

// gaugeHeight marks a unit's height outside the walls, one unit on each side.
func (s *Scene) gaugeHeight(p *chart.Plot, unit int, now background.Sample) {
	const clearance = 0.26 // from the wall
	side := float64(2*unit - 1)
	level := restLevels[unit]
	x := side * (now.Delta + clearance)
	name := chart.Label{At: xy(x+side*clearance, level+now.Y[unit]/2), Text: s.yName(unit), Ink: s.unitInk(unit)}
	gauge(p, xy(x, level), xy(x, level+now.Y[unit]), name)
	p.X = including(p.X, side*(max(now.Delta, 1)+2*clearance))
}

// gauge draws a level or upright dimension line, with a tick at each end.
func gauge(p *chart.Plot, from, to chart.Point, name chart.Label) {
	const half = 0.05 // of a tick
	tick := xy(half, 0)
	if from.X != to.X {
		tick = xy(0, half)
	}
	line := chart.Series{Guide: true, Ink: name.Ink, Line: chart.Solid, Points: []chart.Point{from, to}}
	for _, end := range []chart.Point{from, to} {
		line.Points = append(line.Points, chart.Gap, xy(end.X-tick.X, end.Y-tick.Y), xy(end.X+tick.X, end.Y+tick.Y))
	}
	p.Series = append(p.Series, line)
	p.Labels = append(p.Labels, name)
}

// blob returns concentric circles or squares that fill in a mass.
func blob(centre chart.Point, round bool) (points []chart.Point) {
	const radius, rings, corners = 0.1, 12, 16
	for ring := 1.0; ring <= rings; ring++ {
		for k := range corners + 1 {
			y, x := math.Sincos(2 * math.Pi * float64(k) / corners)
			r := radius * ring / rings
			if !round {
				r *= 0.9 / max(math.Abs(x), math.Abs(y))
			}
			points = append(points, xy(centre.X+r*x, centre.Y+r*y))
		}
		points = append(points, chart.Gap)
	}
	return points
}

// springWidth is to either side, in natural lengths.
const springWidth = 0.06

func spring(from, to chart.Point) []chart.Point { return coil(from, to, springWidth) }

// coil returns a zigzag of some half-width between two straight ends.
func coil(from, to chart.Point, width float64) []chart.Point {
	const zigs, start, length = 6, 0.28, 0.44 // where they lie, as shares of the spring
	dx, dy := to.X-from.X, to.Y-from.Y
	across := width / max(math.Hypot(dx, dy), 1e-9)
	at := func(along, side float64) chart.Point {
		return xy(from.X+along*dx-side*across*dy, from.Y+along*dy+side*across*dx)
	}
	points := []chart.Point{from, at(start, 0)}
	for k := range zigs {
		points = append(points, at(start+length*(float64(k)+0.5)/zigs, float64(1-k%2*2)))
	}
	return append(points, at(start+length, 0), to)
}
