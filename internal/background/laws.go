package background

import (
	"context"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/theory"
	"snapscope/truss"
)

// LawsPart is the [Laws]. The rate only moves their ends and the place that is Here, which are found again at once.
var LawsPart = define(result[Laws]{
	in: func(s *Snapshot) *Laws { return s.Laws },
	answers: func(l *Laws, r Request) bool {
		s := r.Setup
		return l.Statics.Key == statics.KeyOf(s) && l.Setup.Damping == s.Damping && l.Setup.Criterion == s.Criterion
	},
	unfinished: always[Laws],
	steps:      steps{stageLaws: (*job).findLaws},
})

// MatchedLaw is the index of the matched law, after those of [theory.Laws].
const MatchedLaw = 3

// Prediction is what the laws say of one unit at one rate.
type Prediction struct {
	Rate  float64
	Delay [MatchedLaw + 1]float64 // 0 where a law gives none
	Holds [MatchedLaw + 1]bool    // the law is in its range
	Range theory.Range            // of the matched law
	// Beyond says that the delay is longer than the fold is a parabola, as it soon is beside a pitchfork. No law holds then.
	Beyond bool
}

// Laws holds the predicted delays, by unit. A unit without a fold has none.
type Laws struct {
	Setup   setup.Setup
	Statics *statics.Statics
	Along   [][]Prediction // at the rates of a [Curve]
	Here    []Prediction   // at the setup's rate

	earlier *Laws // of a curve that is still on screen
}

// For returns the laws that belong with a curve, which may be a stale one, or nil.
func (l *Laws) For(c *Curve) *Laws {
	for ; l != nil && c != nil; l = l.earlier {
		if l.Setup.Structure == c.key.structure && l.Setup.Damping == c.key.damping {
			return l
		}
	}
	return nil
}

// Serve reports whether the laws say anything of a unit: it has a plain fold, and at the slowest rate is not [Prediction.Beyond].
func (l *Laws) Serve(unit int) bool { return l.Along[unit] != nil && !l.Along[unit][0].Beyond }

// findLaws follows each unit's fall once for all rates, and not again while only the rate moves.
func (j *job) findLaws(ctx context.Context) error {
	solved := j.Statics
	s := j.request.Setup
	n := solved.Units()
	laws := &Laws{Setup: s, Statics: solved, Along: make([][]Prediction, n), Here: make([]Prediction, n)}
	if shown := j.Laws.For(j.Curve); shown != nil {
		laws.earlier = &Laws{Setup: shown.Setup, Statics: shown.Statics, Along: shown.Along}
	}
	rates := j.Window.Rates.spread(curveDensity)
	for unit, form := range solved.Forms {
		if form == nil {
			continue
		}
		matched, err := solved.Matched(ctx, s.Damping)
		if err != nil {
			return err
		}
		jump, _ := solved.Exact.Sequence.Jump(unit)
		predict := func(rate float64) Prediction {
			p := Prediction{Rate: rate, Range: matched.Range(unit, rate, s.Criterion)}
			p.Beyond = form.Delay(theory.Uniform, s.Damping, rate, truss.Zero) > jump.Reach
			for i, law := range theory.Laws() {
				p.Delay[i] = form.Delay(law, s.Damping, rate, s.Criterion)
				p.Holds[i] = form.Applies(law, s.Damping, rate)
			}
			p.Delay[MatchedLaw] = statics.MatchedDelay(matched, unit, rate, s.Criterion)
			p.Holds[MatchedLaw] = p.Range == theory.InRange
			return p
		}
		laws.Here[unit] = predict(s.Rate)
		laws.Along[unit] = make([]Prediction, len(rates))
		for i, rate := range rates {
			laws.Along[unit][i] = predict(rate)
		}
	}
	j.Laws = laws
	return nil
}
