package solver

import (
	"context"

	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

const curveDensity = 6 // releases per half decade of rate

type curveKey struct {
	structure truss.Structure
	damping   float64
	rates     Span
}

// CurvePoint is one release of a curve. Its result is empty if it exceeded the step budget.
type CurvePoint struct {
	Rate   float64
	Result sim.Result
}

// Curve is a family of releases over the window's rates.
type Curve struct {
	Points   []CurvePoint // those done so far, by rising rate
	Complete bool
	Sim      *sim.Solver

	key       curveKey
	critical  float64
	criterion truss.Criterion // of critical; empty until that is known
}

// Damping returns the Υ of all its releases.
func (c *Curve) Damping() float64 { return c.key.damping }

// Critical returns the simulated critical rate, if it is known and exists.
func (c *Curve) Critical(criterion truss.Criterion) (rate float64, ok bool) {
	return c.critical, c.criterion == criterion && c.critical > 0
}

// Delays returns a unit's delays past its exact fold, with their rates.
func (c *Curve) Delays(unit int, criterion truss.Criterion) (rates, delays []float64) {
	for _, p := range c.Points {
		if delay, ok := c.Sim.Delay(p.Result, unit, criterion); ok {
			rates, delays = append(rates, p.Rate), append(delays, delay)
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
	s, solver := j.request.Setup, j.Statics.Sim
	key := curveKey{s.Structure, s.Damping, j.Window.Rates}
	same := j.Stale(j.request)&CurvePart == 0
	if same && j.Curve.key == key && j.Curve.Complete && j.Curve.criterion == s.Criterion {
		return nil
	}
	// Fast releases are the cheap ones, so they come first.
	rates := key.rates.spread(curveDensity)
	release := func(ctx context.Context, i int) CurvePoint {
		rate := rates[len(rates)-1-i]
		result, _ := solver.Release(ctx, s.Damping, rate)
		return CurvePoint{rate, result}
	}
	err := series(j.engine.curves, key, len(rates), 1).fill(ctx, &j.engine.pool, j.engine.workers, release, func(cells []Cell[CurvePoint]) {
		curve := &Curve{Sim: solver, key: key}
		for i := range cells {
			if cell := cells[len(cells)-1-i]; cell.Done {
				curve.Points = append(curve.Points, cell.Value)
			}
		}
		curve.Complete = len(curve.Points) == len(cells)
		enough := len(cells) / coarsest
		if same {
			curve.critical, curve.criterion, enough = j.Curve.critical, j.Curve.criterion, len(j.Curve.Points)
		}
		// A few new points are a worse picture than the old curve.
		if curve.Complete || len(curve.Points) > enough {
			j.Curve = curve
		}
		if !curve.Complete {
			j.show()
		}
	})
	if err != nil || j.Curve.criterion == s.Criterion {
		return err
	}
	return j.engine.pool.run(ctx, bulk, func(ctx context.Context) error {
		curve := *j.Curve
		if curve.critical, _, _ = solver.CriticalRate(ctx, s.Damping, s.Criterion); ctx.Err() == nil {
			curve.criterion, j.Curve = s.Criterion, &curve
		}
		return ctx.Err()
	})
}
