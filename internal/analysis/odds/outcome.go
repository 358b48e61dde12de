package odds

import (
	"context"

	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Outcome is what a build does: an order as in 2>1+3, a state as in udu, or one of the constants.
type Outcome string

// The outcomes that are neither an order nor a state.
const (
	NoAnswer   Outcome = "no answer" // the solver refused the build, or failed on it
	Incomplete Outcome = "not all snap"
	Unsettled  Outcome = "never settles"
)

// IsRegular reports whether the outcome is an order or a state.
func (o Outcome) IsRegular() bool { return o != NoAnswer && o != Incomplete && o != Unsettled }

// OutcomeOf returns the state that the setup's drive leaves, or without one the order of its release.
// With an error it is [NoAnswer].
func OutcomeOf(ctx context.Context, s setup.Setup) (Outcome, error) {
	solver, err := sim.NewRig(ctx, s.Rig())
	if err != nil {
		return NoAnswer, s.Reword(err)
	}
	outcome, err := outcomeBy(ctx, solver, s)
	return outcome, s.Reword(err)
}

// outcomeBy leaves out the solver's checks: a build whose outcome is in doubt is as likely to do either.
func outcomeBy(ctx context.Context, solver *sim.AssemblySolver, s setup.Setup) (Outcome, error) {
	options := sim.Options{Unchecked: true}
	if s.HasDrive() {
		memory, err := solver.Drive(ctx, s.Damping, s.Rate, s.Drive(), options)
		return named(string(memory.State), Unsettled, err)
	}
	release, err := solver.By(s.Criterion).Snaps(ctx, s.Damping, s.Rate, options)
	return named(release.Order(s.Criterion).String(), Incomplete, err)
}

func named(text string, otherwise Outcome, err error) (Outcome, error) {
	switch {
	case err != nil:
		return NoAnswer, err
	case text == "":
		return otherwise, nil
	}
	return Outcome(text), nil
}
