package study

import (
	"context"

	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
)

// Rates is the result of [Critical].
type Rates struct {
	solver.Critical
	Statics *solver.Statics
}

// CriticalWays ends the names of its fields: the laws in their order, and then the simulation.
func CriticalWays() (ways []string) {
	for _, law := range theory.Laws() {
		ways = append(ways, string(law))
	}
	return append(ways, "simulated")
}

// Rates finds the rate at which two units reverse their order, in each way.
func (c *Cache) Rates(ctx context.Context, at setup.Setup) (Rates, error) {
	statics, err := c.engine.Statics(ctx, at.Structure, at.Potential)
	if err != nil {
		return Rates{}, err
	}
	critical, err := statics.Critical(ctx, at.Damping, at.Criterion)
	if err != nil {
		return Rates{}, err
	}
	return Rates{Critical: critical, Statics: statics}, nil
}

func (c Rates) fields(at setup.Setup, r *Record) {
	rates := append(c.Laws[:], c.Simulated)
	for i, way := range CriticalWays() {
		r.add(Number("rate_"+way, rates[i], rates[i] > 0))
	}
	if !at.Physical() {
		return
	}
	for i, way := range CriticalWays() {
		r.add(Number("speed_"+way+"_m_s", rates[i]*at.Scale.Speed(), rates[i] > 0))
	}
}
