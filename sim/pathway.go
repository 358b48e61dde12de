package sim

import (
	"context"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

// Leads returns by how much, in Δ, each of two units leads through its mixed state, or fails to. A
// unit leads if it lands before the other passes its middle, and that state either still exists or
// is reached against the quasi-static order. It reports false unless there are two that snapped.
func (s *AssemblySolver) Leads(o Outcome) (leads [2]float64, ok bool) {
	ctx := context.Background()
	sequence, ok := s.raced(ctx, o)
	for unit := 0; ok && unit < len(leads); unit++ {
		leads[unit] = s.headStart(o, unit)
		if sequence.Pathway() != truss.Through(truss.Mixed(1-unit)) {
			leads[unit] = min(leads[unit], s.lasts(ctx, sequence, o.Units[unit], unit))
		}
	}
	return leads, ok
}

// pathway names the mixed state through which a unit leads, if one does. It finds no more than that
// needs, which counts as no release's work. Once ctx is cancelled its answer means nothing.
func (s *AssemblySolver) pathway(ctx context.Context, o Outcome) truss.Pathway {
	if len(o.Units) != 2 {
		return ""
	}
	ctx = effort.Uncounted(ctx)
	sequence, ok := s.raced(ctx, o)
	if !ok {
		return ""
	}
	static := sequence.Pathway()
	for unit, own := range o.Units {
		through := truss.Through(truss.Mixed(unit))
		other, _ := sequence.Snap(1 - unit)
		reversed := static == truss.Through(truss.Mixed(1-unit))
		onRoute := static == through && own.Landing.Delta < other.Delta
		if s.headStart(o, unit) > 0 && (reversed || onRoute || s.lasts(ctx, sequence, own, unit) > 0) {
			return through
		}
	}
	return truss.AD
}

// raced returns the statics of two units that have both snapped. If those have no answer,
// [AssemblySolver.Sequence] tells why.
func (s *AssemblySolver) raced(ctx context.Context, o Outcome) (*bifurcation.Sequence, bool) {
	if s.units() != 2 || len(o.Units) != 2 || o.Order(s.last) == nil {
		return nil, false
	}
	sequence, err := s.Sequence(ctx)
	return sequence, err == nil
}

// headStart returns how long, in Δ, before the other passes its middle a unit lands.
func (s *AssemblySolver) headStart(o Outcome, unit int) float64 {
	return o.Units[1-unit].Zero.Delta - o.Units[unit].Landing.or(s.mechanism.DeltaEnd)
}

// lasts returns for how long, in Δ, after a unit has landed its mixed state still exists. That is
// negative if it does not. A state exists up to the last fold at which one with its signs vanishes.
// The first fold of the release does not count, since that ends A, wherever a unit has been dragged by then.
func (s *AssemblySolver) lasts(ctx context.Context, sequence *bifurcation.Sequence, own Snap, unit int) float64 {
	landing := own.Landing.or(s.mechanism.DeltaEnd)
	if s.pair != nil {
		if pair, err := s.pair(); err == nil {
			if last, exists := pair.statics.Threshold(truss.Mixed(unit)); exists {
				return last.Delta - landing
			}
		}
	} else if end, exists := s.mixedUntil(ctx, sequence, own.Landing, unit); exists {
		return end - landing
	}
	first := s.mechanism.DeltaEnd // its fold has merged with the first
	if len(sequence.Changes) > 0 {
		first = sequence.Changes[0].Delta
	}
	return -math.Abs(first - landing)
}
