package bifurcation

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func followRig(t *testing.T, r truss.Rig) *Sequence {
	t.Helper()
	s, err := FollowRig(t.Context(), r, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func loaded(units ...truss.RigUnit) truss.Rig {
	r := truss.Rig{Units: units, Series: true, DeltaEnd: 3}
	r.Units[len(units)-1].Load = 1
	return r
}

// trilinear has the stiffnesses 1, −b and 1, with its peak a at y = a, where its force jumps by c.
func trilinear(peak, softening, jump float64) truss.RigUnit {
	law := rigs.Law("if(y < a, y, c + if(y < a + 1, a - b*(y - a), a - b + y - a - 1))", peak, softening, jump)
	return truss.RigUnit{Law: law, Range: [2]float64{0, 4}}
}

func TestALoadedCubicFoldsAtItsPeak(t *testing.T) {
	r := loaded(truss.RigUnit{Law: rigs.Law("y^3 - y"), Range: [2]float64{-1.5, 1.5}, Start: -1})
	r.Delta0 = -1
	c, _ := followRig(t, r).Snap(0)
	peak, root3 := 2/math.Sqrt(27), math.Sqrt(3)
	misses := []float64{c.Delta - peak, c.A - 1, c.B - root3, c.Moves[0].From + 1/root3, c.Moves[0].To - 2/root3, c.Drop - 0.75}
	if floats.Norm(misses, math.Inf(1)) > 1e-8 {
		t.Errorf("%+v", c)
	}
	switches, err := BothWays(t.Context(), r)
	if err != nil || len(switches) != 2 || switches[0].Direction != Falling || math.Abs(switches[0].Delta+peak) > 1e-10 {
		t.Errorf("%+v, %v", switches, err)
	}
}

func TestKinksAndTinyJumps(t *testing.T) {
	for _, jump := range []float64{0, 1e-9, -1e-9, 1e-6, -1e-6, 1e-4, -1e-4} {
		for _, k := range []float64{0.2, 0.45} { // softer than the falling branch, so the unit jumps at its peak
			s := followRig(t, rigs.Stack(k, trilinear(1, 0.5, jump)))
			c, _ := s.Snap(0)
			if want := 1 + 1/k; !c.Fold || c.A != 0 || math.Abs(c.Delta-want) > 1e-9+2*math.Abs(jump)/k || len(s.Changes) != 1 {
				t.Errorf("jump %g on a spring of %g: %+v, want %g", jump, k, s.Changes, want)
			}
		}
		// A stiff spring drags it through its middle, where its force is 0.75.
		s := followRig(t, rigs.Stack(4, trilinear(1, 0.5, jump)))
		if c, _ := s.Snap(0); c.Fold || math.Abs(c.Delta-1.5-(0.75+jump)/4) > 1e-9 {
			t.Errorf("jump %g on a stiff spring: %+v", jump, s.Changes)
		}
	}
	// Under a load, units in series snap at their peaks, the lowest first.
	s := followRig(t, loaded(trilinear(1.2, 0.5, 0), trilinear(1, 2, 0), trilinear(1.1, 0.1, 0)))
	for unit, want := range []float64{1.2, 1, 1.1} {
		if c, _ := s.Snap(unit); math.Abs(c.Delta-want) > 1e-10 {
			t.Errorf("unit %d: %+v", unit+1, c)
		}
	}
}

func TestEqualUnitsInSeriesSnapInTurn(t *testing.T) {
	for _, unit := range []truss.RigUnit{rigs.Dome(1, 1.2), trilinear(1, 0.5, 0)} {
		for n := 2; n <= 6; n++ {
			for _, k := range []float64{1, 50} {
				r := rigs.Stack(k, slices.Repeat([]truss.RigUnit{unit}, n)...)
				r.DeltaEnd *= 1.5
				if got, want := followRig(t, r).Order().String(), "6>5>4>3>2>1"[12-2*n:]; got != want {
					t.Errorf("on a spring of %g: %s, want %s", k, got, want)
				}
			}
		}
		r := rigs.Stack(2, unit, unit, unit)
		r.DeltaEnd *= 1.5
		r.Units[0].DampingFactor, r.Units[2].DampingFactor = 3, 9
		if got := followRig(t, r).Order().String(); got != "2>1>3" {
			t.Errorf("with unequal drags: %s", got)
		}
		if got := followRig(t, loaded(unit, unit, unit)).Order().String(); got != "1+2+3" {
			t.Errorf("under a load: %s", got)
		}
	}
}

func TestStaticsDoNotDependOnTheUnitsOfMeasure(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	random := reference.Seeded(81)
	for k := range 40 {
		r := rigs.Draw(random, k, 1+random.IntN(5))
		m := rigs.Measures{
			Length: random.LogBetween(1e-9, 1e6), Mass: random.LogBetween(1e-15, 1e6), Time: random.LogBetween(1e-7, 1e5),
		}
		want, got := followRig(t, r), followRig(t, m.Convert(r))
		same := func(a, b Change) bool {
			return math.Abs(a.Delta/m.Length-b.Delta) < 1e-10 && slices.Equal(a.Down, b.Down) && slices.Equal(a.Up, b.Up)
		}
		if !slices.EqualFunc(got.Changes, want.Changes, same) || got.Order().String() != want.Order().String() {
			t.Errorf("draw %d in %+v: %+v, want %+v", k, m, got.Changes, want.Changes)
		}
	}
}

func TestTypedTrussesHaveTheFoldsOfTrusses(t *testing.T) {
	random := reference.Seeded(82)
	for k := range 40 {
		a := random.Assembly(1 + k%4)
		want, got := mustFollow(t, a, truss.Exact), followRig(t, rigs.Typed(a))
		same := func(a, b Change) bool { return sameFold(a, b) && slices.Equal(a.Down, b.Down) }
		if !slices.EqualFunc(got.Changes, want.Changes, same) {
			t.Errorf("draw %d: %+v, want %+v", k, got.Changes, want.Changes)
		}
	}
}

func TestASlowLoopsAreaIsTheEnergyOfItsSnaps(t *testing.T) {
	random := reference.Seeded(83)
	for k := range 15 {
		r := rigs.Draw(random, k, 1+random.IntN(4))
		points, err := SlowDrive(t.Context(), r, r.DeltaEnd, r.Delta0)
		if err != nil {
			t.Fatal(err)
		}
		area, snaps, traffic := 0.0, 0.0, 0.0
		for k, p := range points[1:] {
			gained := (p.Delta - points[k].Delta) * (p.Force + points[k].Force) / 2
			area += gained
			traffic += math.Abs(gained)
			if p.Jump {
				snaps += points[k].Energy - p.Energy
			}
			rest := rigs.Accelerations(r, 0, p.Delta, p.Y, p.Y)
			if floats.Norm(rest, math.Inf(1)) > 1e-6 {
				t.Fatalf("draw %d: %+v is out of balance by %g", k, p, rest)
			}
		}
		stored := points[len(points)-1].Energy - points[0].Energy
		if !(math.Abs(area-stored-snaps) < 3e-4*traffic) {
			t.Errorf("draw %d: the area is %g, with %g stored and %g lost in snaps", k, area, stored, snaps)
		}
	}
}

func TestThePathIsInBalanceAndTurnsAtTheFold(t *testing.T) {
	random := reference.Seeded(84)
	all := []truss.Rig{rigs.Stack(1, trilinear(1, 0.5, 0), trilinear(1.1, 0.9, 0))}
	all[0].DeltaEnd = 12
	for k := range 10 {
		all = append(all, rigs.Draw(random, k%2, 1+k%4))
	}
	for k, r := range all {
		path, err := EquilibriumPath(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		if last := path[len(path)-1]; last.Delta != r.DeltaEnd || !last.Stable {
			t.Errorf("rig %d ends at %+v", k, last)
		}
		var folds []float64
		for i, p := range path[1:] {
			if floats.Norm(rigs.Accelerations(r, 0, p.Delta, p.Y, p.Y), math.Inf(1)) > 1e-8 {
				t.Fatalf("rig %d: %+v is out of balance", k, p)
			}
			if p.Stable != path[i].Stable {
				folds = append(folds, p.Delta)
			}
		}
		s := followRig(t, r)
		for _, c := range s.Changes[:1] {
			if c.Fold && !slices.ContainsFunc(folds, func(d float64) bool { return math.Abs(d-c.Delta) < 1e-6 }) {
				t.Errorf("rig %d: the path changes its stability at %v, but not at %g", k, folds, c.Delta)
			}
		}
	}
}

func TestASwitchPullsInAtAThirdOfItsGap(t *testing.T) {
	middle := 0.6
	r := truss.Rig{DeltaEnd: 1, Units: []truss.RigUnit{
		{Law: rigs.Law("y - delta^2/(1 - y)^2"), Range: [2]float64{0, 0.9}, Middle: &middle},
	}}
	s := followRig(t, r)
	c, _ := s.Snap(0)
	if math.Abs(c.Delta-math.Sqrt(4.0/27)) > 1e-10 || math.Abs(c.Moves[0].From-1.0/3) > 1e-8 || !errors.Is(s.Escape, truss.ErrNoForce) {
		t.Errorf("%+v, and then %v", c, s.Escape)
	}
	r.Units = append(r.Units, rigs.Dome(1, 1.2))
	r.Springs, r.K12 = truss.Chain(2), 1e-3
	if _, err := FollowRig(t.Context(), r, nil); !errors.Is(err, truss.ErrNoForce) {
		t.Errorf("before the other unit has snapped: %v", err)
	}
}

func TestALawWithoutAWellIsRefused(t *testing.T) {
	for force, want := range map[string]error{"y^3 + y": truss.ErrNoWell, "sin(9*y)": truss.ErrNoWell, "sqrt(y - 9)": truss.ErrNoForce} {
		r := loaded(truss.RigUnit{Law: rigs.Law(force), Range: [2]float64{-1, 1}})
		if _, err := FollowRig(t.Context(), r, nil); !errors.Is(err, want) {
			t.Errorf("%s: %v", force, err)
		}
	}
}

func TestRigsBeyondTheSolversSayWhy(t *testing.T) {
	dome, middle := rigs.Dome(1, 1.2), 1.0
	endless := rigs.Stack(2, dome, dome)
	endless.DeltaEnd = 1e30
	rippled := truss.RigUnit{Law: rigs.Law("y + 0.3*sin(1e6*y)"), Range: [2]float64{0, 2}, Middle: &middle}
	ending := truss.RigUnit{Law: rigs.Law("y + 1e-9*sqrt(0.7 - y)"), Range: [2]float64{0, 2}, Middle: &middle}
	stepped := truss.RigUnit{Law: rigs.Law("y + if(y < 0.5, 0, 0.3)"), Range: [2]float64{0, 2}, Middle: &middle}
	for cause, r := range map[string]truss.Rig{
		"jumps by 0.3 at y = 0.5": loaded(stepped),
		"lower delta_end":         endless, "lower k12": rigs.Stack(1e30, dome), "smooth it": loaded(rippled), "y = 0.7": loaded(ending),
	} {
		_, followed := FollowRig(t.Context(), r, nil)
		_, traced := EquilibriumPath(t.Context(), r)
		for _, err := range []error{followed, traced} {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%v, want %q", err, cause)
			}
		}
	}
}

func TestANarrowDipHasItsFoldAndATinyJumpHasNone(t *testing.T) {
	middle := 2.5
	for force, folds := range map[string]int{"y - 0.01*exp(-((y - 1)/0.004)^2)": 1, "y + if(y < 2.49, 0, 0.001)": 0} {
		r := loaded(truss.RigUnit{Law: rigs.Law(force), Range: [2]float64{0, 3}, Middle: &middle})
		r.DeltaEnd = 8
		changes := followRig(t, r).Changes
		if len(changes) != folds+1 || changes[0].Fold != (folds == 1) {
			t.Errorf("%s: %+v", force, changes)
		}
	}
}
