package shallow_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/element"
	"snapscope/internal/mechanics/shallow"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/sim"
	"snapscope/truss"
)

func draw(t *testing.T, r reference.Random, modes int) (usual, other *shallow.Arch) {
	t.Helper()
	usual, _ = rigs.ArchLaw(rigs.DrawArch(r)).Element().(*shallow.Arch)
	other, err := shallow.New(usual.Dimensions, modes)
	if err != nil {
		t.Fatal(err)
	}
	return usual, other
}

func TestMoreModesLeaveTheCurve(t *testing.T) {
	r := reference.Seeded(1)
	for range 40 {
		usual, finer := draw(t, r, 2*shallow.Modes)
		curve, fine := usual.Curve(), finer.Curve()
		peak, valley, _ := curve.Turns()
		finePeak, fineValley, found := fine.Turns()
		forces := max(math.Abs(peak.Force-finePeak.Force), math.Abs(valley.Force-fineValley.Force)) / finePeak.Force
		places := max(math.Abs(peak.Y-finePeak.Y), math.Abs(valley.Y-fineValley.Y)) / fineValley.Y
		if strain := math.Abs(curve.Strain/fine.Strain - 1); found && !(forces < 5e-4 && places < 2e-3 && strain < 0.01) {
			t.Errorf("%+v: the forces move by %.2g, their places by %.2g and the strain by %.2g", usual.Dimensions, forces, places, strain)
		}
	}
}

// withModes is a law whose element has any number of modes.
type withModes struct {
	truss.ForceLaw
	arch *shallow.Arch
}

func (l withModes) Element() element.Element { return l.arch }

func TestMoreModesLeaveFoldsAndSnaps(t *testing.T) {
	r := reference.Seeded(2)
	for range 12 {
		usual, finer := draw(t, r, 2*shallow.Modes)
		layout := usual.Layout()
		time, span := math.Sqrt(layout.Mass/layout.Stiffness), 12*layout.Stiffness*usual.Middle
		damping, rate := r.LogBetween(0.3, 3)*layout.Whole/time, r.LogBetween(1e-4, 1e-2)*span/time
		points := func(a *shallow.Arch) []float64 {
			unit := truss.RigUnit{Law: withModes{arch: a}, Range: [2]float64{0, shallow.Reach * a.Middle}, Load: 1}
			rig := truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: span}
			sequence, err := bifurcation.FollowRig(t.Context(), rig, nil)
			if err != nil {
				t.Fatal(err)
			}
			solver, err := sim.NewRig(t.Context(), rig)
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := solver.Snaps(t.Context(), damping, rate, sim.Options{})
			change, snaps := sequence.Snap(0)
			if err != nil || !snaps {
				t.Fatalf("%+v does not snap: %v", a.Dimensions, err)
			}
			return []float64{change.Delta, outcome.Units[0].Zero.Delta}
		}
		if moved := floats.Distance(points(usual), points(finer), math.Inf(1)) / span; !(moved < layout.Accuracy) {
			t.Errorf("%+v: the fold or the snap moves by %.2g of the range", usual.Dimensions, moved)
		}
	}
}

func TestTangentHoldsTheDerivativesOfTheEnergy(t *testing.T) {
	r := reference.Seeded(3)
	for range 20 {
		a, _ := draw(t, r, shallow.Modes)
		a.Walls = 1
		n, width := len(a.Layout().Masses), a.Layout().Width
		move := element.Direction{Z: make([]float64, n), Delta: width * width / a.Span}
		for k := range move.Z {
			move.Z[k] = r.Between(-1, 1) * width
		}
		z, hessian := a.Relaxed(r.Between(0, 2)*a.Middle, 0), make([]float64, n*n)
		tangent := a.NewTangent(hessian)
		at := func(share float64) (energy float64, gradient, byDelta []float64) {
			moved := floats.AddScaledTo(make([]float64, n), z, share, move.Z)
			gradient, byDelta = make([]float64, n), make([]float64, n)
			tangent.Place(moved, share*move.Delta, gradient, byDelta)
			return a.Energy(moved, share*move.Delta), gradient, byDelta
		}
		const h = 1e-5
		above, ahead, _ := at(h)
		below, behind, _ := at(-h)
		_, gradient, first := at(0)
		second := make([]float64, n)
		tangent.Second(move, move, second)
		floats.Scale(move.Delta, first)
		for k := range first {
			first[k] += floats.Dot(hessian[k*n:][:n], move.Z)
			firstOff := (ahead[k]-behind[k])/(2*h) - first[k]
			secondOff := (ahead[k]-2*gradient[k]+behind[k])/(h*h) - second[k]
			if scale := floats.Norm(second, math.Inf(1)); !(math.Abs(firstOff) < 1e-8*scale && math.Abs(secondOff) < 1e-4*scale) {
				t.Fatalf("%+v: the derivatives of G are off by %g and %g of %g", a.Dimensions, firstOff, secondOff, scale)
			}
		}
		work := floats.Dot(gradient, move.Z) + a.Reaction(z, 0)*move.Delta
		if off := (above-below)/(2*h) - work; !(math.Abs(off) < 1e-8*floats.Norm(second, 2)*width) {
			t.Errorf("%+v: the energy's slope is off by %g of %g", a.Dimensions, off, work)
		}
	}
}

func TestASoftenedTangentStaysBelowTheEnergy(t *testing.T) {
	r := reference.Seeded(4)
	for range 200 {
		a, _ := draw(t, r, shallow.Modes)
		n := len(a.Layout().Masses)
		rest, reach, move, hessian := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n*n)
		size := r.LogBetween(1e-5, 0.3) * a.Layout().Width
		for k := range move {
			reach[k] = size / float64(1+k*k)
			move[k] = r.Between(-1, 1) * reach[k]
		}
		tangent := a.NewTangent(hessian)
		tangent.Place(rest, 0, make([]float64, n), make([]float64, n))
		tangent.Soften(reach, 1)
		bound := 0.0
		for k, x := range move {
			bound += x * floats.Dot(hessian[k*n:][:n], move) / 2
		}
		if energy := a.Energy(move, 0); energy < bound {
			t.Fatalf("%+v: the energy is %g, below its bound of %g", a.Dimensions, energy, bound)
		}
	}
}
