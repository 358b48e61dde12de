package figure

import (
	"fmt"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/theory"
)

// LawErrors says how well the best law and the paper's give the chosen unit's delay.
func (s *Scene) LawErrors() string {
	if s.stale(background.RunPart|background.StaticsPart|background.LawsPart) || !s.Run.Complete {
		return ""
	}
	now := s.Now.Setup
	unit := s.chosen()
	form := s.Statics.Forms[unit]
	here := s.Laws.Here[unit]
	delay, snapped := s.Statics.Delay(s.Run.Result.Outcome, unit, now.Criterion)
	switch {
	case s.Statics.Unresolved != nil:
		return noSlowRelease(s.Statics)
	case s.Statics.Exact.Sequence.Kind(unit) == bifurcation.Pitchfork:
		return fmt.Sprintf("Unit %d gives way at a pitchfork, and the laws of delay are those of a fold.", unit+1)
	case form == nil && snapped:
		return fmt.Sprintf("The state of unit %d ends too sharply, as on a kink, for any law to give it a delay.", unit+1)
	case form == nil:
		return fmt.Sprintf("Unit %d has no fold of its own, so no law gives it a delay.", unit+1)
	case !snapped:
		return fmt.Sprintf("Unit %d has not snapped by Δ = %s, so it has no delay. Lower the rate, or a heavy damping.",
			unit+1, endWithUnit(now))
	case delay <= 0:
		return fmt.Sprintf("Unit %d is shaken down before its fold, which no law of delay foresees.", unit+1)
	case !s.Laws.Serve(unit) && s.besidePitchfork(unit):
		return fmt.Sprintf("A slight flaw has made a fold of unit %d's pitchfork, and no law of delay holds beside that.", unit+1)
	case here.Beyond:
		return fmt.Sprintf("Unit %d is too far past its fold when it snaps for any law of delay. Lower the rate.", unit+1)
	}
	off := func(law int) string {
		switch percent := math.Round(100 * (here.Delay[law]/delay - 1)); {
		case percent < 0:
			return fmt.Sprintf("%.0f%% short", -percent)
		case percent > 0:
			return fmt.Sprintf("%.0f%% long", percent)
		}
		return "within 1%"
	}
	limit := papersLaw(now.Damping)
	if other := underdamped + overdamped - limit; here.Holds[other] {
		limit = other
	}
	paper := fmt.Sprintf("The paper's %s law is %s", lawStyles[limit].name, off(limit))
	// Damping only adds to a delay, so leaving it out cannot be why a law is too long.
	if tooLong := limit == underdamped && here.Delay[limit] > delay; !here.Holds[limit] && !tooLong {
		paper += ": it leaves out " + [...]string{underdamped: "damping", overdamped: "inertia"}[limit]
	}
	if here.Holds[matched] {
		return fmt.Sprintf("For unit %d the matched law is %s. %s.", unit+1, off(matched), paper)
	}
	if here.Delay[matched] > 0 {
		return fmt.Sprintf("For unit %d the matched law is %s, past its range. %s.", unit+1, off(matched), paper)
	}
	return fmt.Sprintf("For unit %d the matched law fails: %s. %s.", unit+1, rangeReasons[here.Range], paper)
}

var rangeReasons = map[theory.Range]string{
	theory.TooFast: "the release is too fast", theory.NotAlone: "it does not snap alone",
	theory.Disturbed: "another snap disturbs it",
}
