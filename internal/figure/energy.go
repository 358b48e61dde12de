package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// depths are the shades of a well, from its floor up. Each reaches to a multiple of the well's barrier.
var depths = [...]struct {
	below    float32
	strength float64
	pattern  rune
}{
	{0.4, 0.73, '#'}, {1, 0.6, '#'}, {2, 0.45, ':'}, {4, 0.32, ':'}, {8, 0.2, '.'}, {16, 0.13, ' '},
	{float32(math.Inf(1)), 0.07, ' '},
}

// relief shades each well in the colour of its state, the deeper the stronger.
func relief(t *background.Terrain) *chart.Field {
	f := &chart.Field{Columns: background.ReliefGrid, Rows: background.ReliefGrid, Relief: true}
	for _, w := range t.Wells {
		state := truss.StateOf(w.Y)
		for _, d := range depths {
			name := fmt.Sprintf("%s below %g barriers", state, d.below)
			f.Classes = append(f.Classes, chart.Class{Name: name, Ink: stateInks[state].Shaded(d.strength), Pattern: d.pattern})
		}
	}
	f.Cells = make([]uint8, f.Columns*f.Rows)
	for i, spot := range t.Relief {
		level := 0
		for level < len(depths)-1 && spot.Rise >= depths[level].below {
			level++
		}
		f.Cells[i] = uint8(1 + int(spot.Well)*len(depths) + level)
	}
	return f
}

// basins colours each point by the state that the truss would creep to from there.
func basins(t *background.Terrain) *chart.Field {
	f := &chart.Field{Columns: background.BasinGrid, Rows: background.BasinGrid}
	for i, state := range states {
		f.Classes = append(f.Classes, chart.Class{
			Name: "to " + string(state), Ink: stateInks[state].Shaded(regionShade), Pattern: rune('a' + i),
		})
	}
	for _, state := range t.Basins {
		f.Cells = append(f.Cells, uint8(1+slices.Index(states[:], state)))
	}
	return f
}

var Energy = define(entry{
	name:  "energy",
	shows: "the energy landscape",
	details: "Each well is shaded against its own barrier; `--basins` colours each point by the well that it " +
		"creeps into.",
	needs:   twoTrusses,
	instead: Descent,
	plays:   true,
	views:   []seat{{view: setup.Energy, column: 1}},
	forms:   []form{{reads: background.TerrainPart, layers: played, draw: one((*Scene).energy)}},
})

func (s *Scene) energy() chart.Plot {
	t := s.Terrain
	p := chart.Plot{
		Title: "Energy at Δ = " + s.showDelta(t.Delta),
		X:     s.yAxis(0, background.Frame{Low: -t.Heights[0], High: t.Heights[0]}),
		Y:     s.yAxis(1, background.Frame{Low: -t.Heights[1], High: t.Heights[1]}),
	}
	wells := chart.Series{Name: "minimum", Legend: "well", Ink: chart.Plain, Marker: chart.Ring}
	saddles := chart.Series{Name: "saddle", Legend: "saddle", Ink: chart.Plain, Marker: chart.Cross}
	for _, w := range t.Wells {
		state := truss.StateOf(w.Y)
		wells.Points = append(wells.Points, inPlane(w.Y))
		p.Labels = append(p.Labels, chart.Label{At: inPlane(w.Y), Beside: true, Text: string(state)})
	}
	for _, saddle := range t.Saddles {
		saddles.Points = append(saddles.Points, inPlane(saddle.Y))
	}
	s.layer(&p, played, func() {
		run := s.played()
		const trailLength = 0.08 // of the playback
		now := s.now(run)
		from := run.At(max(run.Playhead(s.Now)-trailLength, background.Opening))
		trail := chart.Series{Name: "trail", Ink: chart.Yellow, Line: chart.Solid}
		for _, sample := range run.Samples {
			if sample.T >= from.T && sample.T < now.T {
				trail.Points = append(trail.Points, ontoPlane(sample.Y, 0))
			}
		}
		trail.Points = append(trail.Points, ontoPlane(now.Y, 0))
		p.Series = append(p.Series, trail)
		p.Focus = ontoPlane(now.Y, 0)
	})
	p.Series = append(p.Series, saddles, wells)
	s.layer(&p, played, func() { p.Series = append(p.Series, playhead(p.Focus, "truss")) })
	if t.Basins != nil {
		p.Field = basins(t)
		p.Notes = []string{"colour: the well it creeps into"}
	} else {
		p.Field = relief(t)
		p.Notes = []string{"stronger shade: deeper"}
	}
	p.Field.X = p.X
	p.Field.Y = p.Y
	p.Field.Grain = 1
	return p
}

var Barriers = define(entry{
	name:    "barriers",
	shows:   "each state's barrier against Δ",
	needs:   twoTrusses,
	instead: Well,
	plays:   true,
	views:   []seat{{view: setup.Energy, column: 2}},
	forms:   []form{{reads: background.BarriersPart, layers: played, draw: one((*Scene).barriers)}},
})

func (s *Scene) barriers() chart.Plot {
	b := s.Barriers
	p := chart.Plot{Title: "Barrier around each state", X: s.axis(measure.Control, "Δ", b.From, b.To)}
	highest := 1e-12
	for _, state := range slices.Backward(states[:]) {
		// In its state's colour, that of B would look like unit 1's, though it holds unit 2 back.
		line := chart.Series{Name: string(state), Ink: chart.Plain, Line: chart.Solid}
		for _, pair := range b.Of[state] {
			at := chart.Gap
			if pair[1] > 0 && !math.IsInf(pair[1], 0) {
				at = xy(pair[0], pair[1])
				highest = max(highest, pair[1])
			}
			line.Points = append(line.Points, at)
		}
		p.Series = append(p.Series, line)
	}
	top := math.Pow(10, math.Ceil(math.Log10(highest)+0.15))
	p.Y = chart.Axis{Name: "energy", Min: top / 1e5, Max: top, Log: true}
	nameLines(&p, p.Series)
	if run := s.played(); run != nil {
		p.Focus = xy(s.now(run).Delta, top/1e3)
		p.Series = slices.Insert(p.Series, 0, cursor(p.Focus.X, p.Y))
	}
	return p
}
