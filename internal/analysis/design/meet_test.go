package design

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

func meet(ctx context.Context, s setup.Setup, o Options, free string, wants ...string) (Design, error) {
	var wishes []Wish
	for _, text := range wants {
		wishes = append(wishes, must(ParseWish(text, s)))
	}
	return Meet(ctx, s, must(ParseFree(s, free)), wishes, o)
}

func designed(t *testing.T, s setup.Setup, free string, wants ...string) Design {
	t.Helper()
	d := must(meet(t.Context(), s, Options{}, free, wants...))
	if !d.Met {
		t.Fatalf("%v by %s: %s", wants, free, d.Shortcoming())
	}
	return d
}

func released(t *testing.T, s setup.Setup) sim.Outcome {
	return must(must(sim.NewRig(t.Context(), s.Rig())).Release(t.Context(), s.Damping, s.Rate, sim.Options{}))
}

// survives reports whether an order holds with any one angle changed by a share either way.
func survives(t *testing.T, s setup.Setup, order string, change float64) bool {
	for _, p := range Parameters(freed(angles)) {
		for _, factor := range []float64{1 - change, 1, 1 + change} {
			changed := s
			p.Set(&changed, factor*p.Get(s))
			if released(t, changed).Order(s.Criterion).String() != order {
				return false
			}
		}
	}
	return true
}

const angles = "alpha1,alpha2,alpha3"

func TestEveryOrderOfThreeUnitsIsDesignedWithItsTolerance(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	start := setup.Default(setup.ThreeUnits)
	for _, order := range []string{"1>2>3", "1>3>2", "2>1>3", "2>3>1", "3>1>2", "3>2>1"} {
		d := designed(t, start, angles, "order="+order)
		if d.Tolerance < Robustness || !survives(t, d.Setup, order, d.Tolerance) ||
			survives(t, d.Setup, order, 1.15*d.Tolerance) {
			t.Errorf("%s does not have the tolerance %g", order, d.Tolerance)
		}
		if order == "1>2>3" && d.Setup != start {
			t.Error("a start that meets the wish was moved")
		}
	}
}

func TestEachWishHasItsOwnConditions(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	start := setup.Default(setup.ThreeUnits)
	s := designed(t, start, angles, "order=1>3>2 at rate=1e-5", "order=3>1>2 at rate=1e-4 damping=1.5").Setup
	if s.Rate != start.Rate || s.Damping != start.Damping || !survives(t, s, "1>3>2", Robustness) {
		t.Errorf("%+v", s)
	}
	s.Rate, s.Damping = 1e-4, 1.5
	if !survives(t, s, "3>1>2", Robustness) {
		t.Error("the second wish is not met")
	}
}

// The reference has the rate 2.43486e-4 at K12 = 0.04.
func TestACriticalRateLeadsBackToItsCoupling(t *testing.T) {
	t.Parallel()
	if d := designed(t, setup.Default(setup.Paper), "k12", "rate_simulated=2.43486e-4"); math.Abs(d.Setup.K12-0.04) > 2e-5 {
		t.Errorf("K12 is %g", d.Setup.K12)
	}
}

// Each wish is what some hidden setup does, so it can be met.
func TestPlantedSnapPointsAreFound(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	r := reference.Seeded(12)
	for range 8 {
		start := randomSetup(r, 2+r.IntN(4))
		hidden := start
		hidden.Damping *= r.LogBetween(0.3, 3)
		alpha2, _ := setup.Lookup("alpha2")
		alpha2.Set(&hidden, alpha2.Get(start)*r.LogBetween(0.5, 2))
		want := released(t, hidden).Units
		got := released(t, designed(t, start, "damping,alpha2",
			"zero1="+numeral.Format(want[0].Zero.Delta), "zero2="+numeral.Format(want[1].Zero.Delta)).Setup).Units
		for unit := range 2 {
			if off := got[unit].Zero.Delta - want[unit].Zero.Delta; math.Abs(off) > DeltaTolerance {
				t.Errorf("unit %d of %s is off by %g", unit+1, start.Describe(), off)
			}
		}
	}
}

func TestPathwaysAndStatesAreDesigned(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	if s := designed(t, setup.Default(setup.Paper), "rate", "pathway=A→C→D").Setup; released(t, s).Pathway != truss.ACD {
		t.Errorf("the rate is %g", s.Rate)
	}
	// That regime spans K12 = 5.0607e-4 to 6.0191e-3, and the start lies below it.
	s := designed(t, setup.Default(setup.Coupling), "k12", "static_pathway=ACD").Setup
	if s.K12*(1-Robustness) < 5.0607e-4 || s.K12 > 1e-3 {
		t.Errorf("K12 is %g", s.K12)
	}
	if s := designed(t, setup.Default(setup.MemoryPreset), "turn,rate", "state=B").Setup; driven(t, s, 0, 0, 1) != "du" {
		t.Errorf("the turn is %g and the rate %g", s.Turn, s.Rate)
	}
}

func TestAnImpossibleWishNamesTheClosestAndTheBound(t *testing.T) {
	t.Parallel()
	d := must(meet(t.Context(), setup.Default(setup.Paper), Options{}, "k12=0.001:0.01,hold", "rate_simulated=0.01"))
	for _, part := range []string{"rate_simulated=0.01 is not met: the closest is 0.00136", "depends on hold",
		"k12 is at a bound"} {
		if d.Met || d.Setup.K12 != 0.001 || !strings.Contains(d.Shortcoming(), part) {
			t.Errorf("at K12 = %g: %s", d.Setup.K12, d.Shortcoming())
		}
	}
	d = must(meet(t.Context(), setup.Default(setup.ThreeUnits), Options{}, "alpha2", "order=1>2>3", "order=2>1>3"))
	if d.Met || d.Tolerance != 0 || !slices.ContainsFunc(d.Verdicts, unmet) {
		t.Errorf("two orders at once: %+v", d)
	}
}

func TestDesignIsTheSameOnAnyNumberOfCoresAndCanBeCancelled(t *testing.T) {
	t.Parallel()
	s := setup.Default(setup.ThreeUnits)
	one := must(meet(t.Context(), s, Options{Workers: 1}, angles, "order=3>2>1"))
	if many := must(meet(t.Context(), s, Options{Workers: 5}, angles, "order=3>2>1")); !reflect.DeepEqual(one, many) {
		t.Errorf("%+v, and %+v", one, many)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := meet(ctx, s, Options{Progress: func(Progress) { cancel() }}, angles, "order=3>2>1"); !errors.Is(err,
		context.Canceled) {
		t.Error(err)
	}
}

// A lightly damped arch that is unloaded at once ends in a well that depends on the phase of its ringing.
const ringingArch = `version = 3
damping = 0.005
rate = 100
delta0 = 0
delta_end = 0.5
turn = 0.4
[law.arch]
force = "y^3 - y"
range = [-1.5, 1.5]
start = -1
[[unit]]
law = "arch"
load = 1
`

func TestAnOutcomeThatComesAndGoesInStripesIsFragile(t *testing.T) {
	t.Parallel()
	s := setupfile.Resolve(setup.Layer{}, must(setupfile.Parse(ringingArch)))
	stateAt := func(factor float64) truss.Signs {
		at := s
		at.Hold *= factor
		return driven(t, at, 0, 0, 1)
	}
	for s.Hold = 300; s.Hold < 500; s.Hold += 0.7 {
		state := stateAt(1)
		if stateAt(1-Robustness) != state || stateAt(1+Robustness) != state || stateAt(1+Robustness/2) == state {
			continue
		}
		d := newDesigner(s, must(ParseFree(s, "hold")), []Wish{must(ParseWish("state="+string(state), s))})
		d.runner = newRunner(t.Context(), Options{}, s, second, second)
		if got := d.confirm(s); got.Met || got.Verdicts[0].Fragile != setup.Hold {
			t.Errorf("a hold of %g gives %+v", s.Hold, got.Verdicts)
		}
		return
	}
	t.Fatal("no hold has a stripe between its two trials")
}
