package equilibrium

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A well may end at a kink of a law. Nothing then announces the end, and the steps close in on it by halving.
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
	f := Fold{Kind: Kink, Delta: d.delta, Y: slices.Clone(d.y), Psi: slices.Clone(d.slope), way: d.way}
	if mode := p.softMode(); p.endsInPitchfork(mode) { // a step has ended right on it
		return p.pitchfork(mode)
	} else if mode.stiffness < nearPitchfork { // rounding has barred the last steps
		f.Kind = SaddleNode
	}
	beyond := NewPoint(p.m)
	for way := noise; way < mostKick; way *= 10 {
		floats.AddScaledTo(beyond.Y, d.y, way/max(p.m.Size(d.slope), noise/p.m.Span), d.slope)
		if !beyond.Place(beyond.Y, d.delta+d.way*min(way, leastKick)*p.m.Span) {
			break
		}
	}
	steepest := p.m.Size(d.slope)
	for i, u := range p.m.Units {
		if steepest == 0 {
			f.Psi[i] = -u.Side * u.Width
		} else if f.Psi[i] == 0 { // the unstable mode may yet be this unit's
			f.Psi[i] = -u.Side * u.Width * steepest * favour
		}
		f.Psi[i] *= 1 + favour/float64(1+i)
	}
	p.twins.keepLeaders(p.m, f.Psi)
	pairs := p.equalPairs()
	for _, pair := range pairs {
		if p.m.Drag[pair[0]] < p.m.Drag[pair[1]] { // the more damped one trails
			f.Psi[pair[1]] = 0
		}
	}
	beyond.turnToSoftest(f.Psi)
	f.Perfect = slices.ContainsFunc(pairs, func(pair [2]int) bool {
		i, j := pair[0], pair[1]
		return f.Psi[i]*f.Psi[j] < 0 && p.m.Drag[i] == p.m.Drag[j] && p.m.Mass[i] == p.m.Mass[j]
	})
	return f
}

// turnToSoftest turns psi into the mode of least stiffness over the drags, by inverse iteration.
func (p *Point) turnToSoftest(psi []float64) {
	shift := math.Inf(1)
	for i, scale := range p.m.Scales {
		shift = min(shift, arrived*scale.Stiffness/p.m.Drag[i])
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

// Leave descends from a fold that [Point.Advance] has reported. It does so a little past the fold, so
// that other folds as close as that join it. It has not jumped if a stable branch leads on from there.
func (p *Point) Leave(ctx context.Context, f Fold) (jumped bool, err error) {
	p.Delta = f.Delta + f.way*p.m.Simultaneous()
	p.last.length = 0
	switch {
	case f.Kind == Pitchfork:
		return p.branchOff(ctx, f, f.clearance)
	case f.A == 0 && f.B == 0:
		err = p.leaveCorner(ctx, f)
		return err != nil || p.m.Distance(p.Y, f.Y) >= leastJump || !p.m.SameSides(p.Y, f.Y), err
	case p.rejoins(f):
		return p.branchOff(ctx, f, pastPitchfork*p.m.Span)
	}
	return true, p.descendOffRidges(ctx)
}

// leaveCorner pushes ever harder. Where a new branch starts at the corner, the point must get far
// enough along to be on it.
func (p *Point) leaveCorner(ctx context.Context, f Fold) (err error) {
	for kick := leastKick; kick < mostKick; kick *= 10 {
		p.Delta = f.Delta + f.way*p.m.Simultaneous()*(kick/leastKick)*(kick/leastKick)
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
		for i, scale := range p.m.Scales {
			psi[i] = math.Copysign(scale.Width, p.Y[i]-before[i]) * (1 + favour/float64(1+i))
		}
		p.linearise()
		p.turnToSoftest(psi)
		floats.AddScaled(p.Y, leastKick/p.m.Size(psi), psi)
		err = p.Descend(ctx)
	}
	return err
}
