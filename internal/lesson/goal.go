package lesson

import (
	"context"
	"fmt"
	"math"
	"strings"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/truss"
)

// goalTolerance is the relative error within which a number is met. A slider's fine steps can hit it.
const goalTolerance = 0.05

// Goal is a result that a student is to bring about.
type Goal struct{ wish design.Wish }

// Verdict tells whether a goal is met, and what there is instead.
type Verdict struct {
	Met  bool
	Text string
}

// GoalOf reads the goal of a step that opens with the given setup.
func GoalOf(step script.Step, start setup.Setup) (Goal, error) {
	wish, err := design.ParseWish(step.Goal, start)
	if err != nil {
		return Goal{}, err
	}
	if step.Hand {
		start = start.Driven()
	}
	_, err = studyOf(wish.Want.Name, wish.Over(start))
	return Goal{wish}, err
}

// Judge solves a setup, and compares its result with the goal.
func (g Goal) Judge(ctx context.Context, s setup.Setup) Verdict {
	got, err := compute(ctx, g.wish.Want.Name, g.wish.Over(s))
	if err != nil {
		return Verdict{Text: fmt.Sprintf("Not yet: %v.", err)}
	}
	return g.compare(got.Field)
}

// JudgeState compares the goal with the state that a drive leaves, if that is all that it asks for.
func (g Goal) JudgeState(state truss.Signs, s setup.Setup) (v Verdict, ok bool) {
	if g.wish.Want.Kind != study.StateKind || g.wish.Over(s) != s {
		return v, false
	}
	return g.compare(study.Text(g.wish.Want.Name, study.StateKind, state)), true
}

func (g Goal) compare(got study.Field) Verdict {
	want := g.wish.Want
	name := "the " + want.Label()
	if want.Unit > 0 {
		name = want.Name // as the lesson wrote it, since the label is too long for the line
	}
	if _, conditions, ok := strings.Cut(g.wish.String(), " at "); ok {
		name += " at " + conditions
	}
	met := got.Text == want.Text
	goal := figure.Spoken(want)
	value := figure.Spoken(got)
	if want.Kind == study.NumberKind {
		met = math.Abs(got.Number-want.Number) <= max(goalTolerance*math.Abs(want.Number), zeroTolerance(want))
		value = numeral.Short(got.Number)
		if want.Spec.Dimension == measure.Rate && !want.Spec.SI {
			value = numeral.ShortRate(got.Number)
		}
		if g.wish.IsBound() {
			met = g.wish.Relation.Holds(got.Number, want.Number)
			goal = g.wish.Relation.Words() + " " + goal
		} else {
			goal += fmt.Sprintf(" to within %g%%", 100*goalTolerance)
		}
	}
	switch {
	case !got.Exists:
		return Verdict{Text: fmt.Sprintf("Not yet: %s has no value here, and the goal is %s.", name, goal)}
	case met:
		return Verdict{Met: true, Text: fmt.Sprintf("You did it: %s is %s.", name, value)}
	}
	return Verdict{Text: fmt.Sprintf("Not yet: %s is %s, and the goal is %s.", name, value, goal)}
}

// zeroTolerance lets a goal of 0 be met as closely as a design meets it.
func zeroTolerance(want study.Field) float64 {
	if want.Number == 0 {
		return design.DeltaTolerance
	}
	return 0
}
