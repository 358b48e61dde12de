package forcelaw_test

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
	"snapscope/truss/forcelaw"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g within %.2g", what, got, want, tolerance)
	}
}

func TestArchCurvesAgreeWithTheReference(t *testing.T) {
	for _, c := range reference.ArchCases(t, "curve") {
		curve := rigs.ArchLaw(rigs.ArchOf(c, 0)).Curve()
		c.Check(t, "peak_y", curve.PeakY)
		c.Check(t, "peak_force", curve.PeakForce)
		c.Check(t, "valley_y", curve.ValleyY)
		c.Check(t, "valley_force", curve.ValleyForce)
		c.Check(t, "peak_strain", curve.PeakStrain)
	}
}

// Qiu, Lang and Slocum, "A curved-beam bistable mechanism" (2004), give about 740 and −370 from three modes. All
// modes of a very high beam give 758 and −384.
func TestGuidedBeam(t *testing.T) {
	for _, c := range []struct{ rise, peak, valley float64 }{{3e-3, 710, -335}, {0.05, 758, -384}} {
		beam := rigs.Beam()
		beam.Rise = c.rise
		slenderness := beam.Thickness / beam.Span
		unit := beam.Modulus * beam.Width * slenderness * slenderness * slenderness / 12 * beam.Rise
		curve := rigs.ArchLaw(beam).Curve()
		within(t, "the peak", curve.PeakForce/unit, c.peak, 0.01*c.peak)
		within(t, "the valley", curve.ValleyForce/unit, c.valley, 0.01*c.peak)
	}
}

func TestAClampedBeamIsWeakerAndNotBistable(t *testing.T) {
	beam := rigs.Beam()
	beam.Ends = forcelaw.Clamped
	curve := rigs.ArchLaw(beam).Curve()
	within(t, "the peak", curve.PeakForce, 0.2404, 0.0005)
	if curve.ValleyForce <= 0 {
		t.Errorf("the valley is %g", curve.ValleyForce)
	}
}

// Pandey, Moulton, Vella and Holmes, "Dynamics of snapping beams and jumping poppers", EPL 105, 24001 (2014),
// pressed a strip that was buckled by a squeeze of d·L. Their forces are in EI/L², and S = t²/(12·L²).
func TestMeasuredPeakForces(t *testing.T) {
	for _, c := range []struct{ s, dOverS, measured, model float64 }{
		{9.706e-4, 62, 3.88, 4.03}, {9.706e-4, 72, 6.44, 6.98}, {1.912e-4, 253, 23.9, 23.5}, {1.912e-4, 422, 31.2, 33.1},
	} {
		thickness := math.Sqrt(12 * c.s)
		strip := forcelaw.Arch{
			Ends: forcelaw.Clamped, Span: 1, Thickness: thickness, Width: 1, Modulus: 1 / (c.s * thickness), Density: 1,
			Squeeze: c.dOverS * c.s,
		}
		peak := rigs.ArchLaw(strip).Curve().PeakForce
		within(t, "the peak", peak, c.model, 0.003*c.model)
		within(t, "the peak", peak, c.measured, 0.1*c.measured)
	}
}

func TestALowArchHasNoPeak(t *testing.T) {
	beam := rigs.Beam()
	beam.Rise = beam.Thickness / 2
	if curve := rigs.ArchLaw(beam).Curve(); curve.Snaps || !slices.IsSorted(curve.Force) || curve.PeakStrain <= 0 {
		t.Errorf("the curve snaps: %v, at %g", curve.Snaps, curve.PeakY)
	}
}

func TestArchForcesScaleWithModulusWidthAndSpan(t *testing.T) {
	r := reference.Seeded(1)
	for range 20 {
		a := rigs.DrawArch(r)
		b, stiffer, wider, longer := a, r.LogBetween(0.01, 100), r.LogBetween(0.1, 10), r.LogBetween(1, 30)
		b.Modulus *= stiffer
		b.Width *= wider
		b.Span *= longer // at the same heights
		b.Squeeze /= longer
		b.TiltLeft /= longer
		b.TiltRight /= longer
		first, second := rigs.ArchLaw(a).Curve(), rigs.ArchLaw(b).Curve()
		force := stiffer * wider / (longer * longer * longer)
		within(t, "the peak", second.PeakForce/force, first.PeakForce, 1e-6*first.PeakForce)
		within(t, "the valley", second.ValleyForce/force, first.ValleyForce, 1e-6*first.PeakForce)
		within(t, "the valley's y", second.ValleyY, first.ValleyY, 1e-6*first.ValleyY)
		within(t, "the strain", second.PeakStrain*longer*longer, first.PeakStrain, 1e-6*first.PeakStrain)
	}
}

func TestAMirroredArchHasTheSameCurveAndTheMirroredShape(t *testing.T) {
	r := reference.Seeded(2)
	for range 20 {
		a := rigs.DrawArch(r)
		a.Flaw = 0
		if a.Ends != forcelaw.Guided {
			a.At = r.Between(0.3, 0.49)
		}
		b := a
		b.At, b.TiltLeft, b.TiltRight = 1-a.At, a.TiltRight, a.TiltLeft
		first, second := rigs.ArchLaw(a), rigs.ArchLaw(b)
		curve := first.Curve()
		within(t, "the peak", second.Curve().PeakForce, curve.PeakForce, 1e-6*curve.PeakForce)
		shape, mirrored := first.Heights(21, curve.PeakY/2, nil), second.Heights(21, curve.PeakY/2, nil)
		slices.Reverse(mirrored)
		within(t, "the shapes' distance", floats.Distance(shape, mirrored, math.Inf(1)), 0, 1e-7*slices.Max(shape))
	}
}

func TestArchDerivativesAreThoseOfItsEnergy(t *testing.T) {
	r := reference.Seeded(3)
	for range 30 {
		a := rigs.DrawArch(r)
		a.Walls = r.Between(0.5, 2)
		law := rigs.ArchLaw(a)
		height := *law.RigUnit().Middle
		travel := height * height / a.Span
		y, delta := r.Between(-0.2, 2.4)*height, r.Between(0, 0.3)*travel
		const step = 1e-6
		check := func(what string, got float64, f func(y, delta float64) float64, dy, dDelta float64) {
			want := (f(y+dy, delta+dDelta) - f(y-dy, delta-dDelta)) / (2 * (dy + dDelta))
			within(t, what, got, want, 1e-4*(math.Abs(want)+math.Abs(f(y, delta))*step/(dy+dDelta)))
		}
		force := func(y, delta float64) float64 { return law.Derivatives(y, delta).Y }
		stiffness := func(y, delta float64) float64 { return law.Derivatives(y, delta).YY }
		d := law.Derivatives(y, delta)
		check("Y", d.Y, law.Energy, step*height, 0)
		check("YY", d.YY, force, step*height, 0)
		check("YYY", d.YYY, stiffness, step*height, 0)
		check("the reaction", law.Reaction(y, delta), law.Energy, 0, step*travel)
		check("YD", d.YD, force, 0, step*travel)
		check("YYD", d.YYD, stiffness, 0, step*travel)
	}
}

func TestArchesThatCannotBe(t *testing.T) {
	for _, c := range []struct {
		change func(*forcelaw.Arch)
		kind   error
		says   string
	}{
		{func(a *forcelaw.Arch) { a.Width = 0 }, truss.ErrParameter, "width is 0"},
		{func(a *forcelaw.Arch) { a.Modulus = math.NaN() }, truss.ErrParameter, "modulus is NaN"},
		{func(a *forcelaw.Arch) { a.Thickness = 0.5 }, truss.ErrParameter, "less than the span"},
		{func(a *forcelaw.Arch) { a.Ends = "glued" }, truss.ErrParameter, `"glued"`},
		{func(a *forcelaw.Arch) { a.At = 0.3 }, truss.ErrParameter, "pushed at 0.5"},
		{func(a *forcelaw.Arch) { a.TiltLeft = 0.1 }, truss.ErrParameter, "must be equal"},
		{func(a *forcelaw.Arch) { a.Ends, a.TiltLeft = forcelaw.Pinned, 0.1 }, truss.ErrParameter, "no tilt"},
		{func(a *forcelaw.Arch) { a.Rise = 0 }, truss.ErrNoStart, "lies flat"},
		{func(a *forcelaw.Arch) { a.Rise, a.Flaw, a.Squeeze = 0, 0, 1e-6 }, truss.ErrNoStart, "lies flat"},
		{func(a *forcelaw.Arch) { a.Rise, a.Squeeze, a.TiltLeft, a.TiltRight = 0, 1e-3, 0.3, 0.3 }, truss.ErrNoStart, "less tilt"},
	} {
		beam := rigs.Beam()
		c.change(&beam)
		if _, err := beam.Law(); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("the error is %v, want one that says %q", err, c.says)
		}
	}
}

func TestLikelyErrorOfADeepArch(t *testing.T) {
	beam := rigs.Beam()
	beam.Rise = 0.083 * beam.Span
	ofDepth, ofThickness := rigs.ArchLaw(beam).LikelyError()
	within(t, "the error of depth", ofDepth, 0.055, 0.001)
	phase := 4 * math.Pi * beam.Thickness / beam.Span // of the mode in which it gives way, over its thickness
	within(t, "the error of thickness", ofThickness, 0.26*phase*phase, 1e-5)
}

func BenchmarkArchCurve(b *testing.B) {
	for b.Loop() {
		rigs.ArchLaw(rigs.Beam()).Curve()
	}
}
