package solver

import (
	"snapscope/internal/setup"
	"snapscope/theory"
)

const lawDensity = 4 // points per half decade of rate

// Laws holds the predicted delays, by law in the order of [theory.Laws] and then by
// unit. A unit without a fold has none.
type Laws struct {
	Setup setup.Setup
	Rates []float64
	Delay [3][][]float64 // at Rates
	Here  [3][]float64   // at the setup's rate
	Gamma []float64      // Υ·T0 of each unit
}

func newLaws(statics *Statics, s setup.Setup, w Window) *Laws {
	n := statics.Units()
	laws := &Laws{Setup: s, Rates: w.Rates.spread(lawDensity), Gamma: make([]float64, n)}
	for i, law := range theory.Laws() {
		laws.Delay[i], laws.Here[i] = make([][]float64, n), make([]float64, n)
		for unit, form := range statics.Forms {
			if form == nil {
				continue
			}
			laws.Gamma[unit] = s.Damping * form.Timescale(s.Rate)
			laws.Here[i][unit] = form.Delay(law, s.Damping, s.Rate, s.Criterion)
			for _, rate := range laws.Rates {
				laws.Delay[i][unit] = append(laws.Delay[i][unit], form.Delay(law, s.Damping, rate, s.Criterion))
			}
		}
	}
	return laws
}
