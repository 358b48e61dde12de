package figure

import (
	"fmt"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

// The heights in the picture of a bellows, whose folds reach from −1 to 1.
const (
	bellowsMarks = 1.3
	bellowsFrame = 2.2
	bellowsCoil  = 0.3
)

// bellows draws many units in series as the folds of a bellows that lies on its side. A fold opens, and takes
// its colour, as its unit snaps.
func (s *Scene) bellows() chart.Plot {
	run := s.played()
	const closed = 0.15 // the width of a fold at the low end of its frame, as a share of that frame
	now := s.now(run)
	p := chart.Plot{
		Title: s.stateTitle(now), Bare: true, Y: chart.Axis{Min: -bellowsFrame, Max: bellowsFrame},
		Notes: []string{"wide and in colour: snapped"},
	}
	p.Series = []chart.Series{{
		Name: "frame", Ink: chart.Muted, Line: chart.Solid, Points: []chart.Point{xy(0, -bellowsMarks), xy(0, bellowsMarks)},
	}}
	var rest, left float64
	for unit, y := range now.Y {
		frame := s.Window.Frames[unit]
		gap := closed*frame.Width() - frame.Low
		right := left + gap + y
		fold := chart.Series{
			Name: unitName(unit), Ink: chart.Muted, Line: chart.Solid,
			Points: []chart.Point{xy(left, -1), xy(right, 1), chart.Gap, xy(left, 1), xy(right, -1)},
		}
		if s.height(unit, y) < 0 {
			fold.Ink = s.unitInk(unit)
		}
		p.Series = append(p.Series, fold)
		above := xy((left+right)/2, bellowsMarks)
		if slices.Contains(s.named(), unit) {
			p.Labels = append(p.Labels, chart.Label{At: above, Text: fmt.Sprint(unit + 1), Ink: s.unitInk(unit)})
		}
		if unit == s.chosen() {
			p.Focus = above
		}
		rest += gap
		left = right
	}
	s.pullBellows(&p, run, rest, left)
	p.X = withMargins(p.X)
	return p
}

// pullBellows draws the grip or the load on the end of a bellows, and sets the X axis. The end lies at rest + x.
func (s *Scene) pullBellows(p *chart.Plot, run *background.Run, rest, end float64) {
	moves := s.travelOf(run)
	slack := (rest + moves.longest) / 8 // the least length of the spring
	p.X.Max = rest + moves.longest + slack
	pull := chart.Series{Ink: chart.Yellow}
	switch last := s.rig().Units[s.units()-1]; {
	case last.Grip != 0:
		origin := rest + moves.ahead + slack
		grip := origin + s.now(run).Delta
		pull.Name = "grip"
		pull.Line = chart.Solid
		pull.Points = append(coil(xy(end, 0), xy(grip, 0), bellowsCoil), chart.Gap, xy(grip, -1), xy(grip, 1))
		p.X.Max = origin + moves.turn
	case last.Load != 0:
		pull.Name = "load"
		pull.Line = chart.Arrow
		pull.Points = []chart.Point{xy(end, 0), xy(end+slack, 0)}
	default:
		return
	}
	p.Series = append(p.Series, pull)
	under := xy(pull.Points[len(pull.Points)-1].X, -bellowsMarks)
	p.Labels = append(p.Labels, chart.Label{At: under, Text: pull.Name, Ink: pull.Ink})
}
