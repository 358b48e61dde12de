package commands

import (
	"testing"

	"snapscope/internal/files/setup"
)

func TestDetentsGiveTheReferenceAnswers(t *testing.T) {
	checkAnswers(t, "bumps.jsonl", nil, func(s setup.Setup, _ string, _ float64) float64 {
		return 1e-6 * (s.DeltaEnd() - s.Delta0)
	})
}
