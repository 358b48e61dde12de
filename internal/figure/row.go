package figure

import (
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

// mostFarSprings between units that are not neighbours can be told apart.
const mostFarSprings = 30

// row draws units side by side at their y, each between its own supports.
func (s *Scene) row() chart.Plot {
	run := s.played()
	now := s.now(run)
	p := chart.Plot{Title: s.stateTitle(now), X: s.unitAxis(), Y: s.rowAxis(run, now)}
	mass := func(unit int) chart.Point { return xy(float64(unit+1), now.Y[unit]) }
	p.Focus = mass(s.chosen())
	p.Series = append([]chart.Series{s.middles(p.X)}, s.couplings(run, mass)...)

	walls := chart.Series{Name: s.words().Fixed, Ink: chart.Muted, Line: chart.Solid}
	post := (p.Y.Max - p.Y.Min) / 17 // half of a wall's height
	for _, unit := range s.stacked() {
		look := s.drawingOf(unit)
		at := pose{mass: mass(unit), centre: mass(unit).X, radius: look.radius(now.Delta), level: s.middle(unit)}
		if s.units() <= fewUnits {
			outline, marker := s.unitSketch(unit, at)
			p.Series = append(p.Series, outline, marker)
			for _, x := range []float64{at.mass.X - at.radius, at.mass.X + at.radius} {
				walls.Points = append(walls.Points, xy(x, at.level-post), xy(x, at.level+post), chart.Gap)
			}
			continue
		}
		if look.flatInMiddle { // it is seen from the side, for lack of room
			outline := s.unitLine(unit, unitName(unit)+" springs", []chart.Point{xy(at.mass.X, at.level), at.mass})
			outline.Ink = chart.Faint
			p.Series = slices.Insert(p.Series, 1, outline)
		}
		marker := s.unitMarks(unit, unitName(unit)+" mass", at.mass)
		marker.Legend = when(unit == s.chosen(), unitName(unit))
		p.Series = append(p.Series, marker)
	}
	p.Series = append(p.Series, walls)
	s.addPulls(&p, now)
	return p
}

// rowAxis holds every unit, and any grip.
func (s *Scene) rowAxis(run *background.Run, now background.Sample) chart.Axis {
	if s.Window.Centred {
		height := s.sharedAxis(func(unit int) background.Frame { return s.Window.Frames[unit] }).Max
		height = 1.05 * max(height, slices.Max(now.Y), -slices.Min(now.Y))
		return s.axis(measure.Length, "Y", -height, height)
	}
	part := background.PlayedPart(s.Now.Setup)
	axis := s.sharedAxis(func(unit int) background.Frame { return s.swing(part, unit) })
	if s.Statics.Structure.Shows(setup.Grips) {
		turn := widest(run)
		if run.Live { // the hand may yet go anywhere
			turn = s.rig().DeltaEnd
		}
		axis = holdingInSteps(holdingInSteps(axis, s.rig().Delta0), turn)
	}
	return axis
}

// addPulls draws each grip at the level of Δ, with the spring to its unit, and each load as an arrow of its size.
func (s *Scene) addPulls(p *chart.Plot, now background.Sample) {
	const longestLoad = 0.3 // of the axis
	rig := s.rig()
	grips := chart.Series{Name: "grip", Legend: "grip, at Δ", Ink: chart.Yellow, Marker: chart.Diamond}
	springs := chart.Series{Name: "grip's spring", Ink: chart.Yellow, Line: chart.Dashed}
	loads := chart.Series{Name: "load", Legend: "load Δ", Ink: chart.Yellow, Line: chart.Arrow}
	largest := s.largestLoad()
	for unit, u := range rig.Units {
		mass := xy(float64(unit+1), now.Y[unit])
		if u.Grip != 0 {
			grips.Points = append(grips.Points, xy(mass.X, now.Delta))
			springs.Points = append(springs.Points, mass, xy(mass.X, now.Delta), chart.Gap)
		}
		if u.Load*now.Delta != 0 {
			length := longestLoad * (p.Y.Max - p.Y.Min) * u.Load * now.Delta / largest
			loads.Points = append(loads.Points, mass, xy(mass.X, mass.Y+length), chart.Gap)
		}
	}
	p.Series = slices.Insert(p.Series, 1, springs, loads, grips)
}

// largestLoad returns the most that any unit bears within the control's range.
func (s *Scene) largestLoad() (largest float64) {
	rig := s.rig()
	for _, u := range rig.Units {
		largest = max(largest, math.Abs(u.Load*rig.Delta0), math.Abs(u.Load*rig.DeltaEnd))
	}
	return largest
}

// couplings returns the springs between neighbours, and those between other units if they are few.
func (s *Scene) couplings(run *background.Run, mass func(unit int) chart.Point) []chart.Series {
	near := chart.Series{Name: "coupling spring", Ink: chart.Plain, Line: chart.Solid}
	far := chart.Series{Name: "far spring", Ink: chart.Muted, Line: chart.Dotted}
	for _, link := range run.Release.Springs() {
		i := link.Between[0]
		j := link.Between[1]
		switch from, to := mass(i), mass(j); {
		case run.Release.K12*link.Weight == 0:
		case i-j != 1 && j-i != 1:
			far.Legend = "longer springs"
			far.Points = append(far.Points, from, to, chart.Gap)
		default:
			near.Legend = "K_{12} springs"
			near.Points = append(near.Points, from, to, chart.Gap)
		}
	}
	if len(far.Points) > 3*mostFarSprings {
		return []chart.Series{near}
	}
	return []chart.Series{far, near}
}
