package survey

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// A law of which nothing is known is sampled in tiles, each as long as the range, when a step first
// enters them. A feature that falls between the samples goes unseen.
const (
	// lineCells is the number of cells across a tile, and across the control's range.
	lineCells = 1024
	// deltaCells is the number of cells in delta at whose ends a tile is sampled, if the law depends on delta.
	deltaCells = 8
	// farTiles is the number of tiles on each side of the range, beyond which a unit has run away.
	farTiles = 15
)

type sampled struct {
	Scales
	sample Sampler
	tiles  [2*farTiles + 1]tile
}

type tile struct {
	once    sync.Once
	alongY  []Landmarks // at one delta, or at the ends of all its cells
	inDelta Landmarks   // at the tile's middle
}

func (s *sampled) Sees(step Step, sight Sight, _ float64) bool {
	early, late := min(step.From.Delta, step.To.Delta), max(step.From.Delta, step.To.Delta)
	index := func(y float64) float64 { return math.Round((y - s.Origin) / (2 * s.Width)) }
	var passed [deltaCells + 1]int
	for k := max(index(step.Low), -farTiles); k <= min(index(step.High), farTiles); k++ {
		t := &s.tiles[int(k)+farTiles]
		t.once.Do(func() { s.fill(t, s.Origin+2*k*s.Width) })
		if t.inDelta.passed(early, late) > sight.landmarks {
			return false
		}
		for line, marks := range t.alongY {
			delta, cell := s.Delta0+s.Span*float64(line)/deltaCells, s.Span/deltaCells
			if len(t.alongY) == 1 || delta > early-cell && delta < late+cell {
				passed[line] += marks.passed(step.Low, step.High)
			}
		}
	}
	return slices.Max(passed[:]) <= sight.landmarks
}

func (s *sampled) fill(t *tile, middle float64) {
	changes := false
	ys := floats.Span(make([]float64, lineCells+1), middle-s.Width, middle+s.Width)
	alongY := func(line int) Landmarks {
		return Mark(ys, func(y float64) (float64, float64) {
			force, byY, byDelta := s.sample(y, s.Delta0+s.Span*float64(line)/deltaCells)
			changes = changes || math.Abs(byDelta) > 0
			return force, byY
		})
	}
	halfway := alongY(deltaCells / 2)
	t.alongY = []Landmarks{halfway}
	if s.Span == 0 {
		return
	}
	deltas := floats.Span(make([]float64, lineCells+1), s.Delta0, s.Delta0+s.Span)
	t.inDelta = Mark(deltas, func(delta float64) (float64, float64) {
		force, _, byDelta := s.sample(middle, delta)
		changes = changes || math.Abs(byDelta) > 0
		return force, byDelta
	})
	if changes {
		t.alongY = make([]Landmarks, deltaCells+1)
		for line := range t.alongY {
			t.alongY[line] = alongY(line)
		}
	}
}
