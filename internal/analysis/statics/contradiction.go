package statics

import (
	"fmt"

	"snapscope/internal/files/numeral"
	"snapscope/sim"
)

const (
	// snapAccuracy is that of a snap point, as a share of the control's range.
	snapAccuracy = 1e-6
	// swingsAhead bounds the lead that the ringing from a sudden start can give, in the time that all the
	// units take to swing through a radian one after another.
	swingsAhead = 30
)

// Contradiction says how a release contradicts the statics, or nothing if it does not. Until the first change
// of the quasi-static release, a slow one only trails the same well. So no unit can snap before that, by more than
// the ringing from the start explains. Later snaps may well come early, when one shakes another.
func (s *Statics) Contradiction(o sim.Outcome, rate float64) string {
	sequence := s.Exact.Sequence
	if sequence == nil {
		return ""
	}
	rig := sequence.Rig
	first := rig.DeltaEnd
	if len(sequence.Changes) > 0 {
		first = sequence.Changes[0].Delta
	}
	leader, lead := 0, 0.0
	for unit, snap := range o.Units {
		if snap.Zero.Happened && first-snap.Zero.Delta > lead {
			leader, lead = unit, first-snap.Zero.Delta
		}
	}
	lead -= o.Spread
	accuracy := snapAccuracy * (rig.DeltaEnd - rig.Delta0)
	if lead <= accuracy || lead <= accuracy+swingsAhead*float64(len(o.Units))*s.Structure.Scales().Time*rate {
		return ""
	}
	return fmt.Sprintf("This release contradicts the statics: unit %d snaps %s in Δ before its well ends, though the "+
		"release is slow. Unless the control drives a resonance, a law has a feature too narrow to resolve; trust neither result.",
		leader+1, numeral.Short(lead))
}
