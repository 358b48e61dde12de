package lesson

import (
	"context"
	"fmt"

	"snapscope/internal/figure"
	"snapscope/internal/files/setupfile"
)

// Check returns the first step that cannot be played, with its line, and notices of placeholders
// that stand for nothing. It solves nothing.
func (l *Lesson) Check() (notices []setupfile.Notice, err error) {
	for n := 1; l.Has(n); n++ {
		step := l.Step(n)
		start := l.Setup(n)
		if step.Ask != "" {
			if _, err := studyOf(string(step.Ask), start); err != nil {
				return nil, l.blame(n, "ask", err)
			}
		}
		if step.Goal != "" {
			if _, err := GoalOf(step, start); err != nil {
				return nil, l.blame(n, "goal", err)
			}
		}
		for _, prose := range []struct{ key, text string }{{"text", step.Text}, {"why", step.Why}} {
			for _, doubt := range figure.Unquotable(prose.text, start) {
				notices = append(notices, setupfile.Notice{Line: l.lines.Of(n, prose.key), Text: doubt})
			}
		}
	}
	return notices, nil
}

// Rehearse returns the first step whose question the solver cannot answer, with its line.
func (l *Lesson) Rehearse(ctx context.Context) error {
	for n := 1; l.Has(n); n++ {
		if step := l.Step(n); step.Ask != "" {
			if _, err := Pose(ctx, step, l.Setup(n)); err != nil {
				return l.blame(n, "ask", fmt.Errorf("the question has no answer: %w", err))
			}
		}
	}
	return nil
}

func (l *Lesson) blame(n int, key string, err error) error {
	return fmt.Errorf("line %d: %s: %w", l.lines.Of(n, key), key, err)
}
