package figure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// Why explains the current release, once it is known.
func (s *Scene) Why() string {
	switch {
	case s.stale(background.RunPart | background.StaticsPart):
		return ""
	case !s.Run.Complete:
		return fmt.Sprintf("Following the ringing: Δ = %.4f so far.", s.Run.At(1).Delta)
	}
	return cmp.Or(s.quarticOff(), Why(s.Statics, s.Run.Result, s.Now.Setup.Criterion))
}

// quarticOff says so if the exact potential has another quasi-static outcome than the one on the screen.
func (s *Scene) quarticOff() string {
	outcome, differs := s.Statics.ExactOutcome()
	return when(differs, "The quartic potential is off here: with the exact one, which the motion obeys, "+
		"a very slow release gives "+outcome+".")
}

// Why explains the pathway or the order of a release in one sentence.
func Why(solved *statics.Statics, o sim.Outcome, c truss.Criterion) string {
	r, isPair := o.Pair()
	switch {
	case o.Order(truss.Min) == nil:
		return "The walls reach Δ = 1.5 before every unit has snapped. Lower the rate or the damping."
	case !isPair:
		return whyOrder(solved, o, c)
	}
	exact := solved.Exact
	first := r.First()
	leader, other := r.Units[first], r.Units[1-first]
	one, two, mixed := first+1, 2-first, truss.Mixed(first)
	// The pathway goes by the zero crossings, whose order the minima need not share.
	leads := "snaps first"
	if leader.Min.Delta > other.Min.Delta {
		leads = "crosses zero first"
	}
	switch {
	case r.Pathway == truss.AD && slices.Contains(exact.Dragged(), first):
		return fmt.Sprintf("Unit %d has no fold: it is dragged through zero without a jump, and unit %d follows.", one, two)
	case r.Pathway != truss.AD && exact.Pathway == truss.Through(truss.Mixed(1-first)):
		return fmt.Sprintf("Unit %d passes its fold first but is so slow to fall that unit %d overtakes it: delay "+
			"reverses the order, through %s.", two, one, mixed)
	case r.Pathway != truss.AD:
		return fmt.Sprintf("Unit %d %s and lands in %s, which holds until unit %d snaps.", one, leads, mixed, two)
	case math.Abs(leader.Zero.Delta-other.Zero.Delta) < 1e-9:
		return "The two units reach their folds together, and fall as one."
	case exact.Pathway == truss.AD:
		return "No mixed state can catch the truss when A gives way, so it goes straight to D."
	case leader.Landing.Delta < other.Zero.Delta: // it landed in time, so the state was gone
		return fmt.Sprintf("Unit %d %s, but %s has vanished by the time it lands, so both fall together.", one, leads, mixed)
	}
	return fmt.Sprintf("Unit %d %s, but unit %d follows before it has landed, so both fall together.", one, leads, two)
}

// WhyStatic explains the quasi-static pathway in one sentence.
func (s *Scene) WhyStatic() string {
	if s.stale(background.StaticsPart) {
		return ""
	}
	slow := s.Statics.Folds
	if off := s.quarticOff(); off != "" {
		return off
	}
	if slow.Pathway == "" || !slow.Sequence.Changes[0].Fold {
		return whySequence(slow.Sequence)
	}
	fold := slow.Sequence.Changes[0].Delta
	if slow.Pathway == truss.AD {
		return fmt.Sprintf("When A vanishes at Δ = %.4f no mixed state lies in the truss's way, so a very slow release "+
			"drops straight to D.", fold)
	}
	return fmt.Sprintf("When A vanishes at Δ = %.4f, %c still exists and catches the truss, so a very slow release "+
		"goes %s.", fold, slow.Pathway[1], Arrows(slow.Pathway))
}

// Remedy tells someone at the sliders why there is no answer, and what to move.
func Remedy(err error) string {
	switch {
	case errors.Is(err, bifurcation.ErrNoStateA):
		return "The truss cannot rest inverted at the start, so there is no state A to release. Press g and lower Δ0 or a " +
			"torsion, or press u to undo."
	case errors.Is(err, bifurcation.ErrQuartic):
		return "The quartic potential has no minimum for state A here. Press g and choose the exact potential, or lower a " +
			"torsion."
	case errors.Is(err, sim.ErrBudget):
		return "This release rings for too long to follow within the step budget. Raise the damping or the rate."
	case errors.Is(err, background.ErrTooLarge):
		return fmt.Sprintf("The explorer takes up to %d units. The commands take more.", background.MaxUnits)
	}
	return fmt.Sprintf("No answer here: %v. Move any slider a little, or press u to undo.", err)
}

// Delayed writes a delay in Δ, and in seconds too if the setup has a scale.
func Delayed(s setup.Setup, delay float64) string {
	text := setup.Short(delay)
	if s.Physical() {
		text += " (" + setup.Short(s.Seconds(delay)) + " s)"
	}
	return text
}
