package sim

import (
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func TestChaoticSnapIsMarked(t *testing.T) {
	r := truss.Paper()
	r.Damping, r.K12, r.Delta0 = 0, 0.02, 0.8
	for rate, chaotic := range map[float64]bool{1e-3: false, 1e-6: true} {
		r.Rate = rate
		if spread := mustRelease(t, r).Spread; (spread >= 1e-6) != chaotic || !chaotic && spread != 0 {
			t.Errorf("rate %g: spread %g", rate, spread)
		}
	}
}

func TestWholeRangeIsAccurateOrMarked(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	releases := []truss.Release{
		// Identical units that creep to a minimum just below zero.
		{Structure: truss.Structure{K12: 0.105, K2s: 1, K1t: 0.00437, K2t: 0.00437, Alpha1: -5.88e-5, Alpha2: -5.88e-5,
			Delta0: 0.645}, Damping: 532, Rate: 2e-7},
		// Weak shaking, which still magnifies the first run's error to 5e-5.
		{Structure: truss.Structure{K12: 0.005241242459200893, K2s: 1.7088430641584254, K1t: 0.09030674420685175,
			K2t: 0.14533247274459796, Alpha1: -0.0028072769469471848, Alpha2: -0.147295453400859, Delta0: 0.5691255247684904},
			Damping: 7.588414349798743e-05, Rate: 0.0001315892044713387},
	}
	for random := reference.Seeded(41); len(releases) < 500; {
		r := truss.Release{
			Structure: random.AnyStructure(), Damping: random.LogBetween(1e-3, 1000), Rate: random.LogBetween(1e-9, 1),
		}
		if random.IntN(10) == 0 {
			r.Damping = 0
		}
		swings := math.Sqrt(max(1, r.K2s)) * min(0.5/r.Rate, 30/r.Damping)
		if _, err := New(r.Structure); err == nil && swings < 2000 {
			releases = append(releases, r)
		}
	}
	marked := 0
	for _, r := range releases {
		got := mustRelease(t, r)
		if got.Spread > 0 {
			marked++
		} else if off := apart(got.Units[:], tight(t, r.Assembly(), r.Damping, r.Rate).Units); off > 1e-6 {
			t.Errorf("%+v: off by %g", r, off)
		}
	}
	if marked > len(releases)/100 {
		t.Errorf("%d of %d are marked", marked, len(releases))
	}
}

func TestLandingIsAtATwentiethOfThePeakSpeed(t *testing.T) {
	for _, r := range []truss.Release{truss.Paper(), truss.Overdamped()} {
		var samples []Sample
		result, err := mustNew(t, r.Structure).Trace(t.Context(), r.Damping, r.Rate, func(s Sample) {
			samples = append(samples, s)
		})
		if err != nil {
			t.Fatal(err)
		}
		for unit, snap := range result.Units {
			peak := 0.0
			for _, s := range samples {
				if s.Delta > snap.Zero.Delta && s.Delta < snap.Landing.Delta {
					peak = min(peak, s.V[unit])
				}
			}
			m, err := mustAssemble(t, r.Assembly()).Start(r.Damping, r.Rate, Options{})
			if err == nil {
				err = m.Move(t.Context(), truss.Leg{To: snap.Landing.Delta, RateFactor: 1})
			}
			if err != nil {
				t.Fatal(err)
			}
			if share := m.Now().V[unit] / peak; !(math.Abs(share-0.05) < 0.002) {
				t.Errorf("Υ = %g: unit %d lands at %.3f of its peak speed", r.Damping, unit+1, share)
			}
		}
	}
}

// Under heavy damping a minimum is far more sensitive to errors than anything before it.
func TestToleranceTightensWhileAUnitFalls(t *testing.T) {
	r := truss.Overdamped()
	m, err := mustAssemble(t, r.Assembly()).newMotion(r.Damping, r.Rate, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var used [2]float64 // the tolerance of the last step before the crossing, and of the one that holds the minimum
	m.afterStep = func() {
		if w := m.watchers[0]; !w.Zero.Happened {
			used[0] = m.stepper.Accuracy.Local
		} else if w.Min.Happened && used[1] == 0 {
			used[1] = m.stepper.Accuracy.Local
		}
	}
	if err := m.release(t.Context()); err != nil || used[1] == 0 || used[1] > used[0]/2 {
		t.Errorf("tolerances %v: %v", used, err)
	}
}

// The rounding of a series grows with its length, and must not stall the iteration at the tightest tolerance.
func TestTheCheckOfALongStackCostsAFewReleases(t *testing.T) {
	solver := longStack(t, 150)
	steps := func(gain float64) int {
		m, err := solver.newMotion(1, 1e-3, Options{})
		if err != nil {
			t.Fatal(err)
		}
		m.tolerance.gain = gain
		m.head(solver.mechanism.DeltaEnd, m.rate)
		if err := m.advance(t.Context(), func() bool { return m.snapped >= 4 }); err != nil {
			t.Fatal(err)
		}
		return m.steps
	}
	if usual, tightest := steps(1), steps(checkGain*checkGain); tightest > 3*usual {
		t.Errorf("the tightest tolerance takes %d steps, and the usual one %d", tightest, usual)
	}
}

func TestAScrambledLongStackIsNotRepeatedTighter(t *testing.T) {
	for units, wantRepeats := range map[int]int{manyUnits: 3, manyUnits + 1: 1} {
		solver, repeats := longStack(t, units), 0
		released := func(shift float64) *Motion {
			m := &Motion{solver: solver, damping: 0.1, rate: 1e-3, watchers: make([]watcher, units)}
			for i := range m.watchers {
				m.watchers[i].Zero = Event{Happened: true, Delta: float64(i) + shift}
			}
			return m
		}
		_, spread, err := released(0).check(func(float64) (*Motion, error) {
			repeats++
			return released(float64(repeats)), nil
		})
		if err != nil || repeats != wantRepeats || spread < 1 {
			t.Errorf("%d units: %d repeats give a spread of %g: %v", units, repeats, spread, err)
		}
	}
}
