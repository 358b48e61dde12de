package statics

import (
	"slices"
	"strings"
	"testing"

	"snapscope/sim"
)

func TestASlowSnapBeforeItsFoldIsMarked(t *testing.T) {
	at := parsed(t, "k12 = 1\ndelta0 = 0\ndelta_end = 4\n[law.a]\nforce = 'y + 0.5*max(0, 1 - abs(y - 1)/0.1)'\n"+
		"range = [0, 2]\n[[unit]]\nlaw = 'a'\ngrip = 1")
	s, err := NewCache().Statics(t.Context(), KeyOf(at), nil)
	if err != nil {
		t.Fatal(err)
	}
	var outcome sim.Outcome
	for _, damping := range []float64{0, 1} {
		for _, rate := range []float64{3, 0.3, 1e-2, 1e-4} {
			if outcome, err = s.Solver.Release(t.Context(), damping, rate, sim.Options{}); err != nil {
				t.Fatal(err)
			}
			if got := s.Contradiction(outcome, rate); got != "" {
				t.Errorf("damping %g, rate %g: %s", damping, rate, got)
			}
		}
	}
	early := sim.Outcome{Units: slices.Clone(outcome.Units)}
	early.Units[0].Zero.Delta = 2.1
	if got := s.Contradiction(early, 1e-4); !strings.Contains(got, "unit 1 snaps 0.4 in Δ before") {
		t.Errorf("a slow release: %q", got)
	}
	if got := s.Contradiction(early, 0.3); got != "" {
		t.Errorf("a fast release: %q", got)
	}
}
