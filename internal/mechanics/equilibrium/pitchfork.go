package equilibrium

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/element"
)

// At a pitchfork the control does not drive the mode that goes soft: ψ·∂G/∂Δ = 0. The branch then goes
// on, unstable, and nothing in its shape announces the end of the well. The least eigenvalue λ does,
// for it falls to zero in proportion to the gap. It is extrapolated from a distance, since 𝒦⁻¹
// magnifies the rounding of G into a lopsidedness of 1e-16/λ, which close by would pass for a fold.
//
// No symmetry need be known for this. A transcritical point, as three equal units have, counts as
// a pitchfork too: it has a jump to one side and a branch to the other.
//
// Eigenvalues are those of 𝒦·ψ = λ·W·ψ, where W holds the units' usual stiffnesses.
const (
	// nearPitchfork is the λ, and the gap as a share of the span, from which the rest of the way is
	// extrapolated. The error of that is their product.
	nearPitchfork = 1e-5
	// perfect is the most, in widths, that the branch may curve over that gap. An imperfection ε in the
	// forces curves it by 2ε/λ, so this takes one below about 1e-12 for none.
	perfect = 2e-7
	// approach is the share of the gap that a step may take, until it is that near.
	approach = 0.8
	// softIterations each gain the ratio of λ to the next eigenvalue, which is 0.1 in a long chain.
	softIterations = 12
	// pastPitchfork is the −λ at which the branch is left. Rounding moves a well there by 1e-10 widths.
	pastPitchfork = 1e-6
	// pitchforkKick, in widths, is a hundred times the tolerance of the descent that follows it.
	pitchforkKick = 1e-4
	// leastJump, in widths, is the shortest way to another well that is not just the kick.
	leastJump = 10 * pitchforkKick
)

// softMode is the least eigenvalue of 𝒦 at a departure, with an eigenvector.
type softMode struct {
	psi       []float64 // ψ·W·ψ = 1
	stiffness float64   // λ
	softening float64   // −dλ/dΔ, along the way
}

func (s *softMode) gap() float64 { return s.stiffness / s.softening }

// meetsPitchfork reports whether a pitchfork lies just ahead of the departure, and before a limit.
func (p *Point) meetsPitchfork(limit float64) bool {
	d, near := &p.last, nearPitchfork*p.m.Span
	d.pitchfork = nil
	if p.m.Monotone { // all forces and all of ψ have one sign, so the control drives every soft mode
		return false
	}
	halted := d.length > 0 && d.length < near
	if !halted && !(d.gap < near && p.straightOver(d.gap)) {
		return false
	}
	mode := p.softMode()
	gap := mode.gap()
	if p.endsInPitchfork(mode) && gap < math.Abs(limit-d.delta) {
		d.pitchfork = mode
		return true
	}
	if halted && gap > 0 { // the next step is at most twice this, and so does not come too close by chance
		d.length = min(d.length, approach*gap/2)
	}
	return false
}

func (p *Point) straightOver(gap float64) bool { return p.m.Size(p.last.bend)*gap*gap < perfect }

func (p *Point) endsInPitchfork(mode *softMode) bool {
	gap := mode.gap()
	near := mode.stiffness < nearPitchfork && gap > 0 && gap < nearPitchfork*p.m.Span
	// Before a fold λ goes as the root of the gap, so that its extrapolation is twice too long.
	folds := math.Abs(2*p.last.gap/gap-1) < 0.2
	return near && !folds && p.straightOver(gap)
}

// softMode finds the softest mode at the departure, by inverse iteration.
func (p *Point) softMode() *softMode {
	d := &p.last
	s := &softMode{psi: make([]float64, len(p.Y))}
	for i, scale := range p.m.Scales {
		s.psi[i] = scale.Width / math.Sqrt(float64(1+i)) // no symmetry keeps this, so it has a part in every mode
	}
	for range softIterations {
		p.solveWeighted(s.psi)
		s.stiffness = 1 / p.weightedNorm(s.psi)
		floats.Scale(s.stiffness, s.psi)
	}
	for i, psi := range s.psi {
		s.softening -= psi * psi * (p.own[i].YYY*d.slope[i] + d.way*p.own[i].YYD)
	}
	if p.bodies != nil {
		clear(p.step)
		p.subtractBodiesSecond(element.Direction{Z: s.psi}, element.Direction{Z: d.slope, Delta: d.way}, p.step)
		s.softening += floats.Dot(s.psi, p.step)
	}
	if p.links == nil {
		return s
	}
	along := make([]float64, len(p.links))
	p.springs.Stretches(s.psi, 0, along)
	p.springs.Stretches(d.slope, d.way, p.tensions)
	for k, link := range p.links {
		s.softening -= along[k] * along[k] * (link.YYY*p.tensions[k] + d.way*link.YYD)
	}
	return s
}

// solveWeighted replaces x by 𝒦⁻¹·W·x.
func (p *Point) solveWeighted(x []float64) {
	for i, scale := range p.m.Scales {
		x[i] *= scale.Stiffness
	}
	p.factor.Solve(x)
}

// weightedNorm returns √(x·W·x).
func (p *Point) weightedNorm(x []float64) float64 {
	sum := 0.0
	for i, scale := range p.m.Scales {
		sum += scale.Stiffness * x[i] * x[i]
	}
	return math.Sqrt(sum)
}

// pitchfork returns the pitchfork at which the mode loses its stiffness.
func (p *Point) pitchfork(mode *softMode) Fold {
	d := &p.last
	f := Fold{Kind: Pitchfork, Delta: d.delta + d.way*mode.gap(), Y: slices.Clone(d.y), way: d.way}
	floats.AddScaled(f.Y, mode.gap(), d.slope)
	f.clearance = min(max(pastPitchfork/mode.softening, p.m.Simultaneous()), nearPitchfork*p.m.Span)
	view, mode := p.standBack(mode)
	f.Psi, f.Perfect = view.chooseBranch(mode)
	floats.Scale(1/floats.Norm(f.Psi, 2), f.Psi)
	return f
}

// standBack returns a departure at which λ is about nearPitchfork, with its mode, if the steps happen to
// have come much closer. Rounding there splits modes that are equally soft by 1e-16/λ² of their stiffness.
func (p *Point) standBack(mode *softMode) (*Point, *softMode) {
	d := &p.last
	if mode.stiffness > nearPitchfork*(1-approach) {
		return p, mode
	}
	back := NewPoint(p.m)
	copy(back.Y, d.y)
	back.Delta = d.delta - d.way*min(nearPitchfork/mode.softening, nearPitchfork*p.m.Span)
	if !back.Settle(finishing) {
		return p, mode
	}
	back.twins = p.twins
	back.depart(d.way)
	return back, back.softMode()
}

// rejoins reports whether a fold may be where a lopsided branch meets the symmetric one again. That
// branch turns as at a fold, but the control does not drive its mode.
func (p *Point) rejoins(f Fold) bool {
	const undriven = 1e-4 // rounding leaves an 𝒜 of about 1e-16^(1/3)
	norm := p.weightedNorm(f.Psi)
	return !p.m.Monotone && math.Abs(f.A)*p.m.Span*p.m.Size(f.Psi) < undriven*norm*norm
}

// branchOff leaves along ψ, far enough past the bifurcation for a branch that starts there to be
// distinct. It has jumped if the well that it finds exists at the bifurcation too, and it then goes back there.
func (p *Point) branchOff(ctx context.Context, f Fold, clearance float64) (jumped bool, err error) {
	past := f.Delta + f.way*clearance
	p.Delta = past
	floats.AddScaledTo(p.Y, f.Y, pitchforkKick/p.m.Size(f.Psi), f.Psi)
	if err := p.descendOffRidges(ctx); err != nil {
		return true, err
	}
	landed := slices.Clone(p.Y)
	p.Delta = f.Delta + f.way*p.m.Simultaneous()
	if p.Settle(finishing) && p.m.Distance(p.Y, f.Y) > leastJump {
		return true, nil
	}
	p.Place(landed, past)
	return false, nil
}
