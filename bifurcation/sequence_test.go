package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

var paperUnit = truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.04}

func mustFollow(t testing.TB, a truss.Assembly, p truss.Potential) *Sequence {
	t.Helper()
	s, err := Follow(t.Context(), a, p, nil)
	if err != nil {
		t.Fatalf("%+v: %v", a, err)
	}
	return s
}

func snapOf(s *Sequence, unit int) Change {
	c, _ := s.Snap(unit)
	return c
}

func alone(t testing.TB, u truss.Unit, delta0 float64) Change {
	return snapOf(mustFollow(t, truss.Assembly{Units: []truss.Unit{u}, Delta0: delta0}, truss.Exact), 0)
}

// sameFold holds two changes to the agreement required of folds.
func sameFold(a, b Change) bool {
	return math.Abs(a.Delta-b.Delta) < 1e-8 && a.Fold == b.Fold &&
		math.Abs(a.A-b.A) <= 1e-6*math.Abs(b.A) && math.Abs(a.B-b.B) <= 1e-6*math.Abs(b.B)
}

func TestReferenceSequences(t *testing.T) {
	for _, c := range reference.Cases(t, "folds") {
		s, want := mustFollow(t, c.Assembly, c.Potential), c.Want[0]
		if got := s.Order().String(); got != want.Text("static_order") {
			t.Errorf("line %d: order %s, want %s", c.Line, got, want.Text("static_order"))
		}
		for unit := range c.Assembly.Units {
			field := func(name string) float64 { return want.Number(fmt.Sprintf("sn%d_%s", unit+1, name)) }
			fold := Change{Fold: true, Delta: field("delta"), A: field("a"), B: field("b")}
			if got := snapOf(s, unit); !sameFold(got, fold) {
				t.Errorf("line %d, unit %d: %+v, want %+v", c.Line, unit+1, got, fold)
			}
		}
	}
}

func TestReferenceTransitions(t *testing.T) {
	for _, c := range reference.Cases(t, "graph") {
		got, err := Transitions(t.Context(), c.Assembly, c.Potential)
		same := func(e Transition, want reference.Fields) bool {
			return string(e.From) == want.Text("from") && string(e.To) == want.Text("to") &&
				math.Abs(e.Delta-want.Number("delta")) < 1e-8
		}
		if err != nil || !slices.EqualFunc(got, c.Want, same) {
			t.Errorf("line %d: %v, %v", c.Line, got, err)
		}
	}
}

// The diagram finds every equilibrium by subdivision, and traces it by arclength.
func TestTwoUnitsFollowTheirDiagram(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	random := reference.Seeded(11)
	for i := range sequenceDraws {
		s, p := random.Structure(), []truss.Potential{truss.Exact, truss.Quartic}[i%2]
		if i%4 > 1 {
			s = random.AnyStructure()
		}
		d, want := Analyse(s, p)
		sequence, err := Follow(t.Context(), s.Assembly(), p, nil)
		if err != nil || want != nil {
			if fmt.Sprint(err) != fmt.Sprint(want) {
				t.Errorf("%+v %s: %v, want %v", s, p, err, want)
			}
			continue
		}
		var got, folds []float64
		for _, c := range sequence.Changes {
			if c.Fold {
				got = append(got, c.Delta)
			}
		}
		for _, leg := range d.Route {
			if leg.End != nil && truss.StateOf(leg.End.Y) != truss.D {
				folds = append(folds, leg.End.Delta)
			}
		}
		near := func(a, b float64) bool { return math.Abs(a-b) < 2*truss.Simultaneous }
		if !slices.EqualFunc(slices.CompactFunc(got, near), slices.CompactFunc(folds, near), near) {
			t.Errorf("%+v %s: folds at %v, want %v", s, p, got, folds)
		}
	}
}

const sequenceDraws = 800

func TestRenumberingRenumbersTheSequence(t *testing.T) {
	random := reference.Seeded(12)
	for k := range 120 {
		a := random.Assembly(3 + random.IntN(10))
		for i := 0; k >= 60 && i < len(a.Units); i++ { // very soft units beside very stiff ones
			u, ks := &a.Units[i], random.LogBetween(1e-3, 1e3)
			u.Ks, u.Kt, a.K12 = ks, ks*u.Kt/u.Ks, random.LogBetween(1e-7, 0.1)
		}
		to := random.Perm(len(a.Units))
		first, second := mustFollow(t, a, truss.Exact), mustFollow(t, reference.Renumbered(a, to), truss.Exact)
		for unit := range to {
			if x, y := snapOf(first, unit), snapOf(second, to[unit]); !sameFold(x, y) {
				t.Fatalf("%+v: unit %d has %+v, and %+v when renumbered", a, unit+1, x, y)
			}
		}
	}
}

func TestUncoupledUnitsHaveTheirOwnFolds(t *testing.T) {
	a := reference.Seeded(13).Assembly(9)
	a.K12 = 0
	// The same fold as its neighbour's, with a normal form five times as strong.
	a.Units[1] = truss.Unit{Ks: 5 * a.Units[0].Ks, Kt: 5 * a.Units[0].Kt, Alpha: a.Units[0].Alpha}
	s := mustFollow(t, a, truss.Exact)
	for unit, u := range a.Units {
		if got, want := snapOf(s, unit), alone(t, u, a.Delta0); !sameFold(got, want) {
			t.Errorf("unit %d: %+v, want %+v", unit+1, got, want)
		}
	}
	if !slices.ContainsFunc(s.Order(), func(group []int) bool { return slices.Equal(group, []int{0, 1}) }) {
		t.Errorf("%s does not join units 1 and 2", s.Order())
	}
}

// Equal units move as one, so ψ = 1/√N scales 𝒜 up and ℬ down.
func TestIdenticalUnitsShareOneFold(t *testing.T) {
	want := alone(t, paperUnit, 0.5)
	want.A, want.B = 4*want.A, want.B/4
	for _, springs := range [][]truss.Spring{truss.Chain(16), truss.Ring(16), truss.AllPairs(16)} {
		for _, k12 := range []float64{1e-12, 1e-7, 0.002, 10} {
			a := truss.Assembly{Units: slices.Repeat([]truss.Unit{paperUnit}, 16), Springs: springs, K12: k12, Delta0: 0.5}
			s := mustFollow(t, a, truss.Exact)
			if len(s.Changes) != 1 || len(s.Changes[0].Down) != 16 || !sameFold(s.Changes[0], want) {
				t.Errorf("%d springs of %g: %+v, want %+v", len(springs), k12, s.Changes, want)
			}
		}
	}
}

func TestSymmetricRingSnapsInMirroredPairs(t *testing.T) {
	a := truss.Assembly{Units: slices.Repeat([]truss.Unit{paperUnit}, 8), Springs: truss.Ring(8), K12: 0.002, Delta0: 0.5}
	a.Units[0].Alpha = -0.15
	for i := range a.Units[1:] {
		a.Units[i+1].Alpha = -0.06 + 0.01*float64(min(i+1, 7-i)) // sturdier with the distance from unit 1
	}
	if got := mustFollow(t, a, truss.Exact).Order().String(); got != "1>2+8>3+7>4+6>5" {
		t.Error(got)
	}
}

// A soft unit between two stiff ones hangs at their mean height, and has no fold.
func TestDraggedUnitTakesItsPlace(t *testing.T) {
	a := truss.Assembly{
		Units: []truss.Unit{{Ks: 30, Kt: 3, Alpha: -0.1}, {Ks: 0.01, Kt: 0.001, Alpha: -0.04},
			{Ks: 30, Kt: 1, Alpha: -0.01}},
		Springs: truss.Chain(3), K12: 0.05, Delta0: 0.5,
	}
	s := mustFollow(t, a, truss.Exact)
	drag := snapOf(s, 1)
	if s.Order().String() != "1>2>3" || drag.Fold {
		t.Fatalf("%s: %+v", s.Order(), s.Changes)
	}
	// With unit 2 at zero, each neighbour balances alone, and their pull balances unit 2.
	pull := -a.Units[1].Derivatives(0, drag.Delta).Y
	for unit, y := range map[int]float64{0: -1, 2: 1} {
		for range 50 {
			d := a.Units[unit].Derivatives(y, drag.Delta)
			y -= (d.Y + a.K12*y) / (d.YY + a.K12)
		}
		pull += a.K12 * y
	}
	if math.Abs(pull) > 1e-11 {
		t.Errorf("at Δ = %.10f a force of %g is left", drag.Delta, pull)
	}
	edges, err := Transitions(t.Context(), a, truss.Exact)
	has := func(e Transition) bool {
		return e.From == "duu" && e.To == "ddu" && math.Abs(e.Delta-drag.Delta) < 1e-9
	}
	if err != nil || !slices.ContainsFunc(edges, has) {
		t.Errorf("%v, %v", edges, err)
	}
}

func TestFollowRefusesAndStops(t *testing.T) {
	a := reference.Seeded(14).Assembly(13)
	if _, err := Transitions(t.Context(), a, truss.Exact); !errors.Is(err, truss.ErrParameter) {
		t.Errorf("13 units: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Follow(ctx, a, truss.Exact, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	cancel()
	a.K12, a.Units[5].Kt = 0, a.Units[5].Ks
	if _, err := Follow(t.Context(), a, truss.Exact, nil); !errors.Is(err, ErrNoStateA) {
		t.Errorf("a unit with one well: %v", err)
	}
}

func BenchmarkFollow(b *testing.B) {
	for _, n := range []int{2, 8, 64, 1000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a := reference.Seeded(15).Assembly(n)
			a.Springs, a.K12 = truss.Chain(n), 0.005
			for b.Loop() {
				mustFollow(b, a, truss.Exact)
			}
		})
	}
}

// The second mode is only twenty times as stiff as the first where the steps end. The value is that of
// a bisection and an eigendecomposition with 50 digits.
func TestAlmostEqualUnitsShareAnAccurateFold(t *testing.T) {
	a := truss.Assembly{Springs: truss.Chain(5), K12: 3.15e-6, Delta0: 0.3}
	for _, alpha := range []float64{
		-0.04000012097012442, -0.039979702408441224, -0.03999999833080668, -0.04000000000000491, -0.03999999760432999,
	} {
		a.Units = append(a.Units, truss.Unit{Ks: 1, Kt: 0.1, Alpha: alpha})
	}
	if c, _ := mustFollow(t, a, truss.Quartic).Snap(2); math.Abs(c.A/0.38647753-1) > 1e-6 {
		t.Errorf("𝒜 is %.8f", c.A)
	}
}
