package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/setup"
)

// Distances from the best fit, in standard errors: the root of the rise in χ².
const (
	// probeErrors is how far out the slopes' errors are put to the test.
	probeErrors = 3.0
	// plausibleErrors is the distance within which a fit may be the true one. It allows for a rough
	// sum of squares, whose best point is the luckiest of many.
	plausibleErrors = 4.0
	// slack is the share by which a distance may differ from the slopes' before that counts.
	slack = 0.1
)

// widen enlarges the errors where the slopes at s promise more than the sum of squares keeps. A fit that
// is z errors from the best by its χ² must be within z errors in each parameter, and within two if z < 2.
func (f *fitter) widen(s setup.Setup, estimates []Estimate, r response, rivals []point) {
	f.runner.budget = f.runner.spent + f.profileBudget
	p := profiler{searcher: searcher{problem: f.problemOf(), runner: f.runner}, space: f.space}
	p.improved = nil
	p.centre = p.evaluate(f.coordinates(s))[0]
	if p.centre.err != nil {
		return
	}
	noises := make([]float64, len(estimates)) // that would give each error
	for i, e := range estimates {
		noises[i] = e.Error / r.unitError(i)
		if e.Error < math.Inf(1) {
			rivals = append(rivals, p.profile(s, i, e.Error, noises[i], r)...)
		}
	}
	for i, e := range estimates {
		for _, q := range rivals {
			z := p.errorsTo(q, noises[i])
			needed := math.Abs(f.free[i].value(q.x[i])-e.Value) / max(z, 2)
			if z < plausibleErrors && needed > (1+slack)*e.Error {
				estimates[i].Error = max(estimates[i].Error, needed)
			}
		}
	}
}

// profiler finds the best fits with one parameter held away from its best value.
type profiler struct {
	searcher
	space  space
	centre point
}

// errorsTo returns the distance of a fit from the best, by its χ².
func (p *profiler) errorsTo(q point, noise float64) float64 {
	return math.Sqrt(max(q.cost-p.centre.cost, 0)) / noise
}

// profile returns fits on both sides of parameter i, out to where they are clearly worse, and the one
// with its value at the start.
func (p *profiler) profile(s setup.Setup, i int, standardError, noise float64, r response) (fits []point) {
	const doublings = 4 // they reach far enough to show a plateau
	for _, step := range []float64{-probeErrors * standardError, probeErrors * standardError} {
		moved := s
		for j, free := range p.space.free {
			free.Parameter.Set(&moved, free.clamp(free.Parameter.Get(s)+step*r.follows(j, i)))
		}
		x := p.space.coordinates(moved)
		for range doublings {
			q := p.evaluate(x)[0]
			if p.errorsTo(q, noise) > (1+slack)*probeErrors {
				q = p.holding(i, q)
			}
			fits = append(fits, q)
			if p.errorsTo(q, noise) > (1-slack)*probeErrors || x[i] <= p.box[i].Min || x[i] >= p.box[i].Max {
				break
			}
			x = slices.Clone(q.x)
			for j := range x {
				x[j] += x[j] - p.centre.x[j]
			}
			x = p.clamp(x)
		}
	}
	x := slices.Clone(p.centre.x)
	x[i] = p.start[i]
	if x[i] != p.centre.x[i] {
		fits = append(fits, p.evaluate(x)...)
	}
	return fits
}

// holding descends from a point without moving coordinate i.
func (p *profiler) holding(i int, from point) point {
	held := p.searcher
	held.box = slices.Clone(p.box)
	held.box[i] = r1.Interval{Min: from.x[i], Max: from.x[i]}
	return held.descend(from)
}
