package odds

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func scattered(s setup.Setup, entries ...string) setup.Setup {
	for _, text := range entries {
		s.Scatter = s.Scatter.With(must(s.ParseScatter(text)))
	}
	return s
}

func shareOf(shares []Share, o Outcome) Share {
	if i := slices.IndexFunc(shares, func(s Share) bool { return s.Outcome == o }); i >= 0 {
		return shares[i]
	}
	return Share{}
}

// A load folds the force strength·(y³ − y) at strength·2/√27, so the folds of two uncoupled units are
// normal, and unit 1 is first with the chance Φ(0.03/(0.02·√(1 + 1.03²))) = 0.852.
func TestUncoupledUnitsFollowTheNormalDistributionOfTheirFolds(t *testing.T) {
	t.Parallel()
	s := setupfile.Resolve(setup.Layer{}, must(setupfile.Parse(`
		k12 = 0
		damping = 3
		rate = 1e-5
		delta0 = 0
		delta_end = 0.5
		[scatter]
		strength = "2%"
		mass = "5%"
		[law.cubic]
		force = "strength*(y^3 - y)"
		range = [-1.5, 1.5]
		start = -1
		strength = 1
		[[unit]]
		law = "cubic"
		load = 1
		[[unit]]
		law = "cubic"
		load = 1
		strength = 1.03`)))
	o := Options{Samples: 500, Seed: DefaultSeed}
	got := must(Count(t.Context(), s, o))
	truth := distuv.UnitNormal.CDF(0.03 / (0.02 * math.Hypot(1, 1.03)))
	first := shareOf(got.Shares, "1>2")
	if truth < first.Low || truth > first.High || first != got.Shares[0] {
		t.Errorf("%+v, and the truth is %g", got.Shares, truth)
	}
	builds, weaker := NewBuilds(s, o.Seed), 0
	for i := range o.Samples {
		built := builds.Of(s, i)
		if s.ShapeOf(0)[0].Get(built) < s.ShapeOf(1)[0].Get(built) {
			weaker++
		}
	}
	if math.Abs(first.Value*float64(o.Samples)-float64(weaker)) > 1 {
		t.Errorf("unit 1 is the weaker in %d builds, and first in a share of %g", weaker, first.Value)
	}
	for i, influence := range got.Influences {
		if isStrength := influence.Parameter.Name[0] == 's'; isStrength != (i < 2) || influence.Clear != isStrength {
			t.Errorf("%s has the rank %d: %+v", influence.Parameter.Name, i, influence)
		}
	}
}

// The coverage is summed over the binomial distribution, so it is exact.
func TestIntervalsCoverTheTruth95TimesIn100(t *testing.T) {
	for _, n := range []int{20, 1000} {
		for _, truth := range []float64{0.001, 0.02, 0.16, 0.5, 0.93} {
			coverage := 0.0
			for k := range n + 1 {
				if s := NewShare("", k, n); s.Low <= truth && truth <= s.High {
					coverage += distuv.Binomial{N: float64(n), P: truth}.Prob(float64(k))
				}
			}
			if coverage < 0.95 || float64(n)*truth > 100 && coverage > 0.96 {
				t.Errorf("of %d builds, %g is covered with the chance %g", n, truth, coverage)
			}
		}
	}
}

func TestDrawsAreIndependentStandardNormals(t *testing.T) {
	const n, limit = 10_000, 0.04 // four standard errors
	s := scattered(setup.Default(setup.Paper), "2%")
	draws := func(seed uint64, variation, from int) (z []float64) {
		b := NewBuilds(s, seed)
		for i := range n {
			z = append(z, b.Normal(from+i, variation))
		}
		return z
	}
	z := draws(1, 0, 0)
	if mean, deviation := stat.MeanStdDev(z, nil); math.Abs(mean) > limit || math.Abs(deviation-1) > limit {
		t.Errorf("the mean is %g, and the deviation %g", mean, deviation)
	}
	for what, other := range map[string][]float64{"seed": draws(2, 0, 0), "part": draws(1, 1, 0), "build": draws(1, 0, 1)} {
		if r := stat.Correlation(z, other, nil); math.Abs(r) > limit {
			t.Errorf("the next %s has the correlation %g", what, r)
		}
	}
}

func TestAPartKeepsItsErrorWhateverElseScatters(t *testing.T) {
	few := scattered(setup.Default(setup.ThreeUnits), "k2t=1%")
	many := scattered(few, "5%", "k2t=2%", "mass=3%")
	off := func(s setup.Setup) float64 { return setup.K2t.Get(NewBuilds(s, 4).Of(s, 7)) - setup.K2t.Get(s) }
	if off(few) == 0 || math.Abs(off(many)/off(few)-2) > 1e-9 {
		t.Errorf("k2t is off by %g at 1%%, and by %g at 2%%", off(few), off(many))
	}
}

func TestNoScatterGivesThePlainAnswer(t *testing.T) {
	for preset, want := range map[setup.Preset]Outcome{setup.ThreeUnits: "1>2>3", setup.MemoryPreset: "ud"} {
		got := must(Count(t.Context(), scattered(setup.Default(preset), "0%"), Options{Samples: 100}))
		if !reflect.DeepEqual(got, Odds{Builds: 100, Shares: []Share{{want, 1, 1, 1}}}) {
			t.Errorf("%s: %+v", preset, got)
		}
	}
}

func TestFailedBuildsCountAndWorkersDoNot(t *testing.T) {
	t.Parallel()
	s := scattered(setup.Default(setup.Paper), "30%")
	one := must(Count(t.Context(), s, Options{Samples: 200, Workers: 1}))
	sum := 0.0
	for _, share := range one.Shares {
		sum += share.Value
	}
	if math.Abs(sum-1) > 1e-12 || shareOf(one.Shares, NoAnswer).Value == 0 || one.Failure == nil {
		t.Errorf("%+v", one)
	}
	if many := must(Count(t.Context(), s, Options{Samples: 200, Workers: 5})); !reflect.DeepEqual(one, many) {
		t.Errorf("%+v, and %+v", one, many)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Count(ctx, s, Options{Samples: MaxSamples, Progress: func(float64) { cancel() }}); !errors.Is(err,
		context.Canceled) {
		t.Error(err)
	}
}

func TestAPartThatMustBeJustRightHasInfluence(t *testing.T) {
	b := NewBuilds(scattered(setup.Default(setup.Paper), "2%"), 3)
	outcomes := make([]Outcome, 500)
	for i := range outcomes {
		outcomes[i] = "1>2"
		if math.Abs(b.Normal(i, 4)) > 1.5 {
			outcomes[i] = "2>1"
		}
	}
	if got := b.Influences(outcomes); got[0].Parameter != b.Variations[4].Parameter || !got[0].Clear || got[1].Clear {
		t.Errorf("%+v", got)
	}
}

func TestCurvesAgreeWithCountsAtEachPoint(t *testing.T) {
	t.Parallel()
	s, o := scattered(setup.Default(setup.ThreeUnits), "2%"), Options{Samples: 20}
	sweep := must(s.ParseSweep("rate=1e-5:1e-3:11:log"))
	curves := must(Along(t.Context(), s, sweep, 4, o))
	for i := range sweep.N {
		counted := must(Count(t.Context(), setup.Grid{sweep}.At(s, i), o))
		for _, c := range curves {
			if want := shareOf(counted.Shares, c.Outcome); c.Shares[i].Value != want.Value {
				t.Errorf("at point %d: %+v, want %+v", i, c.Shares[i], want)
			}
		}
	}
	if len(curves) < 3 || curves[0].Outcome != "1>2>3" {
		t.Errorf("%+v", curves)
	}
}

func BenchmarkThreeUnits(b *testing.B) {
	s := scattered(setup.Default(setup.ThreeUnits), "2%")
	for b.Loop() {
		must(Count(b.Context(), s, Options{Samples: DefaultSamples}))
	}
}
