package equilibrium

import (
	"context"
	"math"

	"snapscope/internal/numeric/effort"
)

const (
	// stride is the longest move of a descent, relative to the heights' scale. The
	// stiffness has at most one valley on so short a way.
	stride = 0.15
	// arrived is a Newton step after which the error is rounding.
	arrived = 1e-11
	// noise is a Newton step that is rounding if it no longer shrinks, as beside a fold.
	noise = 1e-8
	// leastIgnored is the first share of a negative stiffness that a move tries to ignore.
	leastIgnored = 1e-4
	// A descent may take this many moves for each unit, which is ten times what a
	// wave needs that barely gets past each.
	movesPerUnit = 500
)

// iterateMonotonically is the descent of a Monotone mechanism, whose 𝒦 is a Z-matrix. It is the method of
// upper and lower solutions: see Ortega and Rheinboldt, Iterative Solution of Nonlinear Equations, §13.2.
//
// Where all forces point one way, as past a fold, steepest descent stops at the nearest
// equilibrium that lies that way in every height. So does this, in far fewer moves.
// Each is −M⁻¹·G, where M is 𝒦 with a diagonal no softer than the unit is anywhere
// along its move. The forces then still point the same way afterwards, so no well is
// passed, however shallow; and in the well M tends to 𝒦, which is Newton's method.
func (p *Point) iterateMonotonically(ctx context.Context) error {
	p.linearise()
	ignored := 0.0
	reach := math.Inf(1)
	previous := math.Inf(1)
	for range movesPerUnit * (len(p.Y) + 1) {
		if err := effort.Spend(ctx, effort.Work(1+len(p.Y)/4)); err != nil {
			return err
		}
		reach = min(2*reach, stride*p.extent())
		ignored = p.stabilise(reach, ignored)
		wanted := min(p.newtonStep(), reach)
		p.stiffenAlongStep(reach)
		size := p.newtonStep()
		if math.IsNaN(size) {
			break
		}
		p.move(min(1, reach/size))
		if ignored == 0 && (wanted < arrived || wanted < noise && wanted > 0.9*previous) && p.linearise() {
			return nil
		}
		if size < wanted/8 { // the well is far narrower than the reach
			reach = wanted / 8
		}
		previous = wanted
	}
	return ErrLost
}

// stabilise factors a positive definite M. It adds what keeps each unit's own move
// within reach, and ignores the least share of any negative stiffness that will do.
// It returns that share, given the one that the last move needed.
func (p *Point) stabilise(reach, last float64) (ignored float64) {
	for {
		for i := range p.own {
			k := p.own[i].YY
			p.diagonal[i] = k - ignored*min(k, 0) + math.Abs(p.gradient[i])/reach
		}
		if p.definite() || ignored > 1 {
			return ignored
		}
		ignored = max(3*ignored, last/3, leastIgnored)
	}
}

// stiffenAlongStep adds to M what each unit's stiffness gains along the step.
func (p *Point) stiffenAlongStep(reach float64) {
	stiffer := false
	for i := range p.m.Units {
		if math.Abs(p.step[i]) < arrived {
			continue
		}
		end := p.Y[i] + min(max(p.step[i], -reach), reach)
		if gain := p.m.Units[i].Law.Derivatives(end, p.Delta).YY - p.own[i].YY; gain > 0 {
			p.diagonal[i] += gain
			stiffer = true
		}
	}
	if stiffer {
		p.factor.Set(p.diagonal)
	}
}

// move takes a share of the step. In a long chain most units stay put to within
// rounding, and keep their derivatives.
func (p *Point) move(share float64) {
	for i := range p.m.Units {
		if step := share * p.step[i]; math.Abs(step) > 1e-15*math.Abs(p.Y[i]) {
			p.Y[i] += step
			p.own[i] = p.m.Units[i].Law.Derivatives(p.Y[i], p.Delta)
		}
	}
	p.sumForces()
}
