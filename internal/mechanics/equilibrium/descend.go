package equilibrium

import (
	"context"
	"math"
	"slices"

	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

const (
	// stride is the longest move of a descent, relative to the heights' scale. The
	// stiffness has at most one valley on so short a way.
	stride = 0.15
	// arrived is a Newton step after which the error is rounding.
	arrived = 1e-11
	// noise is a Newton step that is rounding if it no longer shrinks, as beside a fold.
	noise = 1e-8
	// leastRelief is the first share of a negative stiffness that is tried away.
	leastRelief = 1e-4
	// A descent may take this many moves for each unit, which is ten times what a
	// wave needs that barely gets past each.
	movesPerUnit = 500
)

// Top moves the point to the highest equilibrium at delta, and reports whether all
// its heights are above zero.
func (p *Point) Top(ctx context.Context, delta float64) (up bool, err error) {
	// Start above every equilibrium: at one height, where each unit pushes down.
	height := 1.0
	pushesUp := func(u truss.Unit) bool { return u.Derivatives(height, delta).Y <= 0 }
	for ; slices.ContainsFunc(p.energy.Units, pushesUp); height *= 1.5 {
		if height > 1e9 { // only a quartic energy that is unbounded below
			return false, nil
		}
	}
	for i := range p.Y {
		p.Y[i] = height
	}
	p.Delta = delta
	if err := p.Descend(ctx); err != nil {
		return false, err
	}
	return slices.Min(p.Y) > 0, nil
}

// Descend moves the point downhill into a well.
//
// Where all forces point one way, as past a fold, steepest descent stops at the nearest
// equilibrium that lies that way in every height. So does this, in far fewer moves.
// Each is −M⁻¹·G, where M is 𝒦 with a diagonal no softer than the unit is anywhere
// along its move. The forces then still point the same way afterwards, so no well is
// passed, however shallow; and in the well M tends to 𝒦, which is Newton's method.
func (p *Point) Descend(ctx context.Context) error {
	p.linearise()
	relief, reach, previous := 0.0, math.Inf(1), math.Inf(1)
	for range movesPerUnit * (len(p.Y) + 1) {
		if err := effort.Spend(ctx, effort.Work(1+len(p.Y)/4)); err != nil {
			return err
		}
		reach = min(2*reach, stride*max(1, largest(p.Y)))
		relief = p.stabilise(reach, relief)
		wanted := min(p.newtonStep(), reach)
		p.stiffenAlongStep(reach)
		size := p.newtonStep()
		if math.IsNaN(size) {
			break
		}
		p.move(min(1, reach/size))
		if relief == 0 && (wanted < arrived || wanted < noise && wanted > 0.9*previous) && p.linearise() {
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
// within reach, and takes away the least share of any negative stiffness that will do.
// It returns that share, given the one that the last move needed.
func (p *Point) stabilise(reach, last float64) (relief float64) {
	for {
		for i := range p.own {
			k := p.own[i].YY
			p.diagonal[i] = k - relief*min(k, 0) + math.Abs(p.gradient[i])/reach
		}
		if p.definite() || relief > 1 {
			return relief
		}
		relief = max(3*relief, last/3, leastRelief)
	}
}

// stiffenAlongStep adds to M what each unit's stiffness gains along the step.
func (p *Point) stiffenAlongStep(reach float64) {
	stiffer := false
	for i, u := range p.energy.Units {
		if math.Abs(p.step[i]) < arrived {
			continue
		}
		end := p.Y[i] + min(max(p.step[i], -reach), reach)
		if gain := u.Derivatives(end, p.Delta).YY - p.own[i].YY; gain > 0 {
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
	for i, u := range p.energy.Units {
		if step := share * p.step[i]; math.Abs(step) > 1e-15*math.Abs(p.Y[i]) {
			p.Y[i] += step
			p.own[i] = u.Derivatives(p.Y[i], p.Delta)
		}
	}
	p.sumForces()
}
