package equilibrium

import (
	"math"
	"testing"

	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

// The links stiffen with the control, so ∂G/∂Δ has a term of their own beside the grip's.
func TestTheSlopeOfAWellIsThatOfItsNeighbours(t *testing.T) {
	r := truss.Rig{
		Units: []truss.RigUnit{rigs.Dome(1, 1.2), rigs.Dome(1.2, 1.1)}, Springs: truss.Chain(2), K12: 0.4,
		LinkLaw: rigs.Law("(1 + 2*delta)*y + 0.3*y^3 + 0.2*delta"), Delta0: 0.2, DeltaEnd: 1,
	}
	r.Units[1].Grip = 1
	const h = 1e-4
	before, after := r, r
	before.Delta0 -= h
	after.Delta0 += h
	below, above := resting(t, before).Y, resting(t, after).Y
	for i, slope := range resting(t, r).Slope() {
		if want := (above[i] - below[i]) / (2 * h); math.Abs(slope-want) > 1e-6 {
			t.Errorf("unit %d rises by %g, want %g", i+1, slope, want)
		}
	}
}

// The notch is a well of its own, on the side of one that the motion has too little energy to leave.
func TestANarrowWellSpoilsTheProofOfRest(t *testing.T) {
	for force, want := range map[string]bool{"y^3 - y": true, "y^3 - y - exp(-((y + 0.93)/1e-5)^2)": false} {
		r := lone("y^3 - y", 1)
		r.Units[0].Grip, r.K12, r.LinkLaw = 1, 1, rigs.Law("("+force+") - (y^3 - y) + 1e-9*y")
		if p := resting(t, r); p.Traps(p.Y, []float64{0.3}) != want {
			t.Errorf("%s: trapped is %t", force, !want)
		}
	}
}
