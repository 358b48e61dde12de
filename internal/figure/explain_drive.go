package figure

import (
	"fmt"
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
	state := run.Memory.State
	switch {
	case s.whyOdds() != "":
		return s.whyOdds()
	case !run.Complete:
		return s.soFar(run)
	case state == "" && run.Live:
		return "Still on the move: the state is not decided yet."
	case state == "":
		return "Without damping the units keep energy enough to leave their wells, " +
			"so they never settle. Raise the damping."
	case run.Live:
		return fmt.Sprintf("If %s here, the state is %s.", s.words().Stays, StateName(state))
	case run.Memory.Spread > 0:
		return fmt.Sprintf("This run ends %s, but the motion is chaotic: the least change may leave another state.",
			InState(state))
	}
	return s.whyState() + "."
}

// whyState explains the state in which the drive has come to rest.
func (s *Scene) whyState() string {
	words := s.words()
	run := s.Drive
	state := run.Memory.State
	ends := words.Body + " ends " + InState(state)
	top := widest(run)
	var spared, returned []int // end up as they began, after passing their fold, and their middle
	for unit := range s.units() {
		if state.Down(unit) {
			continue
		}
		if run.Memory.Units[unit].Zero.Happened {
			returned = append(returned, unit)
		} else if c, ok := s.Statics.Exact.Sequence.Snap(unit); ok && c.Delta < top {
			spared = append(spared, unit)
		}
	}
	switch down := strings.Count(string(state), "d"); {
	case !s.Statics.Exact.Jumps() && s.Statics.Exact.Order != nil:
		return "No unit has a fold here, so none jumps on the way out, and " + ends
	case len(returned) == s.units() && s.units() > 1:
		return "Every unit snaps on the way out and again on the way back, so " + ends
	case len(returned) > 1:
		return fmt.Sprintf("%d units snap on the way out and again on the way back, so %s", len(returned), ends)
	case len(returned) > 0:
		return fmt.Sprintf("Unit %d %s, so %s", returned[0]+1, words.Dips, ends)
	case len(spared) > 0 && down > 0:
		return fmt.Sprintf("Unit %d passes its %s, but the %s %s before it falls, while %s: %s",
			spared[0]+1, s.ending(spared[0]), words.Control, words.IsBack, fallen(state), ends)
	case len(spared) > 0:
		return fmt.Sprintf("%s the %s of unit %d but %s before it falls, so %s",
			words.Passes, s.ending(spared[0]), spared[0]+1, words.IsBack, ends)
	case down == 0:
		return words.Reaches + " no fold, so " + ends
	case down == s.units():
		return words.AllStay + ", so " + ends
	}
	return fmt.Sprintf("%s of the other %ss, so only %s: %s",
		words.StopsShort, sharedEnding(s.Statics.Exact), fallen(state), ends)
}

// fallen says which units are down in a mixed state.
func fallen(state truss.Signs) string {
	if down := strings.Count(string(state), "d"); down > 1 {
		return fmt.Sprintf("%d units snap", down)
	}
	return fmt.Sprintf("unit %d snaps", strings.Index(string(state), "d")+1)
}
