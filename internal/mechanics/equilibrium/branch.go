package equilibrium

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The statics alone do not say which way a pitchfork is left. A slow motion does, since it trails
// the branch y(Δ) under the forces −C·y′·rate − M·y″·rate², and these act as an imperfection.
const (
	// lopsided is the least share of such a force in the soft modes that is no rounding.
	lopsided = 1e-4
	// oblique is the least share of the slope in the soft modes that is not left by an imperfection.
	oblique = 1e-2
	// level is the share of a kick that parts level units. It is then the tolerance of the descent.
	level = 1e-2
)

// chooseBranch returns the way along which a very slow motion leaves a pitchfork. If neither damping nor
// inertia prefers any, the rig is perfect, and it returns [Point.anyBranch].
func (p *Point) chooseBranch(mode *softMode) (psi []float64, perfect bool) {
	d := &p.last
	leaders := slices.Clone(d.slope)
	if p.twins.keepLeaders(p.m, leaders); !slices.Equal(leaders, d.slope) {
		if psi, ok := p.softShare(mode, leaders); ok {
			return psi, false
		}
	}
	// A branch that crosses the other one obliquely keeps the motion on the side from which it came.
	// Rounding gives the slope a soft part too, but one that doubles within the gap.
	across := p.softPart(mode, d.slope)
	size := p.m.Size(across)
	if size > oblique*p.m.Size(d.slope) && p.m.Size(p.softPart(mode, d.bend))*mode.gap() < size/2 {
		floats.Scale(-1, across)
		return across, false
	}
	damping := p.stiffPart(mode, d.slope)
	floats.Mul(damping, p.m.Drag)
	inertia := p.stiffPart(mode, p.wholeBend())
	p.springs.Momentum(p.m.Mass, inertia, inertia)
	for _, resistance := range [...][]float64{damping, inertia} {
		for i, scale := range p.m.Scales {
			resistance[i] /= -scale.Stiffness
		}
		if psi, ok := p.softShare(mode, resistance); ok {
			return psi, false
		}
	}
	return p.anyBranch(mode), true
}

// anyBranch returns a way that does not depend on the units' numbers, but for a symmetry. It takes
// the side on which the energy falls at third order, and otherwise that on which the first of the
// units that move most nears its middle.
func (p *Point) anyBranch(mode *softMode) []float64 {
	const alike = 0.999
	most, leader := p.m.Size(mode.psi), 0
	for math.Abs(mode.psi[leader]) < alike*most*p.m.Scales[leader].Width {
		leader++
	}
	psi := make([]float64, len(p.Y))
	psi[leader] = math.Copysign(1, p.m.Middles[leader]-p.Y[leader])
	psi = p.softPart(mode, psi)
	floats.Scale(1/p.m.Size(psi), psi)
	p.secondOrderForce(psi, 0, p.step)
	if norm := p.weightedNorm(psi); floats.Dot(psi, p.step) < -lopsided*norm*norm {
		floats.Scale(-1, psi)
	}
	// Among several soft modes, units that are still level would otherwise be parted by rounding.
	floats.AddScaled(psi, level/most, mode.psi)
	return psi
}

// softPart projects a move on the soft modes, of which equal units can have several.
func (p *Point) softPart(mode *softMode, move []float64) []float64 {
	part := slices.Clone(move)
	for range softIterations {
		p.solveWeighted(part)
		floats.Scale(mode.stiffness, part)
	}
	return part
}

// softShare is [Point.softPart], and reports whether that is more than rounding.
func (p *Point) softShare(mode *softMode, move []float64) ([]float64, bool) {
	part := p.softPart(mode, move)
	return part, p.weightedNorm(part) > lopsided*p.weightedNorm(move)
}

// stiffPart returns the rest of a move, or zero if that is rounding.
func (p *Point) stiffPart(mode *softMode, move []float64) []float64 {
	rest := slices.Clone(move)
	for range 2 { // the soft part may be far the larger
		floats.Sub(rest, p.softPart(mode, rest))
	}
	if p.weightedNorm(rest) < 1e-12*p.weightedNorm(move) {
		clear(rest)
	}
	return rest
}

// wholeBend returns y″ at the departure, with the units' ∂²/∂Δ² that [Point.secondOrderForce] leaves out.
func (p *Point) wholeBend() []float64 {
	d := &p.last
	h := nearPitchfork * p.m.Span
	bend := make([]float64, len(d.y))
	for i, y := range d.y[:len(p.m.Units)] {
		bend[i] = d.way * (p.m.Own(i, y, d.delta-d.way*h).YD - p.m.Own(i, y, d.delta).YD) / h
	}
	p.factor.Solve(bend)
	floats.Add(bend, d.bend)
	return bend
}
