package bifurcation

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

func TestArchesFoldAsTheReferenceDoes(t *testing.T) {
	for _, c := range reference.ArchCases(t, "folds") {
		s, err := FollowRig(t.Context(), rigs.OfArches(c), nil)
		if err != nil {
			t.Errorf("line %d: %v", c.Line, err)
			continue
		}
		for unit := range c.Units {
			fold := math.NaN()
			if change, _ := s.Snap(unit); change.Fold {
				fold = change.Delta
			}
			c.Check(t, fmt.Sprintf("sn%d_delta", unit+1), fold)
		}
	}
}

func followed(t *testing.T, r truss.Rig) *Sequence {
	t.Helper()
	s, err := FollowRig(t.Context(), r, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Gomez, Moulton and Vella, "Critical slowing down in purely elastic 'snap-through' instabilities" (2017), tilt
// one clamp of a thin strip, and Wang et al. (2024) both.
func TestAThinStripGivesWayAtItsPublishedTilt(t *testing.T) {
	for _, c := range []struct {
		right, want float64
		kind        Kind
	}{{0, 1.7818, SaddleNode}, {1, 2, Pitchfork}} {
		strip := rigs.Strip(2e-5, 0.15)
		strip.TiltRight, strip.Flaw = c.right*strip.TiltLeft, 0
		s := followed(t, rigs.Released(0, strip))
		change, _ := s.Snap(0)
		tilt := strip.TiltLeft * math.Sqrt(strip.Span/(strip.Squeeze-change.Delta))
		if s.Kind(0) != c.kind || math.Abs(tilt-c.want) > 1e-4 {
			t.Errorf("a %s at %.5f, want a %s at %g", s.Kind(0), tilt, c.kind, c.want)
		}
	}
}

// A flaw makes a fold of the pitchfork, which comes earlier by its power of 2/3 (Koiter's law).
func TestAFlawBringsThePitchforkForward(t *testing.T) {
	end := func(flaw float64) float64 {
		strip := rigs.Strip(2e-4, 0.15)
		strip.TiltRight, strip.Flaw = strip.TiltLeft, flaw
		change, _ := followed(t, rigs.Released(0, strip)).Snap(0)
		return change.Delta
	}
	perfect := end(0)
	if ratio := (perfect - end(8e-9)) / (perfect - end(1e-9)); math.Abs(ratio-4) > 0.1 {
		t.Errorf("eight times the flaw moves the end %.3g times as far", ratio)
	}
}

func pushed(a forcelaw.Arch, k12 float64) truss.Rig {
	unit := rigs.ArchLaw(a).RigUnit()
	unit.Grip = 1
	return truss.Rig{Units: []truss.RigUnit{unit}, K12: k12, DeltaEnd: 2 * *unit.Middle}
}

func TestAPerfectArchGoesLopsidedWithoutAJump(t *testing.T) {
	beam := rigs.Beam()
	beam.Ends, beam.Flaw = forcelaw.Clamped, 0
	rig := pushed(beam, 1e3)
	s := followed(t, rig)
	if s.Kind(0) != "" || s.Order() == nil || len(s.Branchings) != 1 || s.Branchings[0].Jumps || !s.Branchings[0].Perfect {
		t.Fatalf("it ends in %q, with the branchings %+v", s.Kind(0), s.Branchings)
	}
	// The grip's force there is the peak of the held arch.
	curve := rigs.ArchLaw(beam).Curve()
	if want := curve.PeakY + curve.PeakForce/rig.K12; math.Abs(s.Branchings[0].Delta/want-1) > 1e-6 {
		t.Errorf("it branches at %g, want %g", s.Branchings[0].Delta, want)
	}
}

// Under a stiff grip, the statics of all coordinates must give the force that the law's own equation does.
func TestAStiffGripTracesTheHeldCurve(t *testing.T) {
	r := reference.Seeded(1)
	for range 15 {
		a := rigs.DrawArch(r)
		curve := rigs.ArchLaw(a).Curve()
		rig := pushed(a, 1e3*curve.PeakForce/curve.PeakY)
		turns := []float64{curve.PeakY/2 + curve.PeakForce/rig.K12}
		points, err := SlowDrive(t.Context(), rig, turns...)
		if err != nil {
			t.Fatal(err)
		}
		last := points[len(points)-1]
		if want := rig.Units[0].Law.Derivatives(last.Y[0], 0).Y; math.Abs(last.Force-want) > 1e-7*curve.PeakForce {
			t.Errorf("%+v: the force is %g, want %g", a, last.Force, want)
		}
	}
}

// Whatever the arches, their mirror images and their order along a chain change no fold.
func TestMirroredArchesHaveTheSameFolds(t *testing.T) {
	r := reference.Seeded(2)
	for range 10 {
		var strips, mirrored []forcelaw.Arch
		for range 3 {
			a := rigs.Strip(r.Between(2e-4, 6e-4), r.Between(0.12, 0.16))
			a.TiltRight, a.At, a.Flaw = r.Between(-0.5, 0.9)*a.TiltLeft, r.Between(0.35, 0.65), 0
			b := a
			b.TiltLeft, b.TiltRight, b.At = a.TiltRight, a.TiltLeft, 1-a.At
			strips, mirrored = append(strips, a), append([]forcelaw.Arch{b}, mirrored...)
		}
		k12 := r.LogBetween(0.003, 0.3)
		s, image := followed(t, rigs.Released(k12, strips...)), followed(t, rigs.Released(k12, mirrored...))
		for unit := range strips {
			c, snaps := s.Snap(unit)
			other, _ := image.Snap(len(strips) - 1 - unit)
			if !snaps || math.Abs(c.Delta-other.Delta) > 1e-8*s.Rig.DeltaEnd {
				t.Errorf("unit %d snaps at %g, and its image at %g", unit+1, c.Delta, other.Delta)
			}
		}
	}
}

func TestEqualArchesInSeriesGoOneByOne(t *testing.T) {
	unit := rigs.ArchLaw(rigs.Beam()).RigUnit()
	rig := rigs.Stack(200, unit, unit, unit)
	rig.DeltaEnd = 0.025
	s := followed(t, rig)
	if s.Order().String() != "3>2>1" {
		t.Errorf("the order is %v", s.Order())
	}
	edges, err := BothWays(t.Context(), rig)
	if err != nil || len(edges) < 12 {
		t.Errorf("the graph has %d edges: %v", len(edges), err)
	}
}

func TestRandomRigsOfArchesHaveStatics(t *testing.T) {
	r := reference.Seeded(3)
	for k := range 48 {
		rig, _, _ := rigs.DrawArches(r, k, 1+k%4)
		s, err := FollowRig(t.Context(), rig, nil)
		if err != nil {
			t.Errorf("draw %d: %v", k, err)
			continue
		}
		if s.Order() == nil {
			t.Errorf("draw %d: not all units snap", k)
		}
		for _, c := range s.Changes {
			if c.Fold && !(c.Drop > 0) {
				t.Errorf("draw %d: the jump at %g gives up the energy %g", k, c.Delta, c.Drop)
			}
		}
	}
}
