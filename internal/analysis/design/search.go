// Package design works backwards: from wishes or measurements to parameters ([Meet], [Fit]), and
// from a state to the pulses that leave it ([Write]). It does no I/O.
//
// All three state their aim as residuals, and one search makes these small. It descends from the
// start, and then from the best of ever wider samples around it. Its answer is the same for any
// number of workers.
package design

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/numeric/effort"
)

// Lengths are in the coordinates of a [problem], where 1 is about a factor of e.
const (
	// longestStep keeps a descent where its linear model may still hold.
	longestStep = 1.5
	// shortestStep is below what the solvers' accuracy can resolve.
	shortestStep = 1e-7
	// apart is the least distance between two starts of a round, which would else descend alike.
	apart = 0.3
	// descentsPerRound trades depth for width: further samples beat the fourth best of a round.
	descentsPerRound = 3
)

// reading is what one part of a problem gives at a point.
type reading struct {
	residuals []float64 // as many at every point
	met       bool      // they are small enough
	err       error     // there is no answer here
}

// joined returns the readings of all parts as one. After an error it has no residuals.
func joined(parts []reading) reading {
	whole := reading{met: true}
	for _, r := range parts {
		if r.err != nil {
			return reading{err: r.err}
		}
		whole.residuals = append(whole.residuals, r.residuals...)
		whole.met = whole.met && r.met
	}
	return whole
}

// problem is a sum of squares to minimise in a box.
type problem struct {
	box   []r1.Interval
	start []float64
	// parts can be measured side by side.
	parts   int
	measure func(ctx context.Context, x []float64, part int) reading

	probe    float64 // the step of finite differences, well above the residuals' noise
	steps    int     // the most in one descent
	stall    float64 // a descent ends with a step that lowers the cost by less than this share
	samples  int     // in each round
	radius   float64 // of the first round's samples; it doubles with each round
	seed     uint64  // of the samples
	improved func(x []float64)
}

// within returns the problem with no coordinate further from the start than a radius.
func (p problem) within(radius float64) problem {
	p.box = slices.Clone(p.box)
	p.radius = radius
	for i, side := range p.box {
		p.box[i] = r1.Interval{Min: max(side.Min, p.start[i]-radius), Max: min(side.Max, p.start[i]+radius)}
	}
	return p
}

// point is a place in the box with all its readings.
type point struct {
	x        []float64
	cost     float64 // +Inf if there is no answer
	partsMet int
	reading
}

// better reports whether p is to be preferred to q.
func (p point) better(q point) bool {
	if p.met != q.met {
		return p.met
	}
	return p.cost < q.cost
}

// searcher gives one local minimum of a problem after another.
type searcher struct {
	problem
	runner *runner
	best   point
	rounds int
	starts []point // not yet descended from
}

func newSearcher(r *runner, p problem) *searcher {
	s := &searcher{problem: p, runner: r}
	s.starts = s.evaluate(s.clamp(p.start))
	return s
}

// begin starts a search, and raises the runner's limits if the problem is so costly that they would not let
// it descend even once.
func (r *runner) begin(p problem) (s *searcher) {
	const steps, dearer = 12, 8 // of a usual descent; how much more a part may cost elsewhere
	before := r.spent
	r.unlimited(func() { s = newSearcher(r, p) })
	if cost := r.spent - before; s.best.err == nil {
		r.limit = max(r.limit, dearer*cost/effort.Work(p.parts))
		r.budget = max(r.budget, r.spent+steps*effort.Work(len(p.box)+1)*cost)
	}
	return s
}

// descendFrom is descend from a place that has not been measured.
func (s *searcher) descendFrom(x []float64) point { return s.descend(s.evaluate(x)[0]) }

// next returns another local minimum, or a point that is met. The first lies downhill of the start.
func (s *searcher) next() point {
	if len(s.starts) == 0 {
		s.sample()
	}
	from := s.starts[0]
	s.starts = s.starts[1:]
	return s.descend(from)
}

// sample chooses the next starts from a Latin hypercube. Of those that are met, the nearest comes first.
func (s *searcher) sample() {
	radius := math.Ldexp(s.radius, min(s.rounds, 10))
	centre := s.clamp(s.start)
	s.rounds++
	random := rand.New(rand.NewPCG(uint64(s.rounds), s.seed))
	xs := make([][]float64, s.samples)
	for i, side := range s.box {
		from, to := max(side.Min, centre[i]-radius), min(side.Max, centre[i]+radius)
		for row, cell := range random.Perm(len(xs)) {
			xs[row] = append(xs[row], from+(to-from)*(float64(cell)+random.Float64())/float64(len(xs)))
		}
	}
	var points []point
	const between = 16 // samples between looks at the budget
	for batch := range slices.Chunk(xs, between) {
		points = append(points, s.evaluate(batch...)...)
		if s.runner.done() {
			break
		}
	}
	rank := func(p point) float64 {
		if p.met {
			return -1 / (1 + s.distance(p.x))
		}
		return p.cost
	}
	slices.SortStableFunc(points, func(p, q point) int { return cmp.Compare(rank(p), rank(q)) })
	for _, p := range points {
		crowded := slices.ContainsFunc(s.starts, func(q point) bool { return floats.Distance(p.x, q.x, 2) < apart })
		if !crowded && len(s.starts) < descentsPerRound {
			s.starts = append(s.starts, p)
		}
	}
}

// distance returns how far x is from the start.
func (s *searcher) distance(x []float64) float64 { return floats.Distance(x, s.start, 2) }

func (s *searcher) clamp(x []float64) []float64 {
	inside := make([]float64, len(x))
	for i, side := range s.box {
		inside[i] = min(max(x[i], side.Min), side.Max)
	}
	return inside
}

// evaluate measures all parts at all places, side by side.
func (s *searcher) evaluate(xs ...[]float64) []point {
	readings := s.runner.read(len(xs), s.parts, func(ctx context.Context, place, part int) reading {
		return s.measure(ctx, xs[place], part)
	})
	points := make([]point, len(xs))
	for i, x := range xs {
		p := point{x: x, reading: joined(readings[i])}
		p.cost = floats.Dot(p.residuals, p.residuals)
		if p.err != nil || math.IsNaN(p.cost) {
			p.cost = math.Inf(1)
		}
		for _, r := range readings[i] {
			if r.met && p.err == nil {
				p.partsMet++
			}
		}
		if s.best.x == nil || p.better(s.best) {
			s.best = p
			if s.improved != nil {
				s.improved(x)
			}
		}
		points[i] = p
	}
	return points
}
