package background

import (
	"math"
	"slices"
	"testing"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
)

func scattered(preset setup.Preset, share float64, needs Part) Request {
	r := Request{Setup: setup.Default(preset), Needs: needs}
	r.Setup.Scatter.Parts = share
	return r
}

// shown returns each version of the odds that a job publishes for a request.
func shown(t *testing.T, j *job, r Request) (versions []*Odds) {
	t.Helper()
	j.request = r
	j.publish = func(s Snapshot) {
		if s.Stale(r)&OddsPart == 0 && !slices.Contains(versions, s.Odds) {
			versions = append(versions, s.Odds)
		}
	}
	if err := j.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return versions
}

func TestOddsSharpenToThoseOfTheCommand(t *testing.T) {
	r := scattered(setup.ThreeUnits, 0.02, OddsPart)
	j := &job{engine: NewEngine()}
	versions := shown(t, j, r)
	if len(versions) < 2 || versions[0].Builds > firstBuilds || !versions[len(versions)-1].Complete {
		t.Fatalf("the odds come as %+v", versions)
	}
	for k, v := range []*Odds{versions[0], versions[len(versions)-1]} {
		want, err := odds.Count(t.Context(), r.Setup, odds.Options{Samples: v.Builds, Seed: odds.DefaultSeed})
		if err != nil || !slices.Equal(v.Shares, want.Shares) || k == 1 && !slices.Equal(v.Influences, want.Influences) {
			t.Errorf("of %d builds: %+v, want %+v (%v)", v.Builds, v, want, err)
		}
	}
	if again := shown(t, j, r); len(again) != 1 || !again[0].Complete {
		t.Errorf("the same request starts again: %+v", again)
	}
}

// Fresh builds would differ in about half of their outcomes.
func TestOddsKeepTheirBuildsWhileASliderMoves(t *testing.T) {
	r := scattered(setup.Paper, 0.05, OddsPart)
	j := &job{engine: NewEngine(), publish: func(Snapshot) {}}
	var first []odds.Outcome
	for _, r.Setup.Rate = range []float64{1e-3, 1.0001e-3} {
		j.request = r
		outcomes, err := j.countOdds(t.Context(), nil, 2*firstBuilds)
		if err != nil || !slices.Contains(outcomes, "AD") || !slices.Contains(outcomes, "ABD") {
			t.Fatal(outcomes, err)
		}
		if first != nil && !slices.Equal(first, outcomes) {
			t.Errorf("the builds give %v, and then %v", first, outcomes)
		}
		first = outcomes
	}
}

func TestScatterMakesOnlyItsOwnPartsStale(t *testing.T) {
	r := scattered(setup.MemoryPreset, 0, RunPart|DrivePart|CurvePart)
	got, err := NewEngine().Solve(t.Context(), r)
	r.Setup.Scatter.Parts = 0.02
	if stale := got.Stale(r) & (r.Needs | StaticsPart); err != nil || stale != 0 {
		t.Errorf("the parts %b are stale (%v)", stale, err)
	}
}

// Under a load, strength·(y³ − y) folds at strength·2/√27, so 90% of slow snaps lie within ±1.645 of its scatter.
func TestBandsHoldNineBuildsInTen(t *testing.T) {
	file, err := setupfile.Parse(`
		damping = 2
		rate = 1e-6
		delta0 = 0
		delta_end = 0.6
		scatter = "5%"
		law.cubic = {force = "strength*(y^3 - y)", range = [-1.5, 1.5], start = -1, strength = 1}
		unit = [{law = "cubic", load = 1}]`)
	if err != nil {
		t.Fatal(err)
	}
	got, err := NewEngine().Solve(t.Context(), Request{Setup: setupfile.Resolve(setup.Layer{}, file), Needs: BandsPart})
	if err != nil {
		t.Fatal(err)
	}
	const slack = 0.6 // 2.5 standard errors of that quantile of 79 builds
	fold := 2 / math.Sqrt(27)
	for want, edge := range map[float64]float64{-1.645: got.Bands.Low[0][0], 1.645: got.Bands.High[0][0]} {
		if z := (edge/fold - 1) / 0.05; math.Abs(z-want) > slack {
			t.Errorf("an edge lies %.2f deviations from the fold, want %g", z, want)
		}
	}
}

// BenchmarkFirstOdds times a slider's move until the first new bars.
func BenchmarkFirstOdds(b *testing.B) {
	for _, preset := range []setup.Preset{setup.Paper, setup.ThreeUnits, setup.Stack, setup.Domino} {
		b.Run(string(preset), func(b *testing.B) {
			r := scattered(preset, 0.02, RunPart|CurvePart|OddsPart|BandsPart)
			session := NewEngine().Start(b.Context())
			for b.Loop() {
				r.Setup.K12 *= 1.001
				session.Submit(r)
				for snapshot := range session.Updates() {
					if snapshot.Stale(r)&OddsPart == 0 {
						break
					}
				}
			}
		})
	}
}
