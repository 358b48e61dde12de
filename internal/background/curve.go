package background

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// CurvePart is the [Curve].
var CurvePart = define(result[Curve]{
	in:         func(s *Snapshot) *Curve { return s.Curve },
	answers:    func(c *Curve, r Request) bool { return c.answers(r.Setup) },
	unfinished: always[Curve],
	steps:      steps{stageCurve: (*job).fillCurve},
})

var curveCache = &store[curveKey, *progress[sim.Observation]]{cache.Megabyte}

const curveDensity = 6 // releases per half decade of rate

type curveKey struct {
	structure setup.Structure
	damping   float64
	rates     Span
	sought    truss.Criterion
}

// CurvePoint is one release of a curve.
type CurvePoint struct {
	Rate   float64
	Result sim.Observation
	Err    error // why the result is empty
}

// Crossing is the outcome of a search for the simulated critical rate of two units.
type Crossing struct {
	Rate float64 // 0 if the search failed, or the order never reverses
	Err  error

	criterion truss.Criterion // empty until the search has ended
}

// Curve is a family of releases over the window's rates.
type Curve struct {
	Points   []CurvePoint // those done so far, by rising rate
	Complete bool
	Statics  *statics.Statics

	key      curveKey
	crossing Crossing
}

// answers reports whether the curve is that of a setup, over whatever rates.
func (c *Curve) answers(s setup.Setup) bool {
	return c.key == curveKey{s.Structure, s.Damping, c.key.rates, s.Sought()}
}

// Crossing returns what the search for the critical rate found, if it has ended.
func (c *Curve) Crossing(criterion truss.Criterion) (Crossing, bool) {
	if c.crossing.criterion != criterion {
		return Crossing{}, false
	}
	return c.crossing, true
}

// WithoutCrossing returns the curve as it is before that search has ended.
func (c Curve) WithoutCrossing() *Curve {
	c.crossing = Crossing{}
	return &c
}

// Delays returns a unit's delays past its exact fold, with their rates.
func (c *Curve) Delays(unit int, criterion truss.Criterion) (rates, delays []float64) {
	for _, p := range c.Points {
		if delay, ok := c.Statics.Delay(p.Result.Outcome, unit, criterion); ok {
			rates = append(rates, p.Rate)
			delays = append(delays, delay)
		}
	}
	return rates, delays
}

// Exponent fits the slope of a unit's delay over the slowest decade, where the
// normal form holds best.
func (c *Curve) Exponent(unit int, criterion truss.Criterion) (float64, bool) {
	rates, delays := c.Delays(unit, criterion)
	n := min(len(rates), 2*curveDensity+1)
	p, ok := theory.Exponent(rates[:n], delays[:n])
	return p, ok && c.Complete
}

func (j *job) fillCurve(ctx context.Context) error {
	s := j.request.Setup
	solved := j.Statics
	solver := solved.Solver.By(s.Criterion)
	key := curveKey{s.Structure, s.Damping, j.Window.Rates, s.Sought()}
	same := j.Curve != nil && j.Curve.answers(s)
	if same && j.Curve.key == key && j.Curve.Complete && j.Curve.crossing.criterion == s.Criterion {
		return nil
	}
	// Fast releases are the cheap ones, so they come first.
	rates := key.rates.spread(curveDensity)
	release := func(ctx context.Context, i int) (sim.Observation, error) {
		return solver.Observe(ctx, s.Damping, rates[len(rates)-1-i], sim.Options{Unchecked: true})
	}
	show := func(cells []Cell[sim.Observation]) {
		curve := &Curve{Statics: solved, key: key}
		for i := range cells {
			if cell := cells[len(cells)-1-i]; cell.Done {
				curve.Points = append(curve.Points, CurvePoint{Rate: rates[i], Result: cell.Value, Err: cell.Err})
			}
		}
		curve.Complete = len(curve.Points) == len(cells)
		enough := len(cells) / coarsest
		if same {
			curve.crossing = j.Curve.crossing
			enough = len(j.Curve.Points)
		}
		// A few new points are a worse picture than the old curve.
		if curve.Complete || len(curve.Points) > enough {
			j.Curve = curve
		}
		if !curve.Complete {
			j.show()
		}
	}
	const snapBytes = 100
	cells := series(curveCache.of(j.engine), key, len(rates), 1, snapBytes*s.Units())
	err := cells.fillFor(ctx, j, release, show)
	if err != nil || !s.Shows(setup.Plane) || j.Curve.crossing.criterion == s.Criterion {
		return err
	}
	return j.engine.pool.run(ctx, bulk, func(ctx context.Context) error {
		rate, _, failure := solver.CriticalRate(ctx, s.Damping, s.Criterion)
		if err := ctx.Err(); err != nil {
			return err
		}
		curve := *j.Curve
		curve.crossing = Crossing{Rate: rate, Err: failure, criterion: s.Criterion}
		j.Curve = &curve
		return nil
	})
}
