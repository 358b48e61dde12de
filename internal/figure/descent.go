package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

var Descent = define(entry{
	name:    "descent",
	shows:   "the energy, with a step down at each snap",
	details: "That of trusses counts from the state with all units down.",
	plays:   true,
	views:   []seat{{view: setup.Energy, column: 4, when: not(papersPair)}},
	forms: []form{
		{when: betweenWalls, reads: background.DescentPart | played, draw: one((*Scene).descent)},
		{reads: background.LoopPart | played, draw: one((*Scene).stored)},
	},
})

// descent draws the energy above that of all units at rest below. Each snap is a step down.
func (s *Scene) descent() chart.Plot {
	d := s.Descent
	run := s.played()
	p := chart.Plot{Title: "Energy still to be given up", X: s.actionAxis()}
	if s.Now.Setup.HasDrive() {
		p.X = s.playedAxis()
	}
	slow := chart.Series{Name: "quasi-static", Legend: "very slow", Ink: chart.Muted, Line: chart.Dotted}
	for _, at := range d.Route {
		slow.Points = append(slow.Points, xy(at[0], at[1]))
	}
	slow.Points = append(slow.Points, xy(truss.DeltaEnd, 0))
	top := max(interpolate(slow.Points, max(p.X.Min, slow.Points[0].X)), 1e-12)
	p.Y = s.axis(measure.Energy, "E", -0.04*top, 1.15*top)
	p.Series = []chart.Series{slow}
	if s.stale(background.DescentPart | played) { // the energies of one structure say nothing of another's path
		return p
	}

	energyOf := func(sample background.Sample) chart.Point { return xy(sample.Delta, d.Above(sample)) }
	s.addEnergyPath(&p, run, energyOf)
	return p
}

// addEnergyPath draws a run's energy, with its snaps and the playhead.
func (s *Scene) addEnergyPath(p *chart.Plot, run *background.Run, energyOf func(background.Sample) chart.Point) {
	path := chart.Series{Name: "path", Legend: "this run", Ink: chart.Plain, Line: chart.Solid}
	// A few hundred points draw it, and each costs an energy of every unit.
	for i := 0; i < len(run.Samples); i += 1 + len(run.Samples)*s.units()/4000 {
		path.Points = append(path.Points, energyOf(run.Samples[i]))
	}
	p.Focus = energyOf(s.now(run))
	p.Series = append(p.Series, path)
	for _, unit := range s.named() {
		if e := s.snapOf(run, unit); e.Happened {
			p.Series = append(p.Series, s.snapMark(unit, energyOf(run.At(run.Reaching(e.Delta))), fmt.Sprint(unit+1)))
		}
	}
	p.Series = append(p.Series, playhead(p.Focus, ""))
}

// stored draws a rig's energy against Δ. The control pumps it up, and each snap is a step down.
func (s *Scene) stored() chart.Plot {
	run := s.played()
	slow := chart.Series{Name: "quasi-static", Legend: "very slow", Ink: chart.Muted, Line: chart.Solid}
	for i, at := range s.Loop.Points {
		if !s.Now.Setup.HasDrive() && i > 0 && at.Delta < s.Loop.Points[i-1].Delta {
			break // a release does not turn back
		}
		slow.Points = append(slow.Points, xy(at.Delta, at.Energy))
	}
	p := chart.Plot{Title: "Energy in the rig", X: s.strokeAxis(run), Series: []chart.Series{slow}}
	if now := s.Now.Setup; released(now) && !now.HasDrive() { // the long unloading before would hide the steps
		p.X = s.actionAxis()
	}
	p.Y = s.fitted(measure.Energy, "E", p.X, slow.Points)
	if s.stale(background.StaticsPart | played) { // the energies of one structure say nothing of another's path
		return p
	}
	energyOf := func(sample background.Sample) chart.Point {
		_, energy := s.Statics.Solver.Measure(sim.Frame{Delta: sample.Delta, Y: sample.Configuration()})
		return xy(sample.Delta, sample.Kinetic+energy)
	}
	s.addEnergyPath(&p, run, energyOf)
	for _, at := range p.Series[1].Points {
		if at.X >= p.X.Min && at.X <= p.X.Max {
			p.Y = holdingInSteps(p.Y, at.Y)
		}
	}
	return p
}

var Well = define(entry{
	name:    "well",
	shows:   "one unit's energy among its neighbours",
	details: "In series it is that unit's own energy.",
	plays:   true,
	views:   []seat{{view: setup.Energy, column: 3, when: not(papersPair)}},
	forms:   []form{{reads: played, draw: one((*Scene).well)}},
})

// well draws the chosen unit's energy against its y, with the other units held; or in series, its own alone.
func (s *Scene) well() chart.Plot {
	run := s.played()
	const points = 120
	unit := s.chosen()
	now := s.now(run)
	rig := s.rig()
	moved := slices.Clone(now.Y)
	own := func(y float64) float64 { return rig.Units[unit].Law.Energy(y, now.Delta) }
	energy := func(y float64) float64 {
		moved[unit] = y
		return own(y) + jointEnergy(rig, moved, now.Delta, unit)
	}
	held := when(s.units() > 1, ", the others held")
	if rig.Series { // no neighbour holds still there, and a held grip would hide the wells
		energy, held = own, " alone"
	}
	middle := s.middle(unit)
	reach := 1.15 * max(s.reach(unit), math.Abs(now.Y[unit]-middle))
	p := chart.Plot{
		Title: fmt.Sprintf("Energy of %s at Δ = %s", unitName(unit), s.showDelta(now.Delta)),
		X:     s.yAxis(unit, background.Frame{Low: middle - reach, High: middle + reach}),
	}
	if !s.Window.Centred { // a law may mean nothing beyond its range
		p.X = holdingInSteps(s.yAxis(unit, s.Window.Frames[unit]), now.Y[unit])
	}
	curve := s.unitLine(unit, "energy", nil)
	lowest := energy(now.Y[unit])
	for i := range points + 1 {
		y := p.X.At(float64(i) / points)
		at := xy(y, energy(y))
		curve.Points = append(curve.Points, at)
		if at.Y < lowest { // NaN is not
			lowest = at.Y
		}
	}
	for i := range curve.Points {
		curve.Points[i].Y -= lowest
	}
	p.Focus = xy(now.Y[unit], energy(now.Y[unit])-lowest)
	// Frame the hump and the first well, not the steep sides.
	top := p.Focus.Y
	side := p.X.Max
	if s.height(unit, side) < 0 {
		side = p.X.Min
	}
	for _, y := range []float64{middle, middle + 0.6*(side-middle)} {
		if rise := energy(y) - lowest; rise > top {
			top = rise
		}
	}
	top = 1.6 * cmp.Or(top, 1)
	p.Y = s.axis(measure.Energy, "E", -0.08*top, top)
	p.Series = []chart.Series{curve, playhead(p.Focus, unitName(unit)+held)}
	if rig.Inner(unit, now.Configuration()) != nil {
		p.Notes = []string{"in its easiest shape at each y"}
	}
	return p
}
