package sim

import (
	"context"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/mechanics/tiling"
	"snapscope/truss"
)

const (
	// tileMargin units take the error at a cut below the accuracy, if each passes on a few per cent.
	tileMargin = 4
	// tileShaking is the most phase that a ringing unit may pass on before it is damped. With more,
	// a wave could cross a seam after its units have snapped, where nothing would notice.
	tileShaking = 0.5
	// tileRate is the rate, times Υ + 2/Υ, above which so many snaps share their steps that tiles save nothing.
	tileRate = 5e-4
)

// releaseTiles releases a long, weakly coupled assembly in overlapping tiles, and otherwise reports false.
func (s *AssemblySolver) releaseTiles(ctx context.Context, damping, rate float64, o Options) (Outcome, bool) {
	m := s.mechanism
	weak := s.shaking(2/m.DampingRate(damping)) < tileShaking && rate*(damping+2/damping) < tileRate
	if o.Trace != nil || !m.Local || len(m.Units) <= 2*tileMargin || !weak || hasTwins(m.Units) {
		return Outcome{}, false
	}
	var all Outcome
	solve := func(tile tiling.Part, progress func(float64)) ([]Snap, error) {
		solver, err := begin(ctx, tile.Mechanism)
		if err != nil {
			return nil, err
		}
		outcome, err := solver.releaseWhole(ctx, damping, rate, Options{Progress: progress, Unchecked: o.Unchecked})
		all.addTile(outcome.Outcome)
		return outcome.Units, err
	}
	agree := func(a, b Snap) bool { return a.distance(b, m.DeltaEnd) < agreement*m.Accuracy }
	units, ok := tiling.Tiling[Snap]{Margin: tileMargin, Solve: solve, Agree: agree, Progress: o.Progress}.Run(m)
	all.Units = units
	return all, ok
}

// addTile counts a tile's steps and doubts as those of the whole.
func (o *Outcome) addTile(tile Outcome) {
	o.Steps += tile.Steps
	o.Spread = max(o.Spread, tile.Spread)
}

// hasTwins reports whether two units are equal. They may tie, and only common steps
// keep them within [truss.Simultaneous].
func hasTwins(units []mechanism.Unit) bool {
	distinct := map[truss.ForceLaw]bool{}
	for _, u := range units {
		distinct[u.Law] = true
	}
	return len(distinct) < len(units)
}
