package equilibrium

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A well need not end in a plain fold. It may end at a kink of a law, or where equal units in series
// reach their peak together. Nothing then announces the end, and the steps close in on it by halving.
const (
	// longestHop is the longest step, as a share of the span, that is tried across a jump in a force.
	longestHop = 5e-3
	// hopSlack, in widths, is the most that such a jump may move a unit.
	hopSlack = 5e-3
	// The first push off the end of a well, in widths, and the last. Each is ten times the one before.
	// A force that jumps where the well ends needs more than the first.
	leastKick, mostKick = 1e-5, 1.1e-2
	// favour is the share by which a push prefers the earlier of units that balance each other, but are no twins.
	favour = 1e-3
	// modeIterations halve the other modes at least once each.
	modeIterations = 40
)

// hop tries ever longer steps from a point past which short ones fail, as at a tiny jump in a force.
func (p *Point) hop(limit float64) bool {
	d := &p.last
	d.slack = hopSlack
	for h := p.m.Simultaneous(); h < longestHop*p.m.Span; h *= 4 {
		to := d.delta + d.way*h
		if d.way*(to-limit) >= 0 {
			return p.stepTo(limit)
		}
		if p.stepTo(to) {
			d.length = h
			return true
		}
	}
	return false
}

// corner returns the end of a well that is no plain fold. Its ψ is the mode that is unstable just beyond.
func (p *Point) corner() Fold {
	d := &p.last
	f := Fold{Delta: d.delta, Y: slices.Clone(d.y), Psi: slices.Clone(d.slope), Corner: true}
	beyond := NewPoint(p.m)
	for way := noise; way < mostKick; way *= 10 {
		floats.AddScaledTo(beyond.Y, d.y, way/max(p.m.Size(d.slope), noise/p.m.Span), d.slope)
		if !beyond.Place(beyond.Y, d.delta+d.way*min(way, leastKick)*p.m.Span) {
			break
		}
	}
	steepest := p.m.Size(d.slope)
	for i, u := range p.m.Units {
		if steepest == 0 { // a perfect pitchfork, which may go either way
			f.Psi[i] = -u.Side * u.Width
		}
		f.Psi[i] *= 1 + favour/float64(1+i)
	}
	p.twins.keepLeaders(p.m, f.Psi)
	beyond.turnToSoftest(f.Psi)
	return f
}

// turnToSoftest turns psi into the mode of least stiffness over the drags, by inverse iteration.
func (p *Point) turnToSoftest(psi []float64) {
	shift := math.Inf(1)
	for i, u := range p.m.Units {
		shift = min(shift, arrived*u.Stiffness/p.m.Drag[i])
	}
	for range 200 {
		for i := range p.own {
			p.diagonal[i] = p.own[i].YY + shift*p.m.Drag[i]
		}
		if p.definite() {
			break
		}
		shift *= 1.5
	}
	for range modeIterations {
		floats.Mul(psi, p.m.Drag)
		p.factor.Solve(psi)
		floats.Scale(1/floats.Norm(psi, 2), psi)
	}
}

// Leave descends from the fold that [Point.Advance] has just reported. It does so a little past
// the fold, so that other folds as close as that join it.
func (p *Point) Leave(ctx context.Context, f Fold) error {
	p.Delta = f.Delta + p.last.way*p.m.Simultaneous()
	p.last.length = 0
	if !f.Corner {
		return p.descendOffRidges(ctx)
	}
	// Where a new branch starts at the corner, the point must get far enough along to be on it.
	var err error
	for kick := leastKick; kick < mostKick; kick *= 10 {
		p.Delta = f.Delta + p.last.way*p.m.Simultaneous()*(kick/leastKick)*(kick/leastKick)
		floats.AddScaledTo(p.Y, f.Y, kick/p.m.Size(f.Psi), f.Psi)
		err = p.descendOffRidges(ctx)
		if err == nil && p.m.Distance(p.Y, f.Y) > 10*samePlace || err != nil && !errors.Is(err, ErrLost) {
			return err
		}
	}
	return err
}

// descendOffRidges descends, and where equal units balance each other, lets the earlier one go.
func (p *Point) descendOffRidges(ctx context.Context) error {
	before := slices.Clone(p.Y)
	err := p.Descend(ctx)
	for tries := len(p.Y); errors.Is(err, errBalanced) && tries > 0; tries-- {
		psi := make([]float64, len(p.Y))
		for i, u := range p.m.Units {
			psi[i] = math.Copysign(u.Width, p.Y[i]-before[i]) * (1 + favour/float64(1+i))
		}
		p.linearise()
		p.turnToSoftest(psi)
		floats.AddScaled(p.Y, leastKick/p.m.Size(psi), psi)
		err = p.Descend(ctx)
	}
	return err
}
