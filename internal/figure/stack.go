package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// mostStacked domes have room to turn over in a small window.
const mostStacked = 4

// The sizes of a stack's picture, in which it hangs from a ceiling at 0 and y points down.
const (
	stackHeight = 3.2  // at its longest, with the grip
	domeRadius  = 0.62 // which leaves room at the sides for other springs
	sideRoom    = 0.86
	// clearance is the length of a post or a stem over the greatest height of the dome that moves along it.
	clearance = 1.25
	// gripShare of a unit's place is the least length of the grip's spring.
	gripShare = 0.9
)

// stack draws units in series. The rim of each hangs from the unit before, all to one scale of y and Δ.
func (s *Scene) stack() chart.Plot {
	run := s.played()
	now := s.now(run)
	rig := s.rig()
	moves := s.travelOf(run)
	last := s.units() - 1
	stems := make([]float64, s.units())
	rest := make([]float64, s.units()) // the depth of each mass, less its x
	depth := 0.0
	for unit := range stems {
		stems[unit] = clearance * moves.rises[unit]
		rest[unit] = depth + stems[unit] - s.middle(unit)
		depth = rest[unit] + stems[unit]
	}
	gripRest := rest[last] + stems[last]*(1+2*gripShare) + moves.ahead
	length := rest[last] + moves.longest + 2*stems[last]
	if s.Statics.Structure.Shows(setup.Grips) {
		length = max(length, gripRest+moves.turn)
	}
	scale := stackHeight / length
	level := func(depth float64) float64 { return -scale * depth }

	p := chart.Plot{
		Title: s.stateTitle(now), Sketch: true,
		X: chart.Axis{Min: -1, Max: 1}, Y: chart.Axis{Min: -stackHeight - hatch, Max: 1.5 * hatch},
	}
	frame := chart.Series{Name: "frame", Ink: chart.Muted, Line: chart.Solid}
	frame.Points = ceiling()
	var domes []chart.Series
	masses := make([]chart.Point, s.units())
	top := 0.0
	for unit, x := range positions(rig, now.Y) {
		masses[unit] = xy(0, level(rest[unit]+x))
		rim := top + level(stems[unit])
		if unit > 0 {
			frame.Points = append(frame.Points, masses[unit-1], xy(0, top), chart.Gap)
		}
		frame.Points = append(frame.Points,
			xy(-domeRadius, rim), xy(-domeRadius, top), xy(domeRadius, top), xy(domeRadius, rim), chart.Gap)
		outline, mass := s.unitSketch(unit, pose{mass: masses[unit], radius: domeRadius, level: rim})
		domes = append(domes, outline, mass)
		p.Labels = append(p.Labels, chart.Label{At: xy(-sideRoom, rim), Text: fmt.Sprint(unit + 1), Ink: s.unitInk(unit)})
		top = masses[unit].Y + level(stems[unit])
	}
	p.Focus = masses[s.chosen()]
	p.Series = []chart.Series{frame}
	s.addStackJoints(&p, masses, top, level(gripRest+now.Delta))
	p.Series = append(p.Series, domes...)
	return p
}

// travel is how far the parts of a stack go, which sets the scale of its picture.
type travel struct {
	rises   []float64 // of each dome above its rim
	longest float64   // the greatest x of the last mass
	ahead   float64   // the most by which that is ahead of Δ
	turn    float64   // the greatest Δ
}

// travelOf also holds the slow loop for a run by hand, which may yet go anywhere.
func (s *Scene) travelOf(run *background.Run) travel {
	t := travel{longest: math.Inf(-1), ahead: math.Inf(-1), turn: math.Inf(-1)}
	for unit := range s.units() {
		t.rises = append(t.rises, s.reach(unit)/2)
	}
	hold := func(y []float64, delta float64) {
		for unit := range y {
			t.rises[unit] = max(t.rises[unit], s.middle(unit)-y[unit])
		}
		t.longest = max(t.longest, floats.Sum(y))
		t.ahead = max(t.ahead, floats.Sum(y)-delta)
		t.turn = max(t.turn, delta)
	}
	for _, sample := range run.Samples {
		hold(sample.Y, sample.Delta)
	}
	if run.Live && s.Loop != nil {
		for _, at := range s.Loop.Points {
			hold(at.Y[:s.units()], at.Delta)
		}
	}
	return t
}

func ceiling() []chart.Point {
	points := []chart.Point{xy(-sideRoom, 0), xy(sideRoom, 0), chart.Gap}
	for x := -sideRoom; x < sideRoom-hatch; x += 2 * hatch {
		points = append(points, xy(x, 0), xy(x+hatch, hatch), chart.Gap)
	}
	return points
}

// addStackJoints draws the grips, the loads and any springs. The last unit's stem ends at foot.
func (s *Scene) addStackJoints(p *chart.Plot, masses []chart.Point, foot, grip float64) {
	const loadLength = 0.25
	rig := s.rig()
	springs := chart.Series{Name: "coupling spring", Ink: chart.Plain, Line: chart.Solid}
	bar := chart.Series{Name: "grip", Ink: chart.Yellow, Line: chart.Solid}
	loads := chart.Series{Name: "load", Legend: "load Δ", Ink: chart.Yellow, Line: chart.Arrow}
	join := func(points ...chart.Point) { springs.Points = append(append(springs.Points, points...), chart.Gap) }
	for _, link := range rig.Springs {
		from, to := masses[link.Between[0]], masses[link.Between[1]]
		join(slices.Concat([]chart.Point{from}, spring(xy(sideRoom, from.Y), xy(sideRoom, to.Y)), []chart.Point{to})...)
	}
	for unit, u := range rig.Units {
		end := xy(sideRoom, masses[unit].Y)
		if unit == len(masses)-1 {
			end = xy(0, foot)
		}
		if u.Grip != 0 || u.Load != 0 {
			join(masses[unit], end)
		}
		if u.Grip != 0 {
			join(coil(end, xy(end.X, grip), 2*springWidth)...)
			bar.Points = append(bar.Points, xy(-domeRadius, grip), xy(max(end.X, domeRadius), grip), chart.Gap)
		}
		if u.Load != 0 {
			loads.Points = append(loads.Points, end, xy(end.X, end.Y-math.Copysign(loadLength, u.Load)), chart.Gap)
		}
	}
	if len(bar.Points) > 0 {
		p.Labels = append(p.Labels, chart.Label{At: xy(0, grip), Text: "grip", Ink: chart.Yellow})
	}
	p.Series = append(p.Series, springs, bar, loads)
}
