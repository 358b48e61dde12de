package tiling

import (
	"errors"
	"slices"
	"testing"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// infected marks the units that a spring of weight above 1 joins to a soft one, however far away.
func infected(p Part, _ func(float64)) ([]bool, error) {
	marks := make([]bool, len(p.Units))
	for i, u := range p.Units {
		marks[i] = u.Stiffness < 1
	}
	for spread := true; spread; {
		spread = false
		for _, s := range p.Springs.Links {
			if i, j := s.I, s.J; s.K > 1 && marks[i] != marks[j] {
				marks[i], marks[j], spread = true, true, true
			}
		}
	}
	return marks, nil
}

func alike(n int, springs []truss.Spring) truss.Assembly {
	units := slices.Repeat([]truss.Unit{{Ks: 1, Kt: 0.1, Alpha: -0.04}}, n)
	return truss.Assembly{Units: units, Springs: springs, K12: 1, Delta0: 0.5}
}

func mechanismOf(t *testing.T, a truss.Assembly) *mechanism.Mechanism {
	t.Helper()
	m, err := mechanism.New(t.Context(), a.Rig(truss.Exact))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func equal(a, b bool) bool { return a == b }

func TestTilesGrowToHoldLongRuns(t *testing.T) {
	random, tiled := reference.Seeded(1), 0
	for k := range 300 {
		const n = 400
		a := alike(n, truss.Ring(n)[:n-k%2])
		for range 2 {
			from, length := random.IntN(n-1), 1+random.IntN(k/3+1)
			for i := from; i < min(from+length, n-1); i++ {
				a.Springs[i].Weight = 2
			}
			a.Units[min(from+length*random.IntN(2), n-1)].Ks = 0.5
		}
		if k%3 == 0 {
			a = reference.Renumbered(a, random.Perm(n))
		}
		want, _ := infected(Part{Mechanism: mechanismOf(t, a)}, nil)
		got, ok := Tiling[bool]{Margin: 1, Solve: infected, Agree: equal}.Run(mechanismOf(t, a))
		if ok && !slices.Equal(got, want) {
			t.Fatalf("draw %d: %v, want %v", k, got, want)
		}
		if ok {
			tiled++
		}
	}
	if tiled < 150 || tiled == 300 {
		t.Errorf("%d of 300 were tiled", tiled)
	}
}

func TestTilesGiveUp(t *testing.T) {
	chain := alike(100, truss.Chain(100))
	fails := func(Part, func(float64)) ([]bool, error) { return nil, errors.New("no start") }
	if _, ok := (Tiling[bool]{Margin: 1, Solve: fails, Agree: equal}).Run(mechanismOf(t, chain)); ok {
		t.Error("a failure is taken for a result")
	}
	chain.Springs = truss.AllPairs(100)
	if _, ok := (Tiling[bool]{Margin: 1, Solve: infected, Agree: equal}).Run(mechanismOf(t, chain)); ok {
		t.Error("all pairs are tiled")
	}
}
