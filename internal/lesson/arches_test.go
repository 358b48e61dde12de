package lesson

import (
	"math"
	"strings"
	"testing"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

func TestTheAnswersAboutArchesAreTrue(t *testing.T) {
	l := BuiltIn(Arches)
	answers := func(step int, start string) {
		t.Helper()
		q := Written(l.Step(step))
		if got := q.Choices[q.Answer].Label; !strings.HasPrefix(got, start) {
			t.Errorf("step %d has the answer %q, want %q", step, got, start)
		}
	}
	release := func(step int) sim.Observation {
		t.Helper()
		s := l.Setup(step)
		solver, err := statics.Cache{}.Solver(t.Context(), s.Structure)
		if err != nil {
			t.Fatal(err)
		}
		seen, err := solver.Observe(t.Context(), s.Damping, s.Rate, sim.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return seen
	}
	peak := func(s setup.Setup) float64 {
		arch, _ := s.Arch(0)
		return arch.Curve().PeakForce
	}
	if len(l.Steps) != 5 {
		t.Fatalf("5 steps are checked of %d", len(l.Steps))
	}

	answers(1, "the thin")
	if slow, fast := release(1).Pathway, release(2).Pathway; slow != truss.ABD || fast != truss.ACD {
		t.Errorf("the strips go %s when slow, and %s when fast", slow, fast)
	}

	answers(3, "lopsided")
	answers(4, "even")
	if slow, fast := release(3).Asymmetries[0], release(4).Asymmetries[0]; slow.Value < sim.Lopsided ||
		!fast.Known || fast.Value > sim.Lopsided {
		t.Errorf("the asymmetry is %v when slow, and %v when fast", slow, fast)
	}

	answers(5, "about 0.9 N")
	beam := l.Setup(5)
	thicker := beam
	thickness, _ := beam.Lookup("thickness")
	thickness.Set(&thicker, 0.63e-3)
	if thin, thick := peak(beam), peak(thicker); math.Abs(thin-0.44) > 0.005 || math.Abs(thick-0.9) > 0.05 {
		t.Errorf("the beam takes %g N, and the thicker one %g N", thin, thick)
	}
}
