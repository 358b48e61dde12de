package figure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/background"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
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
		return s.soFar(s.Run)
	}
	return cmp.Or(s.whyOdds(), s.quarticOff(),
		withWays(Why(s.Now.Setup, s.Statics, s.Run.Result.Outcome), s.Statics, s.Run.Result))
}

// soFar tells of a run that is still being computed.
func (s *Scene) soFar(run *background.Run) string {
	return fmt.Sprintf("Following the ringing: Δ = %s so far.", s.showDelta(run.At(1).Delta))
}

// quarticOff says so if the exact potential has another quasi-static outcome than the one on the screen.
func (s *Scene) quarticOff() string {
	outcome, differs := s.Statics.ExactOutcome()
	return when(differs, "The quartic potential is off here: with the exact one, which the motion obeys, "+
		"a very slow release gives "+outcome+".")
}

// Why explains the pathway or the order of a release in one sentence.
func Why(at setup.Setup, solved *statics.Statics, o sim.Outcome) string {
	if doubt := solved.Contradiction(o, at.Rate); doubt != "" {
		return doubt
	}
	r, isPair := o.Pair()
	switch tied := whyTied(at, solved.Exact); {
	case solved.Unresolved != nil && o.Order(at.Criterion) != nil:
		return "Every unit snaps, but there is no very slow release to compare this one with."
	case o.Order(at.Criterion) == nil, isPair && o.Pathway == "":
		return Unfinished(at, solved, o, "every unit has snapped")
	case tied != "":
		return tied
	case !isPair:
		return whyOrder(at, solved, o)
	}
	exact := solved.Exact
	words := solved.Structure.Words()
	first := r.First()
	leader := r.Units[first]
	other := r.Units[1-first]
	one := first + 1
	two := 2 - first
	mixed := truss.Mixed(first)
	// The pathway goes by the zero crossings, whose order the minima need not share.
	leads := "snaps first"
	if _, jumps := exact.Fold(first); !jumps || o.Order(at.Criterion)[0][0] != first {
		leads = words.Crosses + " first"
	}
	switch {
	case r.Pathway == truss.AD && slices.Contains(exact.Dragged(), first):
		return fmt.Sprintf("Unit %d has no fold: it is dragged through %s without a jump, and unit %d follows.",
			one, words.Middle, two)
	case !exact.Jumps():
		return noJumps(solved.Structure)
	case r.Pathway != truss.AD && exact.Pathway == truss.Through(truss.Mixed(1-first)):
		return fmt.Sprintf("Unit %d passes its %s first but is so slow to fall that unit %d overtakes it: delay "+
			"reverses the order, through %s.", two, ending(exact, 1-first), one, mixed)
	case r.Pathway != truss.AD:
		return fmt.Sprintf("Unit %d %s and lands in %s, which holds until unit %d snaps.", one, leads, mixed, two)
	case len(o.Order(at.Criterion)) == 1:
		return asOne(exact, "The two units")
	case exact.Pathway == truss.AD:
		return "No mixed state can catch " + words.Body + " when A gives way, so it goes straight to D."
	case leader.Landing.Happened && leader.Landing.Delta < other.Zero.Delta: // it landed in time, so the state was gone
		return fmt.Sprintf("Unit %d %s, but %s has vanished by the time it lands, so %s goes straight to D.",
			one, leads, mixed, words.Body)
	}
	return fmt.Sprintf("Unit %d %s, but unit %d follows before it has landed, so %s never rests in %s.",
		one, leads, two, words.Body, mixed)
}

// asOne explains a release in which all units snap at one Δ.
func asOne(slow statics.Folds, units string) string {
	if len(slow.Order) == 1 {
		return units + " reach their " + sharedEnding(slow) + "s together, and fall as one."
	}
	return units + " snap together: at this rate their delays just make up for the gap between their " + anyEnding + "s."
}

// Quartic reports whether the folds on screen are those of the paper's quartic potential, which no rig has.
func (s *Scene) Quartic() bool { return s.Statics.Potential == truss.Quartic }

// WhyStatic explains the quasi-static pathway in one sentence.
func (s *Scene) WhyStatic() string {
	if s.stale(background.StaticsPart) {
		return ""
	}
	if s.Statics.Unresolved != nil {
		return noSlowRelease(s.Statics)
	}
	slow := s.Statics.Folds
	if doubt := cmp.Or(s.quarticOff(), whyTied(s.Now.Setup, slow)); doubt != "" {
		return doubt
	}
	if slow.Pathway == "" || !slow.Sequence.Changes[0].Fold {
		return whySequence(s.Now.Setup, slow) + s.whySlowWay()
	}
	fold := s.showDelta(slow.Sequence.Changes[0].Delta) + when(s.Quartic(), " (the paper's quartic value)")
	if slow.Pathway == truss.AD {
		return fmt.Sprintf("When A vanishes at Δ = %s no mixed state lies in %s's way, so a very slow release "+
			"drops straight to D.", fold, s.words().Body)
	}
	return fmt.Sprintf("When A vanishes at Δ = %s, %c still exists and catches %s, so a very slow release "+
		"goes %s.", fold, slow.Pathway[1], s.words().Body, statics.Arrows(slow.Pathway))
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
	case errors.Is(err, truss.ErrNoWell), errors.Is(err, truss.ErrNoForce), errors.Is(err, truss.ErrRunaway),
		errors.Is(err, truss.ErrNoStart):
		return fmt.Sprintf("No answer here: %v. Press g and change the law, or press u to undo.", err)
	case errors.Is(err, background.ErrTooLarge):
		return fmt.Sprintf("The explorer takes up to %d units. The commands take more.", background.MaxUnits)
	}
	return fmt.Sprintf("No answer here: %v. Move any slider a little, or press u to undo.", err)
}

// Delayed writes a delay in Δ, and in seconds too if the setup has a scale.
func Delayed(s setup.Setup, delay float64) string {
	text := delayWithUnit(s, delay)
	if unit, factor := s.Measures().InSI(measure.Time); unit != "" {
		text += fmt.Sprintf(" (%s %s)", numeral.Short(factor*delay/s.Rate), unit)
	}
	return text
}

// foldAndDelay writes a snap point as a sum. The delay counts from the exact fold, whose value it
// leaves out while the screen shows that of the quartic potential.
func (s *Scene) foldAndDelay(unit int, delay float64) string {
	fold, _ := s.Statics.Exact.Fold(unit)
	value := when(!s.Quartic(), s.showDelta(fold.Delta)+" ")
	late := Delayed(s.Now.Setup, delay)
	if s.Now.Setup.SI { // with their units, three numbers would not fit a title
		late = delayWithUnit(s.Now.Setup, delay)
	}
	return s.ending(unit) + " " + value + "+ delay " + late
}

// BeyondData returns a sentence, with a space before it, if the motion on the screen has left a
// curve's measured range. That is the played one, or else the release.
func (s *Scene) BeyondData(plays bool) string {
	part := background.RunPart
	if plays {
		part = background.PlayedPart(s.Now.Setup)
	}
	watch := unmeasured.NewWatch(s.Now.Setup)
	if watch == nil || s.stale(part) {
		return ""
	}
	for _, sample := range s.run(part).Samples {
		watch.Visit(sample.Delta, sample.Y)
	}
	if name, left := watch.Leaver(); left {
		return " Beyond the measured range: " + name + "."
	}
	return ""
}
