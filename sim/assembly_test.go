package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

var paperUnit = truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.04}

func mustAssemble(t testing.TB, a truss.Assembly) *AssemblySolver {
	t.Helper()
	s, err := NewAssembly(a)
	if err != nil {
		t.Fatalf("%+v: %v", a, err)
	}
	return s
}

func released(t testing.TB, a truss.Assembly, damping, rate float64) Outcome {
	t.Helper()
	o, err := mustAssemble(t, a).Release(t.Context(), damping, rate, Options{})
	if err != nil {
		t.Fatalf("%+v at Υ = %g, rate %g: %v", a, damping, rate, err)
	}
	return o
}

// tight is a release without shortcuts, at a tolerance near 1e-10.
func tight(t testing.TB, a truss.Assembly, damping, rate float64) Outcome {
	t.Helper()
	s := mustAssemble(t, a)
	m, err := s.newMotion(damping, rate, Options{})
	if err == nil {
		m.followAll, m.tolerance.gain = true, 1e-4
		err = m.release(t.Context())
	}
	if err != nil {
		t.Fatalf("%+v at Υ = %g, rate %g: %v", a, damping, rate, err)
	}
	o := Outcome{Units: m.snaps()}
	o.Pathway = s.pathway(t.Context(), o)
	return o
}

func apart(a, b []Snap) (worst float64) {
	for i := range a {
		worst = max(worst, math.Abs(a[i].Zero.Delta-b[i].Zero.Delta), math.Abs(a[i].Min.Delta-b[i].Min.Delta))
	}
	return worst
}

func TestReferenceAssemblyReleases(t *testing.T) {
	for _, c := range reference.Cases(t, "run") {
		o, want := released(t, c.Assembly, c.Damping, c.Rate), c.Want[0]
		if got := o.Order(c.Criterion).String(); got != want.Text("order") || o.Spread > 0 {
			t.Errorf("line %d: order %s, want %s; spread %g", c.Line, got, want.Text("order"), o.Spread)
		}
		for i, unit := range o.Units {
			for _, criterion := range []truss.Criterion{truss.Zero, truss.Min} {
				name := fmt.Sprint(criterion, i+1)
				if got := unit.By(criterion).Delta; !(math.Abs(got-want.Number(name)) < 1e-6) {
					t.Errorf("line %d: %s = %.9f, want %.9f", c.Line, name, got, want.Number(name))
				}
			}
		}
	}
}

func TestReferenceOrders(t *testing.T) {
	for _, c := range reference.Cases(t, "orders") {
		share := 0.0
		got, err := mustAssemble(t, c.Assembly).Orders(t.Context(), c.Damping, c.Criterion, 1e-5, 1e-2, func(x float64) {
			share = x
		})
		same := func(i Interval, want reference.Fields) bool {
			return i.Order.String() == want.Text("order") && math.Abs(i.From/want.Number("rate_from")-1) < 1e-3
		}
		if err != nil || !slices.EqualFunc(got, c.Want, same) || math.Abs(share-1) > 1e-9 {
			t.Fatalf("line %d: %v, %v, with %g done", c.Line, got, err, share)
		}
		if got[0].To != got[1].From || got[len(got)-1].To != 1e-2 {
			t.Errorf("line %d: %v leaves gaps", c.Line, got)
		}
	}
}

// A third unit that nothing joins sends the pair through the sparse kernel and the scouted shortcuts.
func TestTwoUnitsThroughTheGeneralCode(t *testing.T) {
	random := reference.Seeded(21)
	for range 100 {
		r := truss.Release{
			Structure: random.Structure(), Damping: random.LogBetween(0.05, 100), Rate: random.LogBetween(1e-8, 1e-2),
		}
		a, want := r.Assembly(), mustRelease(t, r)
		a.Units = append(a.Units, a.Units[0])
		if off := apart(want.Units[:], released(t, a, r.Damping, r.Rate).Units); off > 1e-6 {
			t.Errorf("%+v: off by %g", r, off)
		}
	}
}

func TestAssembliesKeepTheAccuracyWhenRenumbered(t *testing.T) {
	random := reference.Seeded(22)
	for range 60 {
		a, damping, rate := random.Assembly(1+random.IntN(9)), random.LogBetween(0.03, 100), random.LogBetween(1e-7, 1e-2)
		to := random.Perm(len(a.Units))
		renumbered, want := released(t, reference.Renumbered(a, to), damping, rate), tight(t, a, damping, rate)
		got := make([]Snap, len(to))
		for i := range to {
			got[i] = renumbered.Units[to[i]]
		}
		if off := apart(got, want.Units); off > 1e-6 || renumbered.Spread > 0 {
			t.Errorf("%+v at Υ = %g, rate %g: off by %g, spread %g", a, damping, rate, off, renumbered.Spread)
		}
	}
}

func TestUncoupledUnitsSnapAsAlone(t *testing.T) {
	a := reference.Seeded(23).Assembly(7)
	a.K12 = 0
	together := released(t, a, 0.3, 2e-4)
	for i := range a.Units {
		alone := released(t, truss.Assembly{Units: a.Units[i : i+1], Delta0: a.Delta0}, 0.3, 2e-4)
		if off := apart(alone.Units, together.Units[i:]); off > 1e-6 {
			t.Errorf("unit %d is off by %g", i+1, off)
		}
	}
}

func TestSlowLimitIsTheQuasiStaticOrder(t *testing.T) {
	random := reference.Seeded(24)
	for range 40 {
		a := random.Assembly(3 + random.IntN(6))
		sequence, err := bifurcation.Follow(t.Context(), a, truss.Exact, nil)
		if err != nil {
			t.Fatal(err)
		}
		for i, unit := range released(t, a, 20, 1e-13).Units {
			if c, _ := sequence.Snap(i); math.Abs(unit.Zero.Delta-c.Delta) > 2e-6 {
				t.Errorf("%+v: unit %d crosses at %.8f, and quasi-statically at %.8f", a, i+1, unit.Zero.Delta, c.Delta)
			}
		}
	}
}

func TestSymmetricRingTiesInPairs(t *testing.T) {
	a := truss.Assembly{Units: slices.Repeat([]truss.Unit{paperUnit}, 6), Springs: truss.Ring(6), K12: 0.02, Delta0: 0.5}
	if got := released(t, a, 0.2, 1e-4).Order(truss.Min).String(); got != "1+2+3+4+5+6" {
		t.Errorf("identical units: %s", got)
	}
	a.Units[0].Alpha = -0.15
	if got := released(t, a, 0.2, 1e-4).Order(truss.Zero).String(); got != "1>2+6>3+5>4" {
		t.Errorf("one weak unit: %s", got)
	}
}

// A steady wave dissipates what the units give up: kinetic energy ÷ speed = ΔU ÷ (2Υ).
func TestWaveBalancesItsEnergy(t *testing.T) {
	const n, damping, delta, first, last = 90, 0.5, 0.83, 35, 55
	a := truss.Assembly{Units: slices.Repeat([]truss.Unit{paperUnit}, n), Springs: truss.Chain(n), K12: 0.2, Delta0: 0.5}
	for i := range 6 {
		a.Units[i].Alpha = -0.3
	}
	var before Frame
	var kinetic, up, down float64 // ∫ kinetic energy dT, while the wave runs from first to last
	trace := func(f Frame) {
		if f.Y[first] < 0 && f.Y[last] > 0 {
			for i, v := range f.V {
				kinetic += (v*v + before.V[i]*before.V[i]) / 4 * (f.T - before.T)
			}
			up = f.Y[n-1]
		}
		before, down = Frame{T: f.T, V: slices.Clone(f.V)}, f.Y[last]
	}
	hold := truss.Drive{{To: delta, RateFactor: 1, Hold: 3000}}
	memory, err := mustAssemble(t, a).Drive(t.Context(), damping, 1e-2, hold, Options{Trace: trace, Unchecked: true})
	if err != nil || !memory.State.Down(n-1) {
		t.Fatal(memory.State, err)
	}
	// The mean kinetic energy over the speed is its integral over the number of units passed.
	got, want := kinetic/(last-first), (paperUnit.Energy(up, delta)-paperUnit.Energy(down, delta))/(2*damping)
	if math.Abs(got/want-1) > 0.01 {
		t.Errorf("kinetic energy ÷ speed = %g, want %g", got, want)
	}
}

func TestLargeAssemblyGetsFewerSteps(t *testing.T) {
	a := truss.Assembly{
		Units: slices.Repeat([]truss.Unit{paperUnit}, 1000), Springs: truss.Chain(1000), K12: 0.01, Delta0: 0.5,
	}
	m, err := mustAssemble(t, a).newMotion(0, 1e-9, Options{})
	if err != nil {
		t.Fatal(err)
	}
	m.stepper.Attempts = StepBudget / 10
	if err := m.release(t.Context()); !errors.Is(err, ErrBudget) || m.stepper.T > 0 {
		t.Errorf("%v at T = %g", err, m.stepper.T)
	}
}
