package equilibrium

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// boxMargin widens each trial box beyond what the last one showed to be needed.
	boxMargin = 1.02
	// maxBoxes brings the trials within a few per cent of the barrier of a lone unit.
	maxBoxes = 20
	// boxSamples on each side find a unit's softest secant, which lies at the box's
	// edge unless the box reaches past zero.
	boxSamples = 4
	// leastExcess is an energy, for each unit of stiffness, that stands clear of rounding.
	leastExcess = 1e-14
)

// Traps reports whether a motion at heights y and velocities v has too little energy
// ever to leave the well at whose bottom p is, while the walls stay still.
//
// It seeks a box about the bottom in which each unit's energy lies above a parabola.
// With K the stiffness of those parabolas and the springs, an energy E above the bottom
// moves height i by at most √(2·E·K⁻¹ᵢᵢ). If that is within the box, the motion stays
// there. The same test on the secants of the forces shows that the box holds no other
// equilibrium, so any damping brings the motion to the bottom.
func (p *Point) Traps(y, v []float64) bool {
	excess := p.excess(y, v)
	n := len(y)
	box, needed, forceSecants := make([]float64, n), make([]float64, n), make([]float64, n)
	defer p.linearise()
	for range maxBoxes {
		p.factor.InverseDiagonal(needed)
		inside := true
		for i := range box {
			needed[i] = math.Sqrt(2 * excess * needed[i])
			inside = inside && needed[i] < box[i] && math.Abs(y[i]-p.Y[i]) < box[i]
		}
		if inside {
			copy(p.diagonal, forceSecants)
			return p.definite()
		}
		for i := range box {
			box[i] = max(box[i], boxMargin*needed[i])
			p.diagonal[i], forceSecants[i] = p.secants(i, box[i])
		}
		if !p.definite() {
			break
		}
	}
	return false
}

// excess returns the energy of a motion above the bottom of the well.
func (p *Point) excess(y, v []float64) float64 {
	floor := 0.0
	for _, u := range p.energy.Units {
		floor += leastExcess * (u.Ks + u.Kt)
	}
	return floats.Dot(v, v)/2 + max(p.energy.At(y, p.Delta)-p.energy.At(p.Y, p.Delta), 0) + floor
}

// secants returns the least stiffness of a parabola that stays below a unit's energy within
// reach of the bottom, and of a line that stays below its force.
func (p *Point) secants(unit int, reach float64) (ofEnergy, ofForce float64) {
	u, bottom, own := p.energy.Units[unit], p.Y[unit], p.own[unit]
	ofEnergy, ofForce = own.YY, own.YY
	if reach > math.Abs(bottom) {
		ofForce = min(ofForce, u.Derivatives(0, p.Delta).YY) // a shallow well may hide between the samples
	}
	rest := u.Energy(bottom, p.Delta)
	for k := -boxSamples; k <= boxSamples; k++ {
		x := reach * float64(k) / boxSamples
		if k == 0 {
			continue
		}
		secant := (u.Derivatives(bottom+x, p.Delta).Y - own.Y) / x
		ofForce = min(ofForce, secant)
		// Close to the bottom the energies cancel, and the force's secant, which is softer, stands in.
		if math.Abs(x) > 1e-4 {
			secant = 2 * (u.Energy(bottom+x, p.Delta) - rest - own.Y*x) / (x * x)
		}
		ofEnergy = min(ofEnergy, secant)
	}
	return ofEnergy, ofForce
}

// Ringing sets reach to how far each height can swing, if the assembly is at the stable
// point p with velocities v, and is linear. It returns the largest share by which
// the stiffness of any mode changes over that swing, which tells whether it is.
func (p *Point) Ringing(v, reach []float64) (softening float64) {
	p.newtonStep()
	twiceEnergy := floats.Dot(v, v) - floats.Dot(p.step, p.gradient)
	p.factor.InverseDiagonal(reach)
	for i, compliance := range reach {
		reach[i] = math.Sqrt(twiceEnergy * compliance)
		p.step[i] = math.Abs(p.own[i].YYY) * reach[i]
	}
	p.factor.Solve(p.step)
	return largest(p.step)
}
