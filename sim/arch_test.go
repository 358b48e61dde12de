package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

func rigSolver(t testing.TB, r truss.Rig) *AssemblySolver {
	t.Helper()
	solver, err := NewRig(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestArchesSnapAsTheReferenceDoes(t *testing.T) {
	for _, c := range reference.ArchCases(t, "run") {
		seen, err := rigSolver(t, rigs.OfArches(c)).Observe(t.Context(), c.Damping, c.Rate, Options{})
		if err != nil {
			t.Errorf("line %d: %v", c.Line, err)
			continue
		}
		for i, unit := range seen.Units {
			c.Check(t, fmt.Sprint("zero", i+1), unit.Zero.or(math.NaN()))
			c.Check(t, fmt.Sprint("asymmetry", i+1), seen.Asymmetries[i].Value)
		}
		if want := c.Want.Text("order"); want != "" && seen.Order(truss.Zero).String() != want {
			t.Errorf("line %d: the order is %v, want %s", c.Line, seen.Order(truss.Zero), want)
		}
	}
}

func strips() truss.Rig { return rigs.Released(0.02, rigs.Strip(2e-4, 0.15), rigs.Strip(6e-4, 0.14)) }

func TestTheRateReversesTheOrderOfTwoStrips(t *testing.T) {
	solver := rigSolver(t, strips())
	rate, found, err := solver.CriticalRate(t.Context(), 0.01, truss.Zero)
	if err != nil || !found || math.Abs(rate-2.6e-3) > 1e-4 {
		t.Fatalf("the critical rate is %g: %v", rate, err)
	}
	for factor, want := range map[float64]truss.Pathway{0.1: truss.ABD, 4: truss.ACD} {
		if o, err := solver.Release(t.Context(), 0.01, factor*rate, Options{}); err != nil || o.Pathway != want {
			t.Errorf("at %g times that rate the pathway is %s, want %s: %v", factor, o.Pathway, want, err)
		}
	}
}

func TestArchesHaveTheirAccuracy(t *testing.T) {
	r := reference.Seeded(1)
	for k := range 32 {
		rig, damping, rate := rigs.DrawArches(r, k, 1+k%3)
		solver := rigSolver(t, rig)
		got, err := solver.Snaps(t.Context(), damping, rate, Options{})
		if err != nil {
			t.Fatalf("draw %d: %v", k, err)
		}
		tight, err := solver.release(t.Context(), damping, rate, 1e-3, Options{})
		if err != nil {
			t.Fatalf("draw %d: %v", k, err)
		}
		for unit, snap := range tight.snaps() {
			off := snap.distance(got.Units[unit], rig.DeltaEnd) / rig.DeltaEnd
			if got.Spread == 0 && off > solver.mechanism.Accuracy {
				t.Errorf("draw %d: unit %d is off by %.2g of the range", k, unit+1, off)
			}
		}
	}
}

// The work is summed here from the force on the control, and the solver's is the energy stored and dissipated.
func TestWorkOnArchesIsStoredOrDissipated(t *testing.T) {
	r := reference.Seeded(2)
	for k := range 8 {
		rig, damping, rate := rigs.DrawArches(r, 4*k, 2)
		solver := rigSolver(t, rig)
		var work, gross, lastForce, lastDelta float64
		sum := func(f Frame) {
			force, _ := solver.Measure(f)
			step := (force + lastForce) / 2 * (f.Delta - lastDelta)
			work, gross, lastForce, lastDelta = work+step, gross+math.Abs(step), force, f.Delta
		}
		pulse := truss.Drive{{To: 0.8 * rig.DeltaEnd, RateFactor: 1}, {To: 0.1 * rig.DeltaEnd, RateFactor: 1}}
		report, err := solver.Report(t.Context(), damping, rate, pulse, Options{Trace: sum, Unchecked: true})
		if err != nil {
			t.Fatalf("draw %d: %v", k, err)
		}
		if len(report.State) != len(rig.Units) || len(report.Rest) != len(rig.Units) || len(report.End) != len(rig.Units) {
			t.Errorf("draw %d: the state is %q, at rest at %g", k, report.State, report.Rest)
		}
		if !(math.Abs(report.Work.Value-work) < 2e-3*gross) {
			t.Errorf("draw %d: %g is stored and dissipated, and the work is %g of %g", k, report.Work.Value, work, gross)
		}
	}
}

// Four times the modulus halves every time, and so does a span shorter by √2 at the same heights.
func TestSnapsScaleWithModulusWidthAndSpan(t *testing.T) {
	r := reference.Seeded(3)
	for range 5 {
		stiffer, wider, longer := r.LogBetween(0.01, 100), r.LogBetween(0.1, 10), r.LogBetween(1, 10)
		first := []forcelaw.Arch{rigs.Strip(r.Between(2e-4, 4e-4), 0.15), rigs.Strip(6e-4, r.Between(0.13, 0.15))}
		var second []forcelaw.Arch
		for _, a := range first {
			a.Modulus, a.Width, a.Span = stiffer*a.Modulus, wider*a.Width, longer*a.Span
			a.Squeeze, a.TiltLeft = a.Squeeze/longer, a.TiltLeft/longer
			second = append(second, a)
		}
		time, mass, rate := longer*longer/math.Sqrt(stiffer), wider*longer, r.LogBetween(3e-4, 0.03)
		want, err := rigSolver(t, rigs.Released(0.02, first...)).Observe(t.Context(), 0.03, rate, Options{})
		if err != nil {
			t.Fatal(err)
		}
		scaled := rigSolver(t, rigs.Released(0.02*mass/(time*time), second...))
		got, err := scaled.Observe(t.Context(), 0.03*mass/time, rate/longer/time, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i, unit := range want.Units {
			snap := math.Abs(got.Units[i].Zero.Delta*longer-unit.Zero.Delta) / first[0].Squeeze
			if asymmetry := math.Abs(got.Asymmetries[i].Value - want.Asymmetries[i].Value); snap > 1e-5 || asymmetry > 1e-3 {
				t.Errorf("unit %d moves by %.2g of the range, and its asymmetry by %.2g", i+1, snap, asymmetry)
			}
		}
	}
}

func TestABistableBeamRemembersAPush(t *testing.T) {
	for ends, want := range map[forcelaw.Ends]truss.Signs{forcelaw.Guided: "d", forcelaw.Clamped: "u"} {
		beam := rigs.Beam()
		beam.Ends = ends
		unit := rigs.ArchLaw(beam).RigUnit()
		unit.Load = 1
		solver := rigSolver(t, truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 0.6})
		memory, err := solver.Drive(t.Context(), 0.2, 1, truss.Drive{{To: 0.6, RateFactor: 1}, {RateFactor: 1}}, Options{})
		if err != nil || memory.State != want {
			t.Fatalf("%s: the state is %q, want %q: %v", ends, memory.State, want, err)
		}
		if force := unit.Law.Derivatives(memory.Rest[0], 0).Y; math.Abs(force) > 1e-9 {
			t.Errorf("%s: it rests at %g, where its force is %g", ends, memory.Rest[0], force)
		}
	}
}
