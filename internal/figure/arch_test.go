package figure

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/sim"
)

func presetAt(preset setup.Preset, rate float64) background.Request {
	s := setup.Default(preset)
	s.Rate = rate
	return background.Request{Setup: s, Playhead: background.Opening}
}

// drawnAsymmetry measures a unit's outline as the field asymmetry is defined, and returns its middle's height too.
func drawnAsymmetry(t *testing.T, s *Scene, playhead background.Playhead) (half, middle float64) {
	t.Helper()
	s.Now.Playhead = playhead
	outline := series(t, s.Plots(Rig)[0], "unit 1 springs", archPieces)
	return math.Abs(outline[archPieces/4].Y-outline[3*archPieces/4].Y) / 2, outline[archPieces/2].Y - outline[0].Y
}

// The asymmetries are those of testdata/arches.jsonl.
func TestAnArchIsDrawnAndToldAsItSnaps(t *testing.T) {
	for _, c := range []struct {
		rate, asymmetry float64
		way, sentence   string
	}{{1e-3, 0.22, "lopsided", "in an S"}, {1e-2, 0.003, "symmetric", "straight through"}} {
		s := solve(t, presetAt(setup.ArchPreset, c.rate), Rig, Plane)
		_, start := drawnAsymmetry(t, s, 0)
		half, middle := drawnAsymmetry(t, s, s.Run.Reaching(s.Run.Result.Units[0].Zero.Delta))
		near(t, "the drawn height at the snap", middle/start, 0, 0.01)
		near(t, "the drawn asymmetry", half/start, c.asymmetry, 0.01)

		s.Now.Playhead = 0
		p := s.Plots(Rig)[0]
		outline := plotted(p, "unit 1 springs")
		contains(t, p.Title, "heights ×3")
		near(t, "the stretch", start/(outline[archPieces].X-outline[0].X)/(s.middle(0)/0.108), 3, 1e-9)

		plane := s.Plots(Plane)[0]
		near(t, "the snap in the plane", series(t, plane, "snap unit 1", 1)[0].X, c.asymmetry, 0.01)
		contains(t, words(plane), c.way)
		contains(t, s.Why(), c.sentence)
	}
}

// At the usual speed a playback takes ten seconds, and the S of an arch lasts about a hundredth of its release.
func TestAnSLastsASecondOnScreen(t *testing.T) {
	const looks = 200
	s := solve(t, presetAt(setup.ArchPreset, 1e-3), Rig)
	_, start := drawnAsymmetry(t, s, 0)
	seen := 0
	for i := range looks {
		half, middle := drawnAsymmetry(t, s, background.Playhead(i)/looks)
		if middle < -start/2 {
			break
		}
		if half > sim.Lopsided*start {
			seen++
		}
	}
	if seen < looks/10 {
		t.Errorf("the first S is on screen for %d of %d moments", seen, looks)
	}
}

// Both tilted, a perfect strip has its pitchfork at tilt·√(L/squeeze) = 2 (Wang et al. 2024).
func TestTheLopsidedBranchLeavesTheSymmetricOne(t *testing.T) {
	const pitchfork = 0.004 - 0.108*0.2618*0.2618/4
	perfect := presetAt(setup.ArchPreset, 1e-3)
	perfect.Setup.Structure = perfect.Setup.WithOtherFlaw()
	for _, r := range []background.Request{presetAt(setup.ArchPreset, 1e-3), perfect} {
		p := plot(t, r, Sway)
		for _, at := range slices.Concat(series(t, p, "no flaw", 10), series(t, p, "no flaw, unstable", 10)) {
			near(t, "the perfect arch's lopsidedness", at.Y, 0, 1e-6)
		}
		lopsided := series(t, p, "flawed, unstable", 10)
		near(t, "where the branch leaves", lopsided[0].X, pitchfork, 1e-5)
		if last := lopsided[len(lopsided)-1]; last.Y < 0.3 || last.X > pitchfork/2 {
			t.Errorf("the lopsided branch ends at %v", last)
		}
	}
}

func TestNoDelayLawIsDrawnBesideAPitchfork(t *testing.T) {
	lawPoints := func(preset setup.Preset) (int, string) {
		r := presetAt(preset, 1e-2)
		r.Needs = background.LawsPart | background.RunPart
		s := solve(t, r)
		p := s.Plots(Delay)[0]
		return len(plotted(p, "matched unit 1")) + len(plotted(p, "matched unit 1 "+pastRange)), s.LawErrors()
	}
	if n, _ := lawPoints(setup.Strips); n == 0 {
		t.Error("the plain fold of a strip has no law")
	}
	n, sentence := lawPoints(setup.ArchPreset)
	if n > 0 {
		t.Errorf("the law has %d points", n)
	}
	contains(t, sentence, "pitchfork")
}

// Without damping, all that the walls put in stays in the arch, in whatever modes.
func TestTheEnergyOfAnArchCountsItsWholeShape(t *testing.T) {
	r := presetAt(setup.ArchPreset, 1e-2)
	r.Setup.Damping = 0
	s := solve(t, r, Descent)
	path := series(t, s.Plots(Descent)[0], "path", 50)
	last := path[len(path)-1]
	work := s.Run.At(s.Run.Reaching(last.X)).Work
	near(t, "the energy gained over the work", (last.Y-path[0].Y)/work, 1, 0.02)
}

func TestAStaleRunOfOtherUnitsIsDrawnWithoutItsShapes(t *testing.T) {
	s := solve(t, presetAt(setup.Strips, 1e-2), Rig)
	s.Run = solve(t, presetAt(setup.Paper, 1e-2), Rig).Run
	stale := func(line chart.Series) bool { return line.Stale && line.Name == "unit 1 springs" }
	if !slices.ContainsFunc(s.Plots(Rig)[0].Series, stale) {
		t.Error("there is no dimmed outline")
	}
}

func TestAPredictionIsDrawnOverItsRecord(t *testing.T) {
	beam, _ := setup.Default(setup.Beam).LawOf(0)
	beam.Range = [2]float64{0, 7e-3}
	path := filepath.Join(t.TempDir(), "test.csv")
	record := "y (mm),force (N)\n"
	for i := range 60 {
		y := float64(i) / 9
		record += fmt.Sprintf("%g,%g\n", y, y*(y-4)*(y-6)/40)
	}
	must(t, os.WriteFile(path, []byte(record), 0o644))
	measured, _, err := setupfile.LawsOfFiles([]string{path}, setupfile.CurveOptions{})
	must(t, err)
	f := CurveFigure([]ShownLaw{{Law: measured[0], SI: true}, {Law: beam, SI: true}})
	if len(f.Columns) != 1 || len(f.Columns[0]) != 1 {
		t.Fatalf("there are %d columns", len(f.Columns))
	}
	p := f.Columns[0][0]
	series(t, p, "test measured", 8)
	near(t, "the predicted peak", series(t, p, "beam peak", 1)[0].Y, 0.4438, 1e-3)
	contains(t, words(p), "0.444 N predicted")
	if p.Y.Max > 3*0.4438 {
		t.Errorf("the stretching past the valley takes the axis to %g N", p.Y.Max)
	}
}

// The beam's delay is mostly too long for a law, but one term still rules at each end of the dampings.
func TestTheBeamsMapGoesFromInertiaToDamping(t *testing.T) {
	f := solve(t, presetAt(setup.Beam, 1e-2), Map).Plots(Map)[0].Field
	if got, want := slices.Compact(middleRow(f)), []uint8{1, 2, 3}; !slices.Equal(got, want) {
		t.Errorf("the classes along the damping are %v, want %v", got, want)
	}
}

func middleRow(f *chart.Field) (cells []uint8) {
	for column := range f.Columns {
		cells = append(cells, f.Cells[column*f.Rows+f.Rows/2])
	}
	return cells
}
