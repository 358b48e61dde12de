package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

var Loop = define(entry{
	name:    "loop",
	shows:   "the force against Δ, out and back, over the slow sawtooth",
	details: "Grey is the area of the slow loop, and yellow what the rate adds.",
	plays:   true,
	pulses:  true,
	views: []seat{
		{view: setup.Memory, column: 2, when: not(released)},
		{view: setup.Motion, column: 5, when: inSeries},
	},
	forms: []form{{reads: background.LoopPart | played, draw: one((*Scene).loop)}},
})

func forceAgainstDelta(e bifurcation.Equilibrium) chart.Point { return xy(e.Delta, e.Force) }

func projected(points []bifurcation.Equilibrium, project func(bifurcation.Equilibrium) chart.Point) []chart.Point {
	line := make([]chart.Point, len(points))
	for i, at := range points {
		line[i] = project(at)
	}
	return line
}

// strokeAxis spans the snaps of the slow motion and of a run, which may be nil. It leaves out the long, stiff
// stretch that may follow the last of them, since that would flatten the teeth.
func (s *Scene) strokeAxis(run *background.Run) chart.Axis {
	const beyond = 0.1 // of the way to the last snap
	if s.Window.Approach {
		return s.playedAxis()
	}
	start := s.rig().Delta0
	turn := start
	last := start
	for _, at := range s.Loop.Points {
		turn = max(turn, at.Delta)
		if at.Jump {
			last = max(last, at.Delta)
		}
	}
	if s.Loop.Escape != nil || turn == start {
		turn = s.rig().DeltaEnd
	}
	if last == start || s.Statics.Exact.Order == nil {
		return s.axis(measure.Control, "Δ", start, turn)
	}
	for unit := range s.units() {
		c, _ := s.Statics.Exact.Sequence.Snap(unit)
		last = max(last, c.Delta)
	}
	axis := s.axis(measure.Control, "Δ", start, last+beyond*(last-start))
	if run != nil {
		for _, unit := range slices.Concat(run.Result.Units, run.Memory.Units) {
			late := turn
			if unit.Zero.Happened {
				late = unit.Zero.Delta + beyond*(last-start)/2
			}
			axis = holdingInSteps(axis, max(late, start))
		}
	}
	axis.Max = min(axis.Max, turn+margin*(turn-start)) // much may happen while Δ is held at its turn
	return axis
}

// fitted returns an axis that holds the Y of a line, as far as an X axis shows that.
func (s *Scene) fitted(d measure.Dimension, name string, x chart.Axis, line []chart.Point) chart.Axis {
	axis := s.axis(d, name, math.Inf(1), math.Inf(-1))
	for _, at := range line {
		if at.X >= x.Min && at.X <= x.Max && !math.IsNaN(at.Y) {
			axis.Min = min(axis.Min, at.Y)
			axis.Max = max(axis.Max, at.Y)
		}
	}
	return withMargins(axis)
}

// loop draws the force on the control over the sawtooth of a very slow motion. The area inside is the work done.
func (s *Scene) loop() chart.Plot {
	run := s.played()
	slow := chart.Series{
		Name: "quasi-static", Legend: "very slow", Ink: chart.Muted, Line: chart.Solid,
		Points: projected(s.Loop.Points, forceAgainstDelta),
	}
	whole := make([]chart.Point, len(run.Samples))
	for i, sample := range run.Samples {
		whole[i] = xy(sample.Delta, sample.Force)
	}
	p := chart.Plot{Title: s.words().Reaction + " against Δ", X: s.strokeAxis(run)}
	p.Y = s.fitted(measure.Reaction, "F", p.X, slow.Points)
	fresh := !s.stale(played)
	lowest, highest := math.Inf(-1), math.Inf(1)
	if released(s.Now.Setup) && shaped(s.Now.Setup) { // an arch's thrust rings at many times the height of its loop
		lowest, highest = p.Y.At(-0.3), p.Y.At(1.3)
	}
	for _, at := range whole {
		if fresh && at.X >= p.X.Min && at.X <= p.X.Max {
			p.Y = holdingInSteps(p.Y, min(max(at.Y, lowest), highest))
		}
	}
	now := s.now(run)
	p.Focus = xy(now.Delta, now.Force)
	path := chart.Series{Name: "path", Legend: "this run", Ink: chart.Yellow, Line: chart.Solid, Points: whole}
	if s.Playing {
		path.Points = append(slices.Clip(whole[:sampleAt(run, now.T)+1]), p.Focus)
	}
	p.Series = []chart.Series{slow, path, playhead(p.Focus, "")}
	if !s.stale(background.LoopPart | played) {
		s.shadeLoss(&p, slow.Points, whole)
	}
	s.noteEscape(&p)
	return p
}

// shadeLoss fills the slow loop, and what the run's own loop adds to it. Each must end at the Δ where it began.
func (s *Scene) shadeLoss(p *chart.Plot, slow, path []chart.Point) {
	const columns, rows = 128, 96
	const shade = 0.27 // behind the lines, and weaker than a map's
	closes := func(line []chart.Point) bool { return math.Abs(line[len(line)-1].X-line[0].X) < 1e-9*s.span() }
	if !closes(slow) {
		return
	}
	f := &chart.Field{X: p.X, Y: p.Y, Columns: columns, Rows: rows, Grain: 1, Relief: true}
	f.Cells = make([]uint8, columns*rows)
	fill := func(line []chart.Point, name string, ink chart.Ink) {
		f.Classes = append(f.Classes, chart.Class{Name: name, Ink: ink.Shaded(shade), Pattern: ' '})
		for i, turns := range windings(f, line) {
			if turns != 0 && f.Cells[i] == 0 {
				f.Cells[i] = uint8(len(f.Classes))
			}
		}
	}
	fill(slow, "snaps", chart.Muted)
	p.Field = f
	run := s.played()
	if !s.Now.Setup.HasDrive() || run.Live || !run.Complete || !closes(path) {
		return
	}
	if !s.Playing || run.Playhead(s.Now) >= 1 { // until then it has no outline
		fill(path, "added by the rate", chart.Yellow)
	}
	f.Key = f.Classes
	// Work that leaves the rig in another state is partly stored there.
	name := "work done"
	if run.Memory.State == s.signs(run.Samples[0].Y) {
		name = "energy lost"
	}
	p.Notes = append(p.Notes, fmt.Sprintf("%s %s; very slow %s",
		name, s.showEnergy(run.At(1).Work, 2), s.showEnergy(slowWork(s.Loop.Points), 2)))
}

// slowWork returns ∫F·dΔ, which between snaps is the change of energy.
func slowWork(points []bifurcation.Equilibrium) (work float64) {
	const rounding = 1e-9 // of the energy that goes in and out, which a loop without a snap gives back in full
	moved := 0.0
	for i := 1; i < len(points); i++ {
		if !points[i].Jump {
			work += points[i].Energy - points[i-1].Energy
			moved += math.Abs(points[i].Energy - points[i-1].Energy)
		}
	}
	if math.Abs(work) < rounding*moved {
		return 0
	}
	return work
}

// windings returns how often a closed line goes around the centre of each cell of a field.
func windings(f *chart.Field, line []chart.Point) []int {
	turns := make([]int, f.Columns*f.Rows)
	inCells := func(at chart.Point) chart.Point {
		return xy(f.X.Fraction(at.X)*float64(f.Columns)-0.5, f.Y.Fraction(at.Y)*float64(f.Rows)-0.5)
	}
	index := func(x float64, count int) int { return int(min(max(math.Ceil(x), 0), float64(count))) }
	for i := 1; i < len(line); i++ {
		a, b := inCells(line[i-1]), inCells(line[i])
		way := cmp.Compare(b.X, a.X)
		for x := index(min(a.X, b.X), f.Columns); x < index(max(a.X, b.X), f.Columns); x++ {
			y := a.Y + (b.Y-a.Y)*(float64(x)-a.X)/(b.X-a.X)
			for below := range index(y, f.Rows) {
				turns[x*f.Rows+below] += way
			}
		}
	}
	return turns
}

func (s *Scene) noteEscape(p *chart.Plot) {
	if s.Loop.Escape != nil && !s.stale(background.LoopPart) {
		last := s.Loop.Points[len(s.Loop.Points)-1]
		p.Notes = append(p.Notes, "no rest past Δ = "+s.showDelta(last.Delta))
	}
}

// sawtooth draws the very slow motion out and back over the whole path of equilibria: as the force on a grip, or
// for a lone unit without one, as the S-curve of its own y.
func (s *Scene) sawtooth() chart.Plot {
	p := chart.Plot{Title: s.words().Reaction + " at rest", X: s.strokeAxis(nil)}
	project := forceAgainstDelta
	p.Y = s.fitted(measure.Reaction, "F", p.X, projected(s.Loop.Points, project))
	if s.units() == 1 && !s.Statics.Structure.Shows(setup.Grips) {
		project = func(e bifurcation.Equilibrium) chart.Point { return xy(e.Delta, e.Y[0]) }
		p.Title = s.yName(0) + " at rest against Δ"
		p.Y = s.fitted(measure.Length, s.yName(0), p.X, projected(s.Loop.Points, project))
	}
	p.Focus = xy(p.X.At(0.5), p.Y.At(0.5))
	s.layer(&p, background.PathPart, func() {
		path := byStability(chart.Series{Name: "stable", Ink: chart.Muted, Line: chart.Solid}, s.Path.Points, project)
		if s.units() > mostHistories { // its 3ⁿ branches would drown the sawtooth
			path.within.Ink = chart.Faint
			path.past.Ink = chart.Faint
		}
		path.past.Name = "unstable"
		path.past.Line = chart.Dotted
		p.Series = path.series()
	})
	s.addSlowMotion(&p, project)
	s.noteEscape(&p)
	return p
}

// byStability returns a path of equilibria as a line that holds where they are stable.
func byStability(like chart.Series, points []bifurcation.Equilibrium, project func(bifurcation.Equilibrium) chart.Point) *ranged {
	line := newRanged(like)
	line.past.Legend = "unstable"
	for _, at := range points {
		if at.Jump {
			line.add(chart.Gap, true)
		}
		line.add(project(at), at.Stable)
	}
	return line
}

// addSlowMotion draws the branches that the motion follows, and its snaps as arrows.
func (s *Scene) addSlowMotion(p *chart.Plot, project func(bifurcation.Equilibrium) chart.Point) {
	followed := chart.Series{Name: "followed", Ink: chart.Plain, Line: chart.Solid}
	jumps := directed(chart.Series{Name: "jump", Line: chart.Arrow})
	direction := bifurcation.Rising
	for i, at := range s.Loop.Points {
		if at.Jump {
			snap := jumps[direction]
			snap.Points = append(snap.Points, project(s.Loop.Points[i-1]), project(at), chart.Gap)
			followed.Points = append(followed.Points, chart.Gap)
		} else if i > 0 && at.Delta < s.Loop.Points[i-1].Delta {
			direction = bifurcation.Falling
		} else if i > 0 && at.Delta > s.Loop.Points[i-1].Delta {
			direction = bifurcation.Rising
		}
		followed.Points = append(followed.Points, project(at))
	}
	for _, snap := range jumps {
		if s.units() > fewUnits { // heads would hide the teeth
			snap.Line = chart.Solid
		}
	}
	p.Series = append(p.Series, followed, *jumps[bifurcation.Falling], *jumps[bifurcation.Rising])
}

// directed returns a copy of a series for each way in which the control moves.
func directed(like chart.Series) map[bifurcation.Direction]*chart.Series {
	rising := like
	falling := like
	rising.Name += " rising"
	rising.Legend = "Δ rises"
	rising.Ink = chart.Yellow
	falling.Name += " falling"
	falling.Legend = "Δ falls"
	falling.Ink = chart.Violet
	return map[bifurcation.Direction]*chart.Series{bifurcation.Rising: &rising, bifurcation.Falling: &falling}
}
