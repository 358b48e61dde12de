package lesson

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
)

// Question is what a step asks. It never changes.
type Question struct {
	Choices []Choice
	Answer  int // an index into them
}

// Choice is one answer that can be given.
type Choice struct {
	Label string // on screen
	Value string // in the answers file: the lesson's text, or the field as the commands write it
}

// Written returns the question of a step that lists its choices, and nil for any other.
func Written(step script.Step) *Question {
	if len(step.Choices) == 0 {
		return nil
	}
	q := &Question{Answer: step.Answer - 1}
	for _, text := range step.Choices {
		q.Choices = append(q.Choices, Choice{Label: text, Value: text})
	}
	return q
}

// Pose solves a step that asks for a result, and returns its question.
func Pose(ctx context.Context, step script.Step, s setup.Setup) (*Question, error) {
	truth, err := compute(ctx, string(step.Ask), s)
	switch {
	case err != nil:
		return nil, err
	case !truth.Exists && step.Ask == script.AskState:
		return nil, errors.New("the drive never settles")
	case !truth.Exists:
		return nil, errors.New("not every unit snaps")
	case truth.chaotic && step.Ask == script.AskState:
		return nil, errors.New("the motion is chaotic, so its state is not certain")
	}
	q := &Question{Choices: choicesFor(truth.Field, s.Units())}
	q.Answer = slices.IndexFunc(q.Choices, func(c Choice) bool { return c.Value == truth.Text })
	switch {
	case q.Answer < 0:
		return nil, fmt.Errorf("%s is %s, which is none of the usual ones", step.Ask, truth.Text)
	case len(q.Choices) == 1:
		return nil, fmt.Errorf("there is only one %s to choose", step.Ask)
	}
	return q, nil
}
