package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

var Raster = define(entry{
	name:  "raster",
	shows: "the race of all units against Δ",
	details: "It shows the release, with or without a drive: as lines for up to 6 units, and as rows of shades " +
		"for more.",
	plays: true,
	views: []seat{{view: setup.Explore, column: 1, when: not(upTo(2))}},
	forms: []form{{reads: background.RunPart, draw: one((*Scene).raster)}},
})

const (
	rasterColumns = 240
	// rasterLevels of shade lie on each side of zero.
	rasterLevels = 4
)

// raster shows every unit's height against Δ: the race of a few, or the wave through many.
func (s *Scene) raster() chart.Plot {
	p := chart.Plot{Title: "Each unit's " + s.words().Snap + s.outcomeSuffix(), X: s.actionAxis()}
	if s.units() <= fewUnits {
		s.addRace(&p)
	} else {
		s.addWave(&p)
	}
	if s.Playing {
		p.Series = append(p.Series, cursor(s.now(s.Run).Delta, p.Y))
	}
	return p
}

// addRace draws each unit's height as a line, with its fold and its snap.
func (s *Scene) addRace(p *chart.Plot) {
	run := s.Run
	p.Y = s.sharedAxis(func(unit int) background.Frame { return s.swing(background.RunPart, unit) })
	folds := chart.Series{Name: "fold", Ink: chart.Plain, Marker: chart.Ring}
	var lines, snaps []chart.Series
	for _, unit := range s.stacked() {
		project := func(y []float64, delta float64) chart.Point { return xy(delta, y[unit]) }
		lines = append(lines, s.unitLine(unit, unitName(unit), path(run, project)))
		if delta, ok := s.fold(unit); ok && delta <= widest(run) {
			if word := s.ending(unit); folds.Legend == "" || folds.Legend == word {
				folds.Legend = word
			} else {
				folds.Legend = anyEnding
			}
			folds.Points = append(folds.Points, project(run.At(run.Reaching(delta)).Y, delta))
		}
		if e := s.snapOf(run, unit); e.Happened {
			snaps = append(snaps, s.snapMark(unit, project(heightsAt(run, e), e.Delta), fmt.Sprint("snap ", unit+1)))
		}
	}
	p.Focus = xy(p.X.At(0.3), s.middle(s.chosen()))
	p.Series = slices.Concat([]chart.Series{s.middles(p.X)}, lines, []chart.Series{folds}, snaps)
}

// addWave gives each unit a row of shades.
func (s *Scene) addWave(p *chart.Plot) {
	run := s.Run
	p.Y = s.unitAxis()
	p.Focus = xy(p.X.At(0.3), float64(s.chosen()+1))
	next := 0
	s.shadeHeights(p, func(delta float64) []float64 {
		for next < len(run.Samples)-1 && run.Samples[next].Delta < delta {
			next++
		}
		if !run.Complete && run.Samples[next].Delta < delta {
			return nil
		}
		return run.Samples[next].Y
	})
}

// actionAxis spans the release from its first fold to its last snap. Its length goes in
// factors of √2, so that it moves rarely, and a wave fills it at any rate.
func (s *Scene) actionAxis() chart.Axis {
	const before, after, shortest = 0.2, 1.15, 1e-5 // the margins as shares of the action
	first, last := math.Inf(1), math.Inf(-1)
	for unit := range s.units() {
		if c, ok := s.Statics.Exact.Sequence.Snap(unit); ok {
			first, last = min(first, c.Delta), max(last, c.Delta)
		}
		if e := s.snapOf(s.Run, unit); e.Happened {
			first, last = min(first, e.Delta), max(last, e.Delta)
		} else if s.Run != nil {
			last = max(last, widest(s.Run))
		}
	}
	if first > last {
		return s.deltaAxis()
	}
	span := math.Exp2(math.Ceil(2*math.Log2(after*max((last-first)/s.span(), shortest)))/2) * s.span()
	return s.axis(measure.Control, "Δ", first-before*span, first+span)
}

// shadeHeights fills a plot that has a row for each unit: grey while it is up, and in its colour when
// down. heights is asked for each X in rising order, and may have none.
func (s *Scene) shadeHeights(p *chart.Plot, heights func(x float64) []float64) {
	f := &chart.Field{X: p.X, Y: p.Y, Columns: rasterColumns, Rows: s.units()}
	p.Field = f
	f.Cells = make([]uint8, f.Columns*f.Rows)
	add := func(name string, ink chart.Ink, pattern rune, faintest, strongest float64) {
		for level := range rasterLevels {
			strength := faintest + (strongest-faintest)*float64(level)/(rasterLevels-1)
			f.Classes = append(f.Classes, chart.Class{Name: name, Ink: ink.Shaded(strength), Pattern: pattern})
		}
	}
	add(s.words().NotYet, chart.Muted, '.', 0.07, 0.27)
	for _, ink := range unitInks {
		add(s.words().After, ink, '#', 0.35, 0.62)
	}
	for i := range rasterLevels { // unitInks begins with the chosen unit's
		f.Classes[rasterLevels+i].Singled = true
	}
	full := func(group int) chart.Class { return f.Classes[(group+1)*rasterLevels-1] }
	f.Key = []chart.Class{full(0), full(2), full(1)}
	f.Key[2].Name = unitName(s.chosen()) + when(s.drawingOf(s.chosen()).flatInMiddle, " "+s.words().After)
	p.Notes = append(p.Notes, "stronger shade: "+s.words().Further)
	for x := range f.Columns {
		for unit, y := range heights(p.X.At((float64(x) + 0.5) / rasterColumns)) {
			class := min(int(rasterLevels*1.3*math.Abs(s.height(unit, y))/s.reach(unit)), rasterLevels-1)
			if s.height(unit, y) < 0 {
				class += rasterLevels * (1 + unitStyle(unit, s.units(), s.chosen()))
			}
			f.Cells[x*f.Rows+unit] = uint8(1 + class)
		}
	}
}
