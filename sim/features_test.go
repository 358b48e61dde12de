package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// bumps are about 1 high, and about 1 wide in U.
var bumps = []string{
	"exp(-U^2)",
	"max(0, 1 - abs(U))",
	"max(0, 1 - U^2)",
	"if(-1 < U < 1, (1 - U^2)^2, 0)",
	"1/(1 + U^2)",
	"1/(1 + U^8)",
	"(tanh(U + 1) - tanh(U - 1))/2",
	"(atan(U + 1) - atan(U - 1))/2",
	"min(1, max(0, 2 - abs(U)))",
	"sqrt((U + 1)^2 + 0.1) + sqrt((U - 1)^2 + 0.1) - 2*sqrt(U^2 + 0.1)",
	"exp(-abs(U))",
	"1/cosh(U)^2",
	"1/(1 + exp(-U - 1)) - 1/(1 + exp(1 - U))",
	"ln(1 + exp(U + 1)) + ln(1 + exp(U - 1)) - 2*ln(1 + exp(U))",
	"if(U < 0, 0, 2*U*exp(-U))",
}

// detent is a bump or a notch on the line Δ = 2·x, where x is a unit's y or a link's stretch.
type detent struct {
	bump              string
	height, at, width float64
}

func drawDetent(r reference.Random, bump string, narrowest float64) detent {
	d := detent{bump, r.Between(0.3, 1), r.Between(0.6, 1.4), r.LogBetween(narrowest, 0.03)}
	if r.IntN(2) == 0 {
		d.height = -d.height
	}
	return d
}

// law returns a straight force with the detent at a place in x.
func (d detent) law(straight, x string) truss.ForceLaw {
	bump := strings.ReplaceAll(d.bump, "U", "(("+x+" - b)/c)")
	return rigs.Law(straight+" + a*("+bump+")", d.height, d.at, d.width)
}

// firstJump returns the first peak of Δ(x), and an x on the way to where Δ is as high again. It scans the
// force itself, ever more finely towards the detent.
func firstJump(d detent, law truss.ForceLaw) (fold, across float64) {
	const spacing = 0.004
	place := func(k float64) float64 { return d.at + d.width*math.Sinh(spacing*k) }
	delta := func(x float64) float64 { return x + law.Derivatives(x, 0).Y }
	k := math.Asinh(-d.at/d.width) / spacing
	for delta(place(k+1)) > delta(place(k)) {
		k++
	}
	low, high := place(k-1), place(k+1)
	for range 80 {
		if a, b := (2*low+high)/3, (low+2*high)/3; delta(a) < delta(b) {
			low = a
		} else {
			high = b
		}
	}
	fold = delta(low)
	for k += 2; delta(place(k)) < fold; k++ {
	}
	return fold, (low + place(k-1)) / 2
}

// opaque hides what a law is made of, as one written in Go does.
type opaque struct{ truss.ForceLaw }

// detentRigs returns rigs that all follow Δ = x + force(x), and so share their first fold.
func detentRigs(d detent) (all map[string]truss.Rig, fold float64) {
	law := d.law("y", "y")
	fold, across := firstJump(d, law)
	rig := func(u truss.RigUnit, link truss.ForceLaw) truss.Rig {
		return truss.Rig{Units: []truss.RigUnit{u}, LinkLaw: link, K12: 1, DeltaEnd: 6}
	}
	whole, moved := [2]float64{0, 2}, across+fold
	all = map[string]truss.Rig{
		"unit":         rig(truss.RigUnit{Law: law, Range: whole, Middle: &across, Grip: 1}, nil),
		"beyond range": rig(truss.RigUnit{Law: law, Range: [2]float64{-0.5, 0.4}, Middle: &across, Grip: 1}, nil),
		"link":         rig(truss.RigUnit{Law: rigs.Law("y"), Range: whole, Middle: &moved, Grip: 1, Load: 2}, law),
		"moving":       rig(truss.RigUnit{Law: d.law("2*y - delta", "y - delta"), Range: whole, Middle: &moved, Load: 2}, nil),
	}
	if d.width > 0.004 {
		all["Go unit"] = rig(truss.RigUnit{Law: opaque{law}, Range: whole, Middle: &across, Grip: 1}, nil)
		all["Go link"] = rig(all["link"].Units[0], opaque{law})
	}
	return all, fold
}

// checkFirstSnap holds the descent, the path and a very slow run to a rig's first fold.
func checkFirstSnap(t *testing.T, name string, rig truss.Rig, damping, fold float64) {
	t.Helper()
	const rate, longestDelay = 1e-9, 1e-4
	span := rig.DeltaEnd - rig.Delta0
	solver, err := NewRig(t.Context(), rig)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if sequence, err := solver.Sequence(t.Context()); err != nil {
		t.Errorf("%s: the statics: %v", name, err)
	} else if snap, _ := sequence.Snap(0); !snap.Fold || math.Abs(snap.Delta-fold) > 1e-7*span {
		t.Errorf("%s: the statics give %+v, want a fold at %.9g", name, snap, fold)
	}
	outcome, err := solver.Release(t.Context(), damping, rate, Options{})
	if err != nil {
		t.Errorf("%s: the run: %v", name, err)
	} else if delay := outcome.Units[0].Zero.Delta - fold; delay < -1e-7*span || delay > longestDelay {
		t.Errorf("%s: the run snaps %g after the fold at %.9g", name, delay, fold)
	}
	path, err := bifurcation.EquilibriumPath(t.Context(), rig)
	first := slices.IndexFunc(path, func(e bifurcation.Equilibrium) bool { return !e.Stable })
	if err != nil || first < 0 {
		t.Errorf("%s: the path has no unstable part: %v", name, err)
	} else if math.Abs(path[first].Delta-fold) > 1e-5*span {
		t.Errorf("%s: the path turns at %.9g, want %.9g", name, path[first].Delta, fold)
	}
}

func TestAVerySlowRunSnapsJustAfterTheFoldOfAnyDetent(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	r := reference.Seeded(25)
	for k := range len(bumps) {
		d := drawDetent(r, bumps[k%len(bumps)], 1e-5)
		damping := r.LogBetween(2, 30)
		all, fold := detentRigs(d)
		for name, rig := range all {
			checkFirstSnap(t, fmt.Sprintf("%s %+v, damping %g", name, d, damping), rig, damping, fold)
		}
	}
}

func TestADetentInATableIsSeen(t *testing.T) {
	r := reference.Seeded(26)
	for _, bump := range bumps[:4] {
		d := drawDetent(r, bump, 0.006)
		law := d.law("y", "y")
		var y, force []float64
		for x := 0.0; x < 2; x += 0.003 {
			y, force = append(y, x), append(force, law.Derivatives(x, 0).Y)
		}
		curve, err := forcelaw.Smoothed(y, force, 0.001)
		if err != nil {
			t.Fatal(err)
		}
		fold, across := firstJump(d, curve)
		unit := truss.RigUnit{Law: curve, Range: curve.Range(), Middle: &across, Grip: 1}
		checkFirstSnap(t, fmt.Sprint(d), truss.Rig{Units: []truss.RigUnit{unit}, K12: 1, DeltaEnd: 6}, 5, fold)
	}
}

// The force y³ − y has its peak at 2/√27, which only the pulse exceeds.
func TestABriefPulseOfTheControlSnapsAUnit(t *testing.T) {
	const at = 0.6137
	for _, width := range []float64{3e-3, 1e-5} {
		law := rigs.Law("y^3 - y - exp(-((delta - a)/b)^2)", at, width)
		laws := []truss.ForceLaw{law}
		if width > 1e-3 {
			laws = append(laws, opaque{law})
		}
		for _, law := range laws {
			unit := truss.RigUnit{Law: law, Range: [2]float64{-1.5, 1.5}, Start: -1}
			fold := at - width*math.Sqrt(math.Log(math.Sqrt(27)/2))
			checkFirstSnap(t, fmt.Sprintf("%T %g", law, width), truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 1}, 3, fold)
		}
	}
}

// A dome that snaps at Δ = 2.28 is caught by the narrow bump at y = 0.95, until the grip has passed its top.
func TestADescentStopsInANarrowWell(t *testing.T) {
	const k, top = 0.3, 0.95
	for _, width := range []float64{0.015, 1e-5} {
		law := rigs.Law("y*(y - 1.2)*(y - 2) + 1.5*max(0, 1 - abs(y - a)/b)", top, width)
		unit := truss.RigUnit{Law: law, Range: [2]float64{-0.5, 2.6}, Middle: new(1.07), Grip: 1}
		sequence, err := bifurcation.FollowRig(t.Context(), truss.Rig{Units: []truss.RigUnit{unit}, K12: k, DeltaEnd: 9}, nil)
		if err != nil {
			t.Fatal(err)
		}
		want := top + (top*(top-1.2)*(top-2)+1.5)/k
		if snap, _ := sequence.Snap(0); math.Abs(snap.Delta-want) > 1e-6 {
			t.Errorf("width %g: it snaps at %.9g, want %.9g", width, snap.Delta, want)
		}
	}
}

// The work is that of the two jumps, out and back, and 0.002 more for the damping.
func TestADriveFeelsANotch(t *testing.T) {
	unit := truss.RigUnit{Law: rigs.Law("y - 0.5*exp(-((y - 1)/0.02)^2)"), Range: [2]float64{0, 2}, Middle: new(1.2), Grip: 1}
	drive := truss.Drive{{To: 4, RateFactor: 1}, {To: 0, RateFactor: 1}}
	got := report(t, truss.Rig{Units: []truss.RigUnit{unit}, K12: 1, DeltaEnd: 4}, 1, 1e-3, drive, Options{})
	if math.Abs(got.Work.Value-0.0692) > 5e-5 {
		t.Errorf("the work is %g", got.Work.Value)
	}
}

func TestThePathFindsADipThatGrowsWithTheControl(t *testing.T) {
	law := rigs.Law("y*(y - 1.2)*(y - 2) - 0.3*delta*exp(-((y - 0.2)/0.005)^2)")
	unit := truss.RigUnit{Law: law, Range: [2]float64{-0.5, 2.6}, Middle: new(1.1), Load: 1}
	path, err := bifurcation.EquilibriumPath(t.Context(), truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 1})
	first := slices.IndexFunc(path, func(e bifurcation.Equilibrium) bool { return !e.Stable })
	if err != nil || first < 0 || math.Abs(path[first].Delta-0.34547) > 1e-5 {
		t.Errorf("point %d is the first that is unstable: %v", first, err)
	}
}
