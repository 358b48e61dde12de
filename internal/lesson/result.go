package lesson

import (
	"context"
	"fmt"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// studyOf returns the study that gives a field for a setup, or why none does.
func studyOf(field string, s setup.Setup) (*study.Study, error) {
	kind, _, found := study.Giving(field, s)
	if !found {
		return nil, fmt.Errorf("%s is no result for %s", field, s.Size())
	}
	return kind, kind.Check(s)
}

// result is the value that the commands give for a field.
type result struct {
	study.Field
	chaotic bool // a slightly different run gives another
}

func compute(ctx context.Context, field string, s setup.Setup) (result, error) {
	kind, err := studyOf(field, s)
	if err != nil {
		return result{}, err
	}
	value, spread, err := kind.Value(ctx, field, s, sim.Options{})
	return result{Field: value, chaotic: spread > 0}, err
}
