package sim

import (
	"context"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/truss"
)

// Leads returns by how much, in Δ, each of two units leads through its mixed state, or fails to. A
// unit leads if it lands before the other passes its middle, and that state either still exists or
// is reached against the quasi-static order. It reports false unless there are two that snapped.
func (s *AssemblySolver) Leads(o Outcome) (leads [2]float64, ok bool) {
	sequence, ok := s.raced(o)
	for unit := 0; ok && unit < len(leads); unit++ {
		leads[unit] = s.headStart(o, unit)
		if sequence.Pathway() != truss.Through(truss.Mixed(1-unit)) {
			leads[unit] = min(leads[unit], s.lasts(sequence, o.Units[unit], unit))
		}
	}
	return leads, ok
}

// pathway names the mixed state through which a unit leads, if one does. It finds no more than that needs.
func (s *AssemblySolver) pathway(o Outcome) truss.Pathway {
	sequence, ok := s.raced(o)
	if !ok {
		return ""
	}
	static := sequence.Pathway()
	for unit, own := range o.Units {
		through := truss.Through(truss.Mixed(unit))
		other, _ := sequence.Snap(1 - unit)
		reversed := static == truss.Through(truss.Mixed(1-unit))
		onRoute := static == through && own.Landing.Delta < other.Delta
		if s.headStart(o, unit) > 0 && (reversed || onRoute || s.lasts(sequence, own, unit) > 0) {
			return through
		}
	}
	return truss.AD
}

// raced returns the statics of two units that have both snapped. They are found once, so they count
// as no release's work.
func (s *AssemblySolver) raced(o Outcome) (*bifurcation.Sequence, bool) {
	if len(s.start) != 2 || len(o.Units) != 2 || o.Order(s.last) == nil {
		return nil, false
	}
	sequence, err := s.Sequence(context.Background())
	return sequence, err == nil
}

// headStart returns how long, in Δ, before the other passes its middle a unit lands.
func (s *AssemblySolver) headStart(o Outcome, unit int) float64 {
	return o.Units[1-unit].Zero.Delta - o.Units[unit].Landing.or(s.mechanism.DeltaEnd)
}

// lasts returns for how long, in Δ, after a unit has landed its mixed state still exists. That is
// negative if it does not.
func (s *AssemblySolver) lasts(sequence *bifurcation.Sequence, own Snap, unit int) float64 {
	landing, m := own.Landing.or(s.mechanism.DeltaEnd), s.mechanism
	if s.pair != nil {
		if pair, err := s.pair(); err == nil {
			if last, exists := pair.statics.Threshold(truss.Mixed(unit)); exists {
				return last.Delta - landing
			}
		}
	} else if own.Landing.Happened {
		// The other unit may be well on its way, so it is also tried from its start.
		p := equilibrium.NewPoint(m)
		for _, other := range [...]float64{own.Landing.Y[1-unit], s.start[1-unit]} {
			p.Y[unit], p.Y[1-unit] = own.Landing.Y[unit], other
			p.Delta = landing
			if p.Descend(context.Background()) == nil && m.Signs(p.Y) == truss.Mixed(unit).Signs() {
				return m.Span
			}
		}
	}
	first := m.DeltaEnd // its fold has merged with the first
	if len(sequence.Changes) > 0 {
		first = sequence.Changes[0].Delta
	}
	return -math.Abs(first - landing)
}
