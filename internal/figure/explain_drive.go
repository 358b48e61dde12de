package figure

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/background"
	"snapscope/truss"
)

// Remembers explains, in one sentence, the state that the drive leaves behind.
func (s *Scene) Remembers() string {
	if s.stale(background.DrivePart | background.StaticsPart) {
		return ""
	}
	run := s.Drive
	state, top := run.Memory.State, widest(run)
	switch {
	case !run.Complete:
		return fmt.Sprintf("Following the ringing: Δ = %.4f so far.", run.At(1).Delta)
	case state == "" && run.Live:
		return "Still on the move: the state is not decided yet."
	case state == "":
		return "Without damping the units keep energy enough to leave their wells, so they never settle. Raise the damping."
	case run.Live:
		return fmt.Sprintf("If the walls stay here, the state is %s.", StateName(state))
	case run.Memory.Spread > 0:
		return fmt.Sprintf("This run ends in %s, but the motion is chaotic: the least change may leave another state.",
			StateName(state))
	}
	var spared []int // pass their fold, and yet stay up
	down := 0
	for unit := range s.units() {
		if state.Down(unit) {
			down++
		} else if c, ok := s.Statics.Exact.Sequence.Snap(unit); ok && c.Delta < top {
			spared = append(spared, unit)
		}
	}
	return whyState(StateName(state), down, s.units(), spared, run) + "."
}

func whyState(name string, down, units int, spared []int, run *background.Run) string {
	fell := func(unit int) bool {
		return slices.ContainsFunc(run.Samples, func(s background.Sample) bool { return s.Y[unit] < 0 })
	}
	switch {
	case len(spared) > 0 && fell(spared[0]):
		return fmt.Sprintf("Unit %d dips below zero but comes back up, which leaves %s", spared[0]+1, name)
	case len(spared) > 0 && down > 0:
		return fmt.Sprintf("Unit %d passes its fold, but the walls are back before it falls, while %s: that leaves %s",
			spared[0]+1, fallen(run.Memory.State), name)
	case len(spared) > 0:
		return fmt.Sprintf("The walls pass the fold of unit %d but are back before it falls, so the state stays %s",
			spared[0]+1, name)
	case down == 0:
		return "The walls reach no fold, so the state stays " + name
	case down == units:
		return "The walls stay wide for long enough that every unit falls, which leaves " + name
	}
	return fmt.Sprintf("The walls stop short of the other folds, so only %s: that leaves %s", fallen(run.Memory.State),
		name)
}

// fallen says which units are down in a mixed state.
func fallen(state truss.Signs) string {
	if down := strings.Count(string(state), "d"); down > 1 {
		return fmt.Sprintf("%d units snap", down)
	}
	return fmt.Sprintf("unit %d snaps", strings.Index(string(state), "d")+1)
}
