package bifurcation

import (
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

// loadAtStiffness returns the force of a dome where, before its peak, its stiffness 3y² − 6.4y + 2.4 is k.
func loadAtStiffness(k float64) float64 {
	y := (6.4 - math.Sqrt(6.4*6.4-12*(2.4-k))) / 6
	return y * (y - 1.2) * (y - 2)
}

func drawMeasures(random reference.Random) rigs.Measures {
	return rigs.Measures{Length: random.LogBetween(1e-9, 1e6), Mass: random.LogBetween(1e-15, 1e6), Time: random.LogBetween(1e-7, 1e5)}
}

func TestAPitchforkIsFoundAsOneInAnyUnitsOfMeasure(t *testing.T) {
	random := reference.Seeded(251)
	for range 60 {
		k, m := random.LogBetween(0.003, 0.3), drawMeasures(random)
		s := followRig(t, m.Convert(rigs.Rivals(k, 2, truss.Chain(2))))
		c, _ := s.Snap(0)
		if s.Kind(0) != Pitchfork || c.A != 0 || math.Abs(c.Delta/m.Length-loadAtStiffness(2*k)) > 1e-9 {
			t.Fatalf("k = %g in %+v: %+v, want a pitchfork at %g", k, m, c, loadAtStiffness(2*k))
		}
		if math.Abs(c.Moves[0].Psi-math.Sqrt2/2) > 1e-8 || math.Abs(c.Moves[1].Psi+math.Sqrt2/2) > 1e-8 {
			t.Errorf("k = %g in %+v: the mode is %+v", k, m, c.Moves)
		}
		if second, _ := s.Snap(1); s.Kind(1) != SaddleNode || len(s.Branchings) != 1 || !s.Branchings[0].Perfect {
			t.Errorf("k = %g in %+v: %+v after %+v", k, m, second, s.Branchings)
		}
	}
}

func TestDampingOrInertiaPicksTheBranch(t *testing.T) {
	for _, unit := range []truss.RigUnit{rigs.Dome(1, 1.2), trilinear(1, 0.5, 0)} {
		for trailing, want := range []string{"2>1", "1>2"} {
			r := rigs.Rivals(0.15, 2, truss.Chain(2))
			unit.Load = 1
			r.Units = []truss.RigUnit{unit, unit}
			if s := followRig(t, r); s.Order().String() != "1>2" || len(s.Branchings) != 1 || !s.Branchings[0].Perfect {
				t.Errorf("equal: %s, %+v", s.Order(), s.Branchings)
			}
			r.Units[trailing].DampingFactor = 3
			if s := followRig(t, r); s.Order().String() != want || slices.ContainsFunc(s.Branchings, func(b Branching) bool { return b.Perfect }) {
				t.Errorf("unit %d more damped: %s, %+v", trailing+1, s.Order(), s.Branchings)
			}
		}
	}
	r := rigs.Rivals(0.15, 2, truss.Chain(2))
	r.Units[0].Mass = 2 // the domes speed up towards their peak, so the heavier trails
	if s := followRig(t, r); s.Order().String() != "2>1" || s.Branchings[0].Perfect {
		t.Errorf("unit 1 heavier: %s, %+v", s.Order(), s.Branchings)
	}
}

// The mode of this pitchfork is that of a unit which the control has not moved at all. It rides on
// the other, whose acceleration leaves it behind.
func TestAPitchforkHasItsOwnMode(t *testing.T) {
	middle := -0.5
	r := rigs.Rivals(1, 1, nil)
	r.Units = append(r.Units, truss.RigUnit{Law: rigs.Law("y^5 - y^3 - (delta - 0.2)*y"), Range: [2]float64{-1.5, 1.5}, Middle: &middle})
	r.Series, r.Units[0].Load = true, 1
	s := followRig(t, r)
	c, _ := s.Snap(1)
	if s.Kind(1) != Pitchfork || math.Abs(c.Delta-0.2) > 1e-9 || math.Abs(c.Moves[1].Psi+1) > 1e-9 || math.Abs(c.Moves[1].To+1) > 1e-6 {
		t.Errorf("%+v", c)
	}
}

func TestASupercriticalPitchforkIsPassedWithoutAJump(t *testing.T) {
	random := reference.Seeded(252)
	for range 30 {
		r, m := rigs.Strut(0), drawMeasures(random)
		r.Delta0, r.Units[0].Start = -random.Between(0.1, 2), random.Between(-0.3, 0.3)
		r = m.Convert(r)
		middle := 0.5 * m.Length
		r.Units[0].Middle = &middle
		s := followRig(t, r)
		if len(s.Branchings) != 1 || s.Branchings[0].Jumps || !s.Branchings[0].Perfect || math.Abs(s.Branchings[0].Delta/m.Length) > 1e-9 {
			t.Fatalf("in %+v: %+v", m, s.Branchings)
		}
		if len(s.Changes) != 1 || s.Changes[0].Fold || math.Abs(s.Changes[0].Delta/m.Length-0.25) > 1e-9 {
			t.Errorf("in %+v: %+v, want it on y = √Δ", m, s.Changes)
		}
		points, err := SlowDrive(t.Context(), r, r.DeltaEnd, r.Delta0)
		if err != nil || slices.ContainsFunc(points, func(p Equilibrium) bool { return p.Jump }) {
			t.Errorf("in %+v, there and back: a jump, or %v", m, err)
		}
	}
	if s := followRig(t, rigs.Strut(1e-9)); s.Branchings != nil || len(s.Changes) != 1 {
		t.Errorf("with a flaw: %+v and %+v", s.Branchings, s.Changes)
	}
}

func TestTheLeastDifferenceTurnsAPitchforkIntoAFold(t *testing.T) {
	for _, weaker := range []float64{1e-3, 1e-6, 1e-9} {
		r := rigs.Rivals(0.15, 2, truss.Chain(2))
		r.Units[1].Law = rigs.Dome(1-weaker, 1.2).Law
		s := followRig(t, r)
		c, _ := s.Snap(1)
		early := loadAtStiffness(0.3) - c.Delta // Koiter's law of two thirds
		if s.Kind(1) != SaddleNode || s.Order().String() != "2>1" || early < 0 || early > 2*math.Pow(weaker, 2.0/3) {
			t.Errorf("weaker by %g: %+v", weaker, c)
		}
	}
}

func TestASymmetricRigHasASymmetricGraph(t *testing.T) {
	random := reference.Seeded(253)
	for draw := range 18 {
		n, k, m := 2+draw%3, random.Between(0.02, 0.15), drawMeasures(random)
		r := rigs.Rivals(k, n, []func(int) []truss.Spring{truss.Chain, truss.Ring}[draw%2](n))
		want, err := BothWays(t.Context(), r)
		if err != nil {
			t.Fatalf("draw %d: %v", draw, err)
		}
		places, mirror := random.Perm(n), make([]int, n)
		for i := range mirror {
			mirror[i] = n - 1 - i
		}
		got, err := BothWays(t.Context(), m.Convert(rigs.Relabel(r, places)))
		if err != nil || len(got) != len(want) {
			t.Fatalf("draw %d relabelled: %d edges and %v, want %d", draw, len(got), err, len(want))
		}
		has := func(edges []Switch, s Switch, places []int, scale float64) bool {
			return slices.ContainsFunc(edges, func(e Switch) bool {
				return e.From == permuted(s.From, places) && e.To == permuted(s.To, places) &&
					e.Direction == s.Direction && math.Abs(e.Delta/scale-s.Delta) < 1e-8
			})
		}
		for _, s := range want {
			if !has(want, s, mirror, 1) || !has(got, s, places, m.Length) {
				t.Errorf("draw %d: %+v lacks its mirror image, or is lost by relabelling", draw, s)
			}
			if s.Direction == Rising && !strings.Contains(string(s.From), "u") {
				t.Errorf("draw %d: a rising load cannot give %+v", draw, s)
			}
		}
	}
}

// Three in a chain meet a transcritical point. To one side the middle unit jumps, and to the other
// the outer ones go ahead on a stable branch, which the falling load retraces.
func TestATranscriticalPointIsLeftBothWaysAndRetraced(t *testing.T) {
	const k = 0.225
	edges, err := BothWays(t.Context(), rigs.Rivals(k, 3, truss.Chain(3)))
	edges = slices.DeleteFunc(edges, func(s Switch) bool { return s.From != "uuu" })
	if err != nil || len(edges) != 2 || edges[0].To != "dud" || edges[1].To != "udu" ||
		edges[0].Direction != Rising || edges[1].Direction != Rising || math.Abs(edges[1].Delta-loadAtStiffness(3*k)) > 1e-9 {
		t.Errorf("%+v, %v", edges, err)
	}
	for _, places := range [][]int{{0, 1, 2}, {1, 0, 2}, {0, 2, 1}} {
		order := followRig(t, rigs.Relabel(rigs.Rivals(k, 3, truss.Chain(3)), places)).Order()
		if !slices.Equal(order[0], places[1:2]) {
			t.Errorf("with the middle unit as %d: %s", places[1]+1, order)
		}
	}
}

func TestEqualUnitsInSeriesReachEveryState(t *testing.T) {
	dome := rigs.Dome(1, 1.2)
	edges, err := BothWays(t.Context(), rigs.Stack(5, dome, dome, dome))
	if err != nil || len(edges) != 24 { // the edges of a cube, both ways
		t.Errorf("%d edges, %v", len(edges), err)
	}
}

func TestAKinkIsNamed(t *testing.T) {
	for k, want := range map[float64]Kind{0.2: Kink, 4: ""} { // a stiff spring drags it
		if got := followRig(t, rigs.Stack(k, trilinear(1, 0.5, 0))).Kind(0); got != want {
			t.Errorf("on a spring of %g: %q, want %q", k, got, want)
		}
	}
}

func TestALawThatSwingsWithTheControlIsFollowedToTheEnd(t *testing.T) {
	middle := 0.0
	unit := truss.RigUnit{Law: rigs.Law("y^3 - y - 0.3*sin(delta)"), Range: [2]float64{-2, 2}, Start: -1, Middle: &middle}
	if s := followRig(t, truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 300}); s.Changes != nil {
		t.Errorf("%+v", s.Changes)
	}
}

// Units that are all joined alike have many soft modes at once, and rounding must not choose among them.
func TestManyEqualUnitsHaveOneOrderInAnyUnitsOfMeasure(t *testing.T) {
	random := reference.Seeded(257)
	for draw := range 16 {
		n := 4 + random.IntN(4)
		r := rigs.Rivals(random.LogBetween(0.002, 0.2)/float64(n), n, []func(int) []truss.Spring{truss.AllPairs, truss.Ring}[draw%2](n))
		want, got := followRig(t, r), followRig(t, drawMeasures(random).Convert(r))
		if got.Order().String() != want.Order().String() || !got.Branchings[0].Perfect {
			t.Errorf("draw %d: %s after %+v, want %s", draw, got.Order(), got.Branchings, want.Order())
		}
	}
}
