package sim

import (
	"math"

	"snapscope/truss"
)

// Leads returns by how much, in Δ, each of two units leads through its mixed state, or fails to. A
// unit leads if it lands before the other passes its middle, and that state either still exists or
// is reached against the quasi-static order. It reports false unless there are two that snapped.
func (s *AssemblySolver) Leads(o Outcome) (leads [2]float64, ok bool) {
	if s.pair == nil || len(o.Units) != 2 || !o.Units[0].Min.Happened || !o.Units[1].Min.Happened {
		return leads, false
	}
	statics := s.pair.statics
	for unit := range leads {
		landing := o.Units[unit].Landing.Delta
		leads[unit] = o.Units[1-unit].Zero.Delta - landing
		if statics.Pathway == truss.Through(truss.Mixed(1-unit)) {
			continue
		}
		if last, exists := statics.Threshold(truss.Mixed(unit)); exists {
			leads[unit] = min(leads[unit], last.Delta-landing)
		} else { // its fold has merged with A's
			first, _ := statics.Threshold(truss.A)
			leads[unit] = min(leads[unit], -math.Abs(first.Delta-landing))
		}
	}
	return leads, true
}

// pathway names the mixed state through which a unit leads, if one does.
func (s *AssemblySolver) pathway(o Outcome) truss.Pathway {
	leads, ok := s.Leads(o)
	if !ok {
		return ""
	}
	for unit, lead := range leads {
		if lead > 0 {
			return truss.Through(truss.Mixed(unit))
		}
	}
	return truss.AD
}
