package figure

import (
	"math"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

const (
	rasterColumns = 240
	// rasterLevels of shade lie on each side of zero.
	rasterLevels = 4
)

// raster shades every unit's height against Δ, so that an order or a wave shows as an edge.
func (s *Scene) raster() chart.Plot {
	if s.Run == nil {
		return waiting
	}
	run, stale := s.Run, s.stale(background.RunPart)
	p := chart.Plot{Title: "Each unit's fall" + s.outcomeSuffix(), X: s.actionAxis(), Y: s.unitAxis()}
	p.Focus = xy(p.X.At(0.3), float64(s.chosen()+1))
	next := 0
	s.shadeHeights(&p, stale, func(delta float64) []float64 {
		for next < len(run.Samples)-1 && run.Samples[next].Delta < delta {
			next++
		}
		if !run.Complete && run.Samples[next].Delta < delta {
			return nil
		}
		return run.Samples[next].Y
	})
	if s.units() <= fewUnits {
		folds := chart.Series{
			Name: "fold", Legend: "fold", Ink: chart.Plain, Marker: chart.Ring, Stale: s.stale(background.StaticsPart),
		}
		snaps := chart.Series{Name: "snap", Legend: "snap", Ink: chart.Plain, Marker: chart.Cross, Stale: stale}
		for unit := range s.units() {
			if form, ok := s.Statics.Exact.Form(unit); ok {
				folds.Points = append(folds.Points, xy(form.Delta, float64(unit+1)))
			}
			if e := s.snapOf(run, unit); e.Happened {
				snaps.Points = append(snaps.Points, xy(e.Delta, float64(unit+1)))
			}
		}
		p.Series = append(p.Series, snaps, folds)
	}
	top := float64(s.units())
	p.Labels = []chart.Label{{At: xy(p.X.Min, top), Text: "up", Ink: chart.Plain, Stale: stale}}
	if run.Complete && run.Result.Order(s.Now.Setup.Criterion) != nil {
		p.Labels = append(p.Labels, chart.Label{At: xy(p.X.Max, 1), Text: "down", Ink: chart.Plain, Stale: stale})
	}
	if s.Playing {
		p.Series = append(p.Series, cursor(s.now(run).Delta, p.Y))
	}
	return p
}

// actionAxis spans the release from its first fold to its last snap. Its length goes in
// factors of √2, so that it moves rarely, and a wave fills it at any rate.
func (s *Scene) actionAxis() chart.Axis {
	const before, after, shortest = 0.2, 1.15, 1e-5 // the margins as shares of the action
	first, last := math.Inf(1), 0.0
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
	span := math.Exp2(math.Ceil(2*math.Log2(after*max(last-first, shortest))) / 2)
	return chart.Axis{Name: "Δ", Min: first - before*span, Max: first + span}
}

// shadeHeights fills a plot that has a row for each unit: grey while it is up, and in its colour when
// down. heights is asked for each X in rising order, and may have none.
func (s *Scene) shadeHeights(p *chart.Plot, stale bool, heights func(x float64) []float64) {
	f := &chart.Field{X: p.X, Y: p.Y, Columns: rasterColumns, Rows: s.units(), Stale: stale}
	p.Field, f.Cells = f, make([]uint8, f.Columns*f.Rows)
	add := func(name string, ink chart.Ink, pattern rune, faintest, strongest float64) {
		for level := range rasterLevels {
			strength := faintest + (strongest-faintest)*float64(level)/(rasterLevels-1)
			f.Classes = append(f.Classes, chart.Class{Name: name, Ink: ink.Shaded(strength), Pattern: pattern})
		}
	}
	add("up", chart.Muted, '.', 0.07, 0.27)
	for _, ink := range unitInks {
		add("down", ink, '#', 0.35, 0.62)
	}
	for x := range f.Columns {
		for unit, y := range heights(p.X.At((float64(x) + 0.5) / rasterColumns)) {
			class := min(int(rasterLevels*1.3*math.Abs(y)/s.Window.Heights[unit]), rasterLevels-1)
			if y < 0 {
				class += rasterLevels * (1 + unitStyle(unit, s.units(), s.chosen()))
			}
			f.Cells[x*f.Rows+unit] = uint8(1 + class)
		}
	}
}
