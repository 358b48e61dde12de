package theory

import (
	"math"
	"slices"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func TestUnconnectedThirdUnitChangesNothing(t *testing.T) {
	random, dragged := reference.Seeded(71), 0
	for range 120 {
		s, damping := random.Structure(), random.LogBetween(0.05, 50)
		pair, three := s.Assembly(), s.Assembly()
		three.Units = append(three.Units, truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.0123})
		diagram, err := bifurcation.Analyse(s, truss.Exact)
		if err != nil {
			t.Fatal(err)
		}
		two, all := follow(t, pair), follow(t, three)
		lawOfTwo, _ := Match(t.Context(), two, damping)
		lawOfAll, _ := Match(t.Context(), all, damping)
		for unit := range 2 {
			got, folds := AtSnap(diagram, unit)
			want, wanted := InSequence(all, unit)
			if !folds {
				dragged++
			}
			if folds != wanted || folds && math.Abs(got.Delta-want.Delta)+math.Abs(got.A/want.A-1)+math.Abs(got.B/want.B-1) > 1e-6 {
				t.Errorf("%+v: unit %d has %+v, and %+v beside a third", s, unit+1, got, want)
			}
			delay, _ := lawOfTwo.Delay(unit, 1e-5, truss.Zero)
			if other, _ := lawOfAll.Delay(unit, 1e-5, truss.Zero); delay != other {
				t.Errorf("%+v: unit %d is delayed by %g, and %g beside a third", s, unit+1, delay, other)
			}
		}
		order := slices.DeleteFunc(all.Order(), func(group []int) bool { return slices.Equal(group, []int{2}) })
		if two.Order().String() != order.String() {
			t.Errorf("%+v: the order is %s, and %s beside a third", s, two.Order(), all.Order())
		}
		if got, want := firstTwo(t, pair), firstTwo(t, three); !slices.EqualFunc(got, want, sameEdge) {
			t.Errorf("%+v: the graph is %v, and %v beside a third", s, got, want)
		}
	}
	if dragged == 0 {
		t.Error("no unit was dragged through zero")
	}
}

func follow(t *testing.T, a truss.Assembly) *bifurcation.Sequence {
	t.Helper()
	s, err := bifurcation.Follow(t.Context(), a, truss.Exact, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sameEdge(a, b bifurcation.Transition) bool {
	return a.From == b.From && a.To == b.To && math.Abs(a.Delta-b.Delta) < 1e-8
}

// firstTwo returns the edges on which units 1 and 2 change, while any third is down.
func firstTwo(t *testing.T, a truss.Assembly) (edges []bifurcation.Transition) {
	t.Helper()
	all, err := bifurcation.Transitions(t.Context(), a, truss.Exact)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range all {
		if e.From[2:] != "u" {
			edges = append(edges, bifurcation.Transition{From: e.From[:2], To: e.To[:2], Delta: e.Delta})
		}
	}
	return edges
}
