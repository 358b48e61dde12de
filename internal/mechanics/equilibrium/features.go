package equilibrium

import (
	"math"

	"snapscope/truss"
)

// sees reports whether the way here from y and delta passes no feature of a law unseen, as
// [mechanism.Chords.Sees] does.
func (p *Point) sees(y []float64, delta float64, tangent []float64, length float64) bool {
	if p.chords == nil {
		p.chords = p.m.NewChords()
	}
	return p.chords.Sees(y, p.Y, delta, p.Delta, tangent, length)
}

// stiffest returns the largest stiffness of a unit or a link that is not linear, over the usual one of its unit.
func (p *Point) stiffest() (ratio float64) {
	if p.m.Monotone { // a law with a narrow feature would not be
		return 0
	}
	for i := range p.m.Units {
		ratio = max(ratio, p.own[i].YY/p.m.Units[i].Stiffness)
	}
	for k := range p.links {
		ratio = max(ratio, p.links[k].YY/p.m.Units[p.springs.Links[k].J].Stiffness)
	}
	return ratio
}

const (
	// swift is a stiffness, or its change over the span, that shows a narrow feature. It is in usual stiffnesses.
	swift = 30
	// differenceStep, as a share of the control's scale, is shorter than any feature that matters.
	differenceStep = 1e-9
)

// addMovingFeatures adds −∂²G/∂Δ², which [Point.secondOrderForce] leaves out, for the laws in which the control moves a
// narrow feature. There it cancels most of the other terms, which alone would announce a fold at every step.
func (p *Point) addMovingFeatures(bend []float64) {
	if p.m.Monotone {
		return
	}
	moves := func(d truss.Derivatives, unit int) bool {
		return math.Abs(d.YYD)*p.m.Span > swift*p.m.Units[unit].Stiffness
	}
	for i, d := range p.own[:len(p.m.Units)] {
		if moves(d, i) {
			bend[i] -= p.twiceByDelta(d.YD, func(delta float64) float64 { return p.m.Own(i, p.Y[i], delta).YD })
		}
	}
	if p.links == nil {
		return
	}
	p.springs.Stretches(p.Y, p.Delta, p.tensions)
	for k, stretch := range p.tensions {
		p.tensions[k] = 0
		if d := p.links[k]; moves(d, p.springs.Links[k].J) {
			p.tensions[k] = -p.twiceByDelta(d.YD, func(delta float64) float64 { return p.m.Link(k, stretch, delta).YD })
		}
	}
	p.springs.AddTensions(p.tensions, bend)
}

// twiceByDelta differentiates a ∂force/∂Δ, given its value here. Of the differences to both sides it takes
// the smaller (minmod), since the other may span a kink.
func (p *Point) twiceByDelta(here float64, byDelta func(delta float64) float64) float64 {
	h := differenceStep * p.m.RoundingScale
	before, after := here-byDelta(p.Delta-h), byDelta(p.Delta+h)-here
	if !(before*after > 0) {
		return 0
	}
	return math.Copysign(min(math.Abs(before), math.Abs(after)), before) / h
}
