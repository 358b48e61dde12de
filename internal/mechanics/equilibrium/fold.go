package equilibrium

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// crowded is the distance between the slope's direction and ψ that shows a second mode to be nearly
	// as soft, as when almost equal units give way together. The extrapolation to the fold is then rough.
	crowded = 1e-3
	// polishes each gain the ratio of the two modes' stiffnesses, which is at least about ten.
	polishes = 6
)

// Kind is a way in which a well ends.
type Kind string

// The kinds.
const (
	SaddleNode Kind = "fold"      // it meets a saddle, and both vanish
	Pitchfork  Kind = "pitchfork" // it turns unstable in a mode that the control does not drive
	Kink       Kind = "kink"      // a law's stiffness jumps
)

// Fold is where a well ends.
type Fold struct {
	Kind   Kind
	Delta  float64
	Y, Psi []float64 // Psi is the unit null vector of 𝒦, along which the mechanism leaves
	// 𝒜 = −ψ·∂G/∂Δ and ℬ = −½ ψ·∂²G/∂Y²[ψ, ψ], with Δ counted along the way. Both are 0 unless it is a plain fold.
	A, B float64
	// Perfect tells that nothing in the mechanism prefers ψ to −ψ.
	Perfect bool

	way       float64 // in which the control moves
	clearance float64 // the distance in Δ at which a pitchfork is left
}

// Fold returns the fold that [Point.Advance] has just reported.
//
// The slope is nearly ψ already. Inverse iteration, (𝒦 + σ·W)·ψ′ = W·ψ, cleans it. The shift σ is
// the least eigenvalue at the point, so that equal units that give way together keep equal shares.
// W holds the units' stiffnesses, without which a stiff unit's σ would swamp a soft one's eigenvalue.
func (p *Point) Fold() Fold {
	d := &p.last
	if d.pitchfork != nil {
		return p.pitchfork(d.pitchfork)
	}
	if math.IsInf(d.gap, 1) {
		return p.corner()
	}
	f := Fold{Kind: SaddleNode, Delta: d.delta + d.way*d.gap, way: d.way}
	f.Y, f.Psi = make([]float64, len(d.y)), slices.Clone(d.slope)
	floats.AddScaledTo(f.Y, d.y, 2*d.gap, d.slope)
	p.controlForce(d.way, p.step)
	weight := 0.0
	for i, slope := range d.slope {
		weight += slope * slope * p.m.Scales[i].Stiffness
	}
	shift := floats.Dot(d.slope, p.step) / weight
	at := NewPoint(p.m)
	at.reduce(&f, shift, d.way)

	cosine := floats.Dot(f.Psi, d.slope) / floats.Norm(d.slope, 2)
	if cosine > 1-crowded*crowded/2 || cosine < 0.9 { // a fold that is all but double has no one ψ
		return f
	}
	for range polishes {
		at.polish(&f)
		at.reduce(&f, shift, d.way)
	}
	return f
}

// reduce places the point at the fold, and finds its ψ, 𝒜 and ℬ.
func (p *Point) reduce(f *Fold, shift, way float64) {
	p.Place(f.Y, f.Delta)
	for i, scale := range p.m.Scales {
		p.diagonal[i] += shift * scale.Stiffness
	}
	p.factor.Set(p.diagonal)
	for range 3 {
		for i, scale := range p.m.Scales {
			f.Psi[i] *= scale.Stiffness
		}
		p.factor.Solve(f.Psi)
		floats.Scale(1/floats.Norm(f.Psi, 2), f.Psi)
	}
	p.controlForce(way, p.step)
	f.A = floats.Dot(f.Psi, p.step)
	p.secondOrderForce(f.Psi, 0, p.step)
	f.B = floats.Dot(f.Psi, p.step) / 2
}

// polish moves a reduced fold across ψ until G is 0, and along ψ until ψ·𝒦·ψ is.
func (p *Point) polish(f *Fold) {
	p.multiply(f.Psi, p.step)
	along := floats.Dot(f.Psi, p.step) / (2 * f.B)
	p.newtonStep()
	floats.AddScaled(p.step, along-floats.Dot(f.Psi, p.step), f.Psi)
	if p.m.Size(p.step) < math.Sqrt(atFold) { // or else ℬ all but vanishes, as at a cusp
		floats.Add(f.Y, p.step)
	}
}
