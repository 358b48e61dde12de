package background

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// BandsPart is the [Bands].
var BandsPart = define(result[Bands]{
	in:         func(s *Snapshot) *Bands { return s.Bands },
	answers:    func(b *Bands, r Request) bool { return b.key.setup == bandsSetup(r.Setup) },
	exists:     Scatters,
	unfinished: always[Bands],
	steps:      steps{stageSweeps: (*job).fillBands},
})

var bandsCache = &store[bandsKey, *progress[[][]float64]]{cache.Megabyte}

const (
	// bandDensity rates to a half decade draw a band's edges, which are smooth, as straight lines.
	bandDensity = 2
	// Of 20·k − 1 builds, the k-th lowest and the k-th highest hold on average 90% of all builds
	// between them, whatever the distribution.
	buildsPerRank = 20
	finestRank    = 4
)

// Bands holds the ranges in which each unit snaps in 90% of the builds, against the rate.
type Bands struct {
	Rates []float64
	// Low and High are by unit and rate. They are +Inf where that many builds fail, or do not snap.
	Low, High [][]float64
	Builds    int

	key bandsKey
}

type bandsKey struct {
	setup setup.Setup // at a rate of 1, which a build may scatter too
	rates Span
}

func bandsSetup(s setup.Setup) setup.Setup {
	s.Rate = 1
	return setup.Setup{Release: s.Release, Criterion: s.Criterion, Scatter: s.Scatter}
}

func (j *job) fillBands(ctx context.Context) error {
	key := bandsKey{bandsSetup(j.request.Setup), j.Window.Rates}
	rates := key.rates.spread(bandDensity)
	builds := odds.NewBuilds(key.setup, odds.DefaultSeed)
	build := func(ctx context.Context, i int) ([][]float64, error) {
		return snapsOfBuild(ctx, builds.Of(key.setup, i), rates), nil
	}
	show := func(cells []Cell[[][]float64]) {
		done := leadingValues(cells)
		rank := (len(done) + 1) / buildsPerRank
		if rank > 0 && (j.Bands == nil || j.Bands.key != key || j.Bands.Builds < rank*buildsPerRank-1) {
			j.Bands = newBands(key, rates, done[:rank*buildsPerRank-1])
			j.show()
		}
	}
	rank := finestRank
	if key.setup.Units() > cheapUnits {
		rank = 1
	}
	const sliceBytes = 24
	cells := stream(bandsCache.of(j.engine), key, rank*buildsPerRank-1, key.setup.Units()*(sliceBytes+8*len(rates)))
	return cells.fillFor(ctx, j, build, show)
}

// snapsOfBuild returns the snap points by unit and rate, and +Inf for those that it does not have.
func snapsOfBuild(ctx context.Context, built setup.Setup, rates []float64) [][]float64 {
	snaps := make([][]float64, built.Units())
	for unit := range snaps {
		snaps[unit] = slices.Repeat([]float64{math.Inf(1)}, len(rates))
	}
	solver, err := statics.Cache{}.Solver(ctx, built.Structure)
	if err != nil {
		return snaps
	}
	solver = solver.By(built.Criterion)
	for i := 0; i < len(rates) && ctx.Err() == nil; i++ {
		release, _ := solver.Release(ctx, built.Damping, built.Rate*rates[i], sim.Options{Unchecked: true})
		for unit, snap := range release.Units { // of which a failure has none
			if event := snap.By(built.Criterion); event.Happened {
				snaps[unit][i] = event.Delta
			}
		}
	}
	return snaps
}

func newBands(key bandsKey, rates []float64, builds [][][]float64) *Bands {
	b := &Bands{Rates: rates, Builds: len(builds), key: key}
	rank := (len(builds) + 1) / buildsPerRank
	snaps := make([]float64, len(builds))
	for unit := range key.setup.Units() {
		var low, high []float64
		for i := range rates {
			for k, build := range builds {
				snaps[k] = build[unit][i]
			}
			slices.Sort(snaps)
			low = append(low, snaps[rank-1])
			high = append(high, snaps[len(snaps)-rank])
		}
		b.Low = append(b.Low, low)
		b.High = append(b.High, high)
	}
	return b
}
