package odds

import (
	"slices"
	"testing"

	"snapscope/internal/files/setup"
)

// Without Bonferroni's correction, one of 18 idle parameters would be named in 17 trials of 100.
func TestChanceNamesAnInfluenceOnceIn100HoweverManyPartsScatter(t *testing.T) {
	const trials, mostFalse = 100, 5 // at 1%, six or more come once in 2,000 such tests
	s := scattered(setup.Default(setup.Domino), "2%")
	outcomes := slices.Repeat([]Outcome{"1>2", "2>1"}, 250) // enough for the means to be normal
	named := 0
	for seed := range uint64(trials) {
		influences := NewBuilds(s, seed).Influences(outcomes)
		if len(influences) < 18 {
			t.Fatalf("only %d parameters scatter", len(influences))
		}
		if slices.ContainsFunc(influences, func(i Influence) bool { return i.Clear }) {
			named++
		}
	}
	if named > mostFalse {
		t.Errorf("%d of %d trials name a parameter that has no influence", named, trials)
	}
}
