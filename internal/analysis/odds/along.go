package odds

import (
	"context"
	"maps"
	"slices"
	"sync"

	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Curve is one outcome's share at each point of a sweep.
type Curve struct {
	Outcome Outcome
	Shares  []Share
}

// Along returns the odds over a sweep, with the outcomes in the order in which they first come. A build
// is tried once in each stride of points, and between two such tries only if their outcomes differ.
func Along(ctx context.Context, s setup.Setup, sweep setup.Sweep, stride int, o Options) ([]Curve, error) {
	builds := NewBuilds(s, o.Seed)
	certain := len(builds.Variations) == 0
	if certain {
		o.Samples = 1
	}
	var mutex sync.Mutex
	counts := map[Outcome][]int{}
	err := o.each(ctx, func(build int) {
		outcomes := builds.along(ctx, s, sweep, stride, build)
		mutex.Lock()
		defer mutex.Unlock()
		for i, outcome := range outcomes {
			if counts[outcome] == nil {
				counts[outcome] = make([]int, sweep.N)
			}
			counts[outcome][i]++
		}
	})
	if err != nil {
		return nil, err
	}
	var curves []Curve
	for _, outcome := range byFirstComing(counts) {
		c := Curve{Outcome: outcome}
		for _, count := range counts[outcome] {
			share := Share{outcome, float64(count), float64(count), float64(count)}
			if !certain {
				share = NewShare(outcome, count, o.Samples)
			}
			c.Shares = append(c.Shares, share)
		}
		curves = append(curves, c)
	}
	return curves, nil
}

// along returns one build's outcome at each point of a sweep.
func (b Builds) along(ctx context.Context, s setup.Setup, sweep setup.Sweep, stride, build int) []Outcome {
	outcomes := make([]Outcome, sweep.N)
	var solver *sim.AssemblySolver
	var solved setup.Structure
	try := func(i int) {
		at := b.Of(setup.Grid{sweep}.At(s, i), build)
		if at.Structure != solved {
			solved = at.Structure
			solver, _ = sim.NewRig(ctx, at.Rig())
		}
		outcomes[i] = NoAnswer
		if solver != nil {
			outcomes[i], _ = outcomeBy(ctx, solver, at)
		}
	}
	var fill func(from, to int)
	fill = func(from, to int) {
		middle := (from + to) / 2
		if middle == from {
			return
		}
		outcomes[middle] = outcomes[from]
		if outcomes[from] != outcomes[to] {
			try(middle)
		}
		fill(from, middle)
		fill(middle, to)
	}
	try(0)
	for from := 0; from < sweep.N-1; from += stride {
		to := min(from+stride, sweep.N-1)
		try(to)
		fill(from, to)
	}
	return outcomes
}

// byFirstComing sorts outcomes by their counts at the first point, then at the second, and so on.
func byFirstComing(counts map[Outcome][]int) []Outcome {
	outcomes := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(outcomes, func(a, b Outcome) int { return slices.Compare(counts[b], counts[a]) })
	return outcomes
}
