package truss

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestTwoUnitsConvertBothWays(t *testing.T) {
	s := Paper().Structure
	a := s.Assembly()
	if back, ok := a.Structure(); !ok || back != s {
		t.Errorf("%+v became %+v", s, back)
	}
	for _, p := range []Potential{Exact, Quartic} {
		m := s.Model(p)
		got, want := a.Energy(p, []float64{0.3, -0.6}, 0.7), m.Energy([2]float64{0.3, -0.6}, 0.7)
		if math.Abs(got-want) > 1e-15 {
			t.Errorf("%s energy %g, want %g", p, got, want)
		}
	}
	a.Springs = []Spring{{[2]int{0, 1}, 0.5}, {[2]int{1, 0}, 2}}
	if back, _ := a.Structure(); back.K12 != 2.5*s.K12 {
		t.Errorf("springs of weight 2.5 in all give K12 = %g", back.K12)
	}
}

func TestSpringCounts(t *testing.T) {
	for n, want := range map[int][3]int{1: {0, 0, 0}, 2: {1, 1, 1}, 3: {2, 3, 3}, 100: {99, 100, 4950}} {
		if got := [3]int{len(Chain(n)), len(Ring(n)), len(AllPairs(n))}; got != want {
			t.Errorf("%d units have %v springs, want %v", n, got, want)
		}
	}
}

func TestInvalidAssembliesAndDrivesNameTheCause(t *testing.T) {
	changed := func(change func(*Assembly)) error {
		a := Paper().Assembly()
		change(&a)
		return a.Validate()
	}
	for want, err := range map[string]error{
		"0 units":          changed(func(a *Assembly) { a.Units = nil }),
		"1001 units":       changed(func(a *Assembly) { a.Units = make([]Unit, 1001) }),
		"5050 springs":     changed(func(a *Assembly) { a.Springs = AllPairs(101) }),
		"Alpha is 0":       changed(func(a *Assembly) { a.Units[1].Alpha = 0 }),
		"Between is [0 2]": changed(func(a *Assembly) { a.Springs[0].Between[1] = 2 }),
		"Between is [0 0]": changed(func(a *Assembly) { a.Springs[0].Between[1] = 0 }),
		"Weight is NaN":    changed(func(a *Assembly) { a.Springs[0].Weight = math.NaN() }),
		"To is 1.6":        Pulse(0.5, 1.6, 0).Validate(),
		"Hold is +Inf":     Pulse(0.5, 1, math.Inf(1)).Validate(),
		"RateFactor is 0":  Drive{{To: 1}}.Validate(),
		"10001 legs":       make(Drive, 10001).Validate(),
	} {
		if !errors.Is(err, ErrParameter) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v does not say %q", err, want)
		}
	}
}

func TestOrderJoinsNearTies(t *testing.T) {
	if got := OrderOf([]float64{0.9 + 5e-10, 0.8, 0.9, 0.9 + 3e-9}).String(); got != "2>1+3>4" {
		t.Error(got)
	}
}

func TestSignsNameThePapersStates(t *testing.T) {
	for _, y := range [][2]float64{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
		signs := SignsOf(y[:])
		if state, ok := signs.State(); !ok || state != StateOf(y) || state.Signs() != signs {
			t.Errorf("%v is %s and %s", y, signs, state)
		}
	}
}
