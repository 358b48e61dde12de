package sim

import (
	"context"
	"errors"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

func drawMeasures(random reference.Random) rigs.Measures {
	return rigs.Measures{Length: random.LogBetween(1e-7, 1e3), Mass: random.LogBetween(1e-9, 1e3), Time: random.LogBetween(1e-4, 1e2)}
}

func TestOrdersHaveOneVerdictOnEqualUnits(t *testing.T) {
	dome, random := rigs.Dome(1, 1.2), reference.Seeded(255)
	damped := rigs.Rivals(0.15, 2, truss.Chain(2))
	damped.Units[0].DampingFactor = 3
	for want, r := range map[string]truss.Rig{
		"1+2": rigs.Rivals(0.15, 2, truss.Chain(2)), "2>1": damped, "3>2>1": rigs.Stack(2, dome, dome, dome),
	} {
		m := drawMeasures(random)
		speed := m.Length / m.Time
		got, err := mustRig(t, m.Convert(r)).Orders(t.Context(), m.Mass/m.Time, truss.Zero, 1e-7*speed, 1e-4*speed, nil)
		if err != nil || len(got) != 1 || got[0].Order.String() != want {
			t.Errorf("in %+v: %v and %v, want only %s", m, got, err, want)
		}
	}
}

func TestTypedTrussesTakeThePathwayOfTrusses(t *testing.T) {
	random := reference.Seeded(256)
	// Its first unit is dragged through zero, and so seems to land in B, on the branch of A.
	dragged := truss.Assembly{
		Units:   []truss.Unit{{Ks: 1, Kt: 0.1389, Alpha: -0.0476}, {Ks: 12.93, Kt: 0.824, Alpha: -0.0069}},
		Springs: truss.Chain(2), K12: 0.038, Delta0: 0.6435,
	}
	for draw := range 60 {
		a, damping, rate := dragged, 0.338, 0.0032
		if draw > 0 {
			a, damping, rate = random.Assembly(2), random.LogBetween(0.2, 3), random.LogBetween(1e-4, 1e-2)
		}
		var pathways [2]truss.Pathway
		for k, r := range []truss.Rig{a.Rig(truss.Exact), rigs.Typed(a)} {
			o, err := mustRig(t, r).By(truss.Min).Release(t.Context(), damping, rate, Options{Unchecked: true})
			if err != nil {
				t.Fatal(err)
			}
			pathways[k] = o.Pathway
		}
		if pathways[0] != pathways[1] {
			t.Errorf("draw %d: %s as trusses, and %s typed", draw, pathways[0], pathways[1])
		}
	}
}

func TestNamingThePathwayCanBeCancelled(t *testing.T) {
	s := mustRig(t, rigs.Stack(2, rigs.Dome(1, 1.2), rigs.Dome(1.1, 1.2)))
	o, err := s.Snaps(t.Context(), 1, 1e-3, Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := s.pathway(ctx, o); got != "" {
		t.Errorf("the statics ran on, and gave %s", got)
	}
	if _, err := s.Release(ctx, 1, 1e-3, Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
