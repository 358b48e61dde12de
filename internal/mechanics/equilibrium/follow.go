package equilibrium

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/numeric/rootfind"
)

// A well is followed in Δ itself. Before a fold at Δc a height goes as √(Δc − Δ), so
// its slope over twice its bend estimates the gap to the fold. Each step stays short
// of that estimate, and so closes in on the fold from the stable side, where 𝒦 is
// regular even if several units give way at once. Beside a cusp the estimate is too
// small, so no step jumps a fold, however slight.
const (
	// atFold is the gap at which the rest of the way is extrapolated. The error of that
	// is of the gap's order, and a smaller gap would drown in the rounding of Δ.
	atFold = 1e-12
	// The estimate is good to about √gap of itself. A step leaves gapMargin times that,
	// and between these shares of the gap.
	gapMargin, leastShare, mostShare = 8, 1e-3, 0.5
	// leading is the share of the steepest slope from which a unit's estimate counts.
	// A slope that merely passes through zero would give a false one.
	leading = 0.1
	// The longest step in a height and in Δ, which keep a branch close to its chords.
	longestMove, longestStep = 0.08, 0.1
	// A nearly perfect unit folds at a tiny height, so a step takes a unit only this share of
	// its way to zero, until it is below the least height at which any unit folds.
	towardsZero, leastHeight = 0.3, 1e-5
	// trusted is the largest correction of a predicted move, as a share of that move.
	trusted = 0.25
	// levelSlope is allowed for besides, so that the steps get past a height's maximum.
	levelSlope = 0.02
	// corrected is the last Newton step, as a share of the move. The error left is its square.
	corrected      = 1e-5
	maxCorrections = 10
)

// departure is the point from which the last step started.
type departure struct {
	y, slope, bend []float64 // and their first two derivatives along the way
	delta, way     float64   // way is +1 while the walls part, and −1 while they close
	gap            float64   // to the fold ahead, or +Inf
}

// Advance moves a point at the bottom of a well one step towards the separation limit.
// If the well is about to vanish, it stays and reports a fold.
func (p *Point) Advance(limit float64) (fold bool, err error) {
	d := &p.last
	p.depart(math.Copysign(1, limit-p.Delta))
	if d.gap < atFold {
		return true, nil
	}
	h := min(longestStep, longestMove*max(1, largest(p.Y))/largest(d.slope))
	for i, slope := range d.slope {
		if slope*p.Y[i] < 0 {
			h = min(h, (towardsZero*math.Abs(p.Y[i])+leastHeight)/math.Abs(slope))
		}
	}
	if d.gap < 1 {
		share := min(max(gapMargin*math.Sqrt(d.gap), leastShare), mostShare)
		h = min(h, d.gap-max(share*d.gap, atFold/2))
	}
	if rest := math.Abs(limit - d.delta); rest <= h {
		if p.stepTo(limit) {
			return false, nil
		}
		h = rest / 2
	}
	for ; h > atFold/100; h /= 2 {
		if p.stepTo(d.delta + d.way*h) {
			return false, nil
		}
	}
	// Rounding can bar the last steps to the fold of very unequal units.
	p.Place(d.y, d.delta)
	if d.gap < 100*atFold {
		return true, nil
	}
	return false, ErrLost
}

// depart differentiates G = 0 twice along the branch. The bend leaves out ∂²G/∂Δ², which
// stays bounded at a fold while the other terms grow.
func (p *Point) depart(way float64) {
	d := &p.last
	copy(d.y, p.Y)
	d.delta, d.way, d.gap = p.Delta, way, math.Inf(1)
	for i := range p.own {
		d.slope[i] = -way * p.own[i].YD
	}
	p.factor.Solve(d.slope)
	for i, slope := range d.slope {
		d.bend[i] = -slope * (p.own[i].YYY*slope + 2*way*p.own[i].YYD)
	}
	p.factor.Solve(d.bend)
	least := leading * largest(d.slope)
	for i, slope := range d.slope {
		if gap := slope / (2 * d.bend[i]); math.Abs(slope) >= least && gap > 0 {
			d.gap = min(d.gap, gap)
		}
	}
}

// stepTo predicts the well at delta from the departure, corrects that by Newton's
// method, and reports whether it arrived on the same branch.
func (p *Point) stepTo(delta float64) bool {
	d := &p.last
	h, move := math.Abs(delta-d.delta), 0.0
	for i, slope := range d.slope {
		change := h * (slope + h*d.bend[i]/2)
		if used := 2 * h * d.bend[i] / slope; used < 1 {
			change = 2 * h * slope / (1 + math.Sqrt(1-used)) // the square root with this slope and bend
		}
		p.Y[i], move = d.y[i]+change, max(move, math.Abs(change))
	}
	p.Delta = delta
	allowed, previous := trusted*move+levelSlope*h+arrived, math.Inf(1)
	for range maxCorrections {
		if !p.linearise() {
			return false
		}
		size := p.newtonStep()
		allowed -= size
		if !(allowed > 0) {
			return false
		}
		floats.Add(p.Y, p.step)
		if size < corrected*move+arrived/1000 || size < noise && size > previous/2 {
			return true
		}
		previous = size
	}
	return false
}

// Crossed returns the separation at which a unit passed through zero in the last step, if it did.
func (p *Point) Crossed(unit int) (delta float64, ok bool) {
	d := &p.last
	if (d.y[unit] < 0) == (p.Y[unit] < 0) {
		return 0, false
	}
	probe := p.energy.NewPoint()
	probe.last = *d
	height := func(delta float64) float64 {
		probe.stepTo(delta) // shorter than the step that succeeded
		return probe.Y[unit]
	}
	return rootfind.Find(height, d.delta, p.Delta, d.y[unit], p.Y[unit], atFold), true
}

// Fold is where a well vanishes.
type Fold struct {
	Delta  float64
	Y, Psi []float64 // Psi is the unit null vector of 𝒦, along which the assembly leaves
	A, B   float64   // 𝒜 = −ψ·∂G/∂Δ and ℬ = −½ ψ·∂²G/∂Y²[ψ, ψ]
}

// Fold returns the fold that [Point.Advance] has just reported.
func (p *Point) Fold() Fold {
	d := &p.last
	f := Fold{Delta: d.delta + d.way*d.gap, Y: make([]float64, len(d.y)), Psi: append([]float64{}, d.slope...)}
	floats.AddScaledTo(f.Y, d.y, 2*d.gap, d.slope)

	// The slope is nearly ψ already. Inverse iteration, (𝒦 + σ·W)·ψ′ = W·ψ, cleans it. The shift σ is
	// the least eigenvalue at the point, so that equal units that give way together keep equal shares.
	// W holds the units' stiffnesses, without which a stiff unit's σ would swamp a soft one's eigenvalue.
	units, shift, mass := p.energy.Units, 0.0, 0.0
	for i, slope := range d.slope {
		shift -= d.way * slope * p.own[i].YD
		mass += slope * slope * units[i].Ks
	}
	at := p.energy.NewPoint()
	at.Place(f.Y, f.Delta)
	for i, u := range units {
		at.diagonal[i] += shift / mass * u.Ks
	}
	at.factor.Set(at.diagonal)
	for range 3 {
		for i, u := range units {
			f.Psi[i] *= u.Ks
		}
		at.factor.Solve(f.Psi)
		floats.Scale(1/floats.Norm(f.Psi, 2), f.Psi)
	}
	for i, psi := range f.Psi {
		f.A -= psi * at.own[i].YD
		f.B -= psi * psi * psi * at.own[i].YYY / 2
	}
	return f
}
