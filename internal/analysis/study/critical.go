package study

import (
	"context"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/theory"
)

// Rates is the result of [Critical].
type Rates struct {
	background.Critical
	Statics *background.Statics
	Law     *theory.Matched
}

// Rates finds the rate at which two units reverse their order, in each way.
func (c *Cache) Rates(ctx context.Context, at setup.Setup) (Rates, error) {
	statics, err := c.Engine.Statics(ctx, at.Structure, at.Potential)
	if err != nil {
		return Rates{}, err
	}
	critical, err := statics.Critical(ctx, at.Damping, at.Criterion)
	if err != nil {
		return Rates{}, err
	}
	law, err := statics.Matched(ctx, at.Damping)
	return Rates{Critical: critical, Statics: statics, Law: law}, err
}

func (c Rates) fields(at setup.Setup, r *Record) {
	add := func(ways []string, rates ...float64) {
		for i, way := range ways {
			r.add(Number("rate_"+way, rates[i], rates[i] > 0))
		}
		for i := 0; at.Physical() && i < len(ways); i++ {
			r.add(Number("speed_"+ways[i]+"_m_s", rates[i]*at.Scale.Speed(), rates[i] > 0))
		}
	}
	laws := theory.Laws()
	add(append(setup.Names(laws[:]), "simulated"), append(c.Laws[:], c.Simulated)...)
	add([]string{"matched"}, c.Matched)
}
