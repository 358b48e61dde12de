package sim

import (
	"context"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/truss"
)

const (
	// rebirths is the number of later controls at which a mixed state is sought, since one can die and
	// be born again. It then lasts until about the other unit's own fold.
	rebirths = 6
	// mixedSteps is ten times what a well takes to its fold beside a cusp.
	mixedSteps = 1000
)

// mixedUntil is [bifurcation.Diagram.Threshold] for two units of any laws. It returns a control past a
// unit's landing up to which its mixed state exists, if it finds one.
func (s *AssemblySolver) mixedUntil(ctx context.Context, sequence *bifurcation.Sequence, landing Event, unit int) (float64, bool) {
	if !landing.Happened {
		return 0, false
	}
	m, mixed := s.mechanism, truss.Mixed(unit).Signs()
	endOfA, lastChange := math.Inf(1), landing.Delta
	for _, c := range slices.Backward(sequence.Changes) {
		lastChange = max(lastChange, c.Delta)
		if c.Fold {
			endOfA = c.Delta
		}
	}
	p := equilibrium.NewPoint(m)
	for k := 0.0; k <= rebirths && (k == 0 || lastChange > landing.Delta); k++ {
		// The other unit may be well on its way, so it is also tried from its start.
		for _, other := range [...]float64{landing.Y[1-unit], s.start[1-unit]} {
			p.Y[unit], p.Y[1-unit] = landing.Y[unit], other
			p.Delta = landing.Delta + (lastChange-landing.Delta)*k/(rebirths+1)
			m.Relax(p.Y, p.Delta)
			if p.Descend(ctx) != nil || m.Signs(p.Y) != mixed {
				continue
			}
			if end, ok := s.endOfWell(p, mixed); ok && math.Abs(end-endOfA) > m.Simultaneous() {
				return end, true
			}
		}
	}
	return 0, false
}

// endOfWell follows a well to its fold, or to the end of the range. It reports false unless the well
// is in the given state there.
func (s *AssemblySolver) endOfWell(p *equilibrium.Point, state truss.Signs) (float64, bool) {
	m := s.mechanism
	for range mixedSteps {
		if p.Delta >= m.DeltaEnd {
			break
		}
		ends, err := p.Advance(m.DeltaEnd)
		if ends {
			return p.Fold().Delta, m.Signs(p.Y) == state
		}
		if err != nil { // it has lasted as far as it can be followed
			break
		}
	}
	return p.Delta, m.Signs(p.Y) == state
}
