package study

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/theory"
)

// CriticalResult is the result of [Critical].
type CriticalResult struct {
	statics.Critical
	Statics *statics.Statics
}

func computeCritical(ctx context.Context, c statics.Cache, at setup.Setup) (CriticalResult, error) {
	solved, err := c.Statics(ctx, statics.KeyOf(at), nil)
	if err != nil {
		return CriticalResult{}, err
	}
	critical, err := solved.Critical(ctx, at.Damping, at.Criterion)
	if err != nil {
		return CriticalResult{}, err
	}
	return CriticalResult{Critical: critical, Statics: solved}, nil
}

func (c CriticalResult) fields(at setup.Setup, r *Record) {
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
	for i, law := range laws {
		exists := c.Laws[i] > 0
		r.add(Bool(RangeField(law), exists && c.Statics.Applies(law, at.Damping, c.Laws[i]), exists))
	}
	r.add(Bool(RangeField(MatchedLaw), c.MatchedHolds, c.Matched > 0))
}
