package background

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// OddsPart is the [Odds].
var OddsPart = define(result[Odds]{
	in:         func(s *Snapshot) *Odds { return s.Odds },
	answers:    func(o *Odds, r Request) bool { return o.Setup == oddsKey(r.Setup) },
	exists:     Scatters,
	unfinished: always[Odds],
	steps:      steps{stageGlimpse: (*job).startOdds, stageBuilds: (*job).finishOdds},
})

var oddsCache = &store[batch, *progress[odds.Outcome]]{2 * cache.Megabyte}

// Scatters reports whether a setup's parts differ from build to build.
func Scatters(s setup.Setup) bool { return s.Scatter != setup.Scatter{} && len(s.Variations()) > 0 }

const (
	// The odds are shown for fewestBuilds, and then at each doubling. So what is on the screen depends
	// on the sliders, and not on how far the workers happen to be.
	fewestBuilds = 8
	// firstBuilds come before the curves and maps, and take some tens of milliseconds.
	firstBuilds = 32
	// Above cheapUnits, a build takes several milliseconds, and a quarter as many are made.
	cheapUnits = 8
)

// Odds holds the share of each outcome among the first builds of a setup with scatter. An outcome is
// the state that its drive leaves, or without one the pathway of two units or the order of any others.
type Odds struct {
	Setup    setup.Setup  // less what the outcomes do not depend on
	Shares   []odds.Share // the likeliest first
	Builds   int
	Complete bool
	// Influences ranks what scatters. It is empty until the odds are complete.
	Influences []odds.Influence
}

func oddsKey(s setup.Setup) setup.Setup {
	key := driveKey(s)
	key.Scatter = s.Scatter
	if !s.HasDrive() {
		key.Criterion = s.Criterion
	}
	return key
}

// batch is a run of a setup's builds.
type batch struct {
	setup    setup.Setup
	from, to int
}

func allBuilds(s setup.Setup) int {
	if s.Units() > cheapUnits {
		return odds.DefaultSamples / 4
	}
	return odds.DefaultSamples
}

func (j *job) startOdds(ctx context.Context) error {
	_, err := j.countOdds(ctx, nil, firstBuilds)
	return err
}

func (j *job) finishOdds(ctx context.Context) error {
	first, err := j.countOdds(ctx, nil, firstBuilds)
	if err == nil {
		_, err = j.countOdds(ctx, first, allBuilds(j.request.Setup))
	}
	return err
}

// countOdds adds to the known outcomes those of the builds up to a number, and shows the odds as they sharpen.
func (j *job) countOdds(ctx context.Context, known []odds.Outcome, to int) ([]odds.Outcome, error) {
	s := j.request.Setup
	key := batch{oddsKey(s), len(known), to}
	builds := odds.NewBuilds(s, odds.DefaultSeed)
	build := func(ctx context.Context, i int) (odds.Outcome, error) {
		return outcomeOfBuild(ctx, builds.Of(s, key.from+i))
	}
	var outcomes []odds.Outcome
	show := func(cells []Cell[odds.Outcome]) {
		outcomes = append(slices.Clone(known), leadingValues(cells)...)
		j.showOdds(key.setup, builds, outcomes)
	}
	const nameBytes = 3 // for each unit
	cells := stream(oddsCache.of(j.engine), key, to-key.from, nameBytes*s.Units())
	err := cells.fillFor(ctx, j, build, show)
	return outcomes, err
}

// showOdds publishes the odds, if they are sharper than those on the screen.
func (j *job) showOdds(key setup.Setup, builds odds.Builds, outcomes []odds.Outcome) {
	next := &Odds{Setup: key, Builds: len(outcomes), Complete: len(outcomes) == allBuilds(key)}
	if !next.Complete {
		next.Builds = 1 << bits.Len(uint(len(outcomes))) / 2
	}
	switch old := j.Odds; {
	case next.Builds < fewestBuilds:
		return
	case old == nil:
	case old.Setup == key && next.Builds <= old.Builds:
		return
	case old.Setup != key && next.Builds < firstBuilds: // a few new builds are a worse picture than the old odds
		return
	}
	next.Shares = odds.Shares(outcomes[:next.Builds])
	if next.Complete {
		next.Influences = builds.Influences(outcomes)
	}
	j.Odds = next
	j.show()
}

// outcomeOfBuild is [odds.OutcomeOf], but names the release of two units by its pathway, as the explorer does.
func outcomeOfBuild(ctx context.Context, built setup.Setup) (odds.Outcome, error) {
	if built.HasDrive() || !built.Shows(setup.Plane) {
		return odds.OutcomeOf(ctx, built)
	}
	solver, err := statics.Cache{}.Solver(ctx, built.Structure)
	if err != nil {
		return odds.NoAnswer, err
	}
	release, err := solver.By(built.Criterion).Release(ctx, built.Damping, built.Rate, sim.Options{Unchecked: true})
	if err != nil {
		return odds.NoAnswer, err
	}
	return cmp.Or(odds.Outcome(release.Pathway), odds.Incomplete), nil
}
