package equilibrium

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/truss"
)

const (
	// boxMargin widens each trial box beyond what the last one showed to be needed.
	boxMargin = 1.02
	// maxBoxes brings the trials within a few per cent of the barrier of a lone unit.
	maxBoxes = 20
	// A law is sampled at its features, and between them at least leastSamples times on each
	// side of the bottom, and samplesPerWidth times in a width, up to mostSamples.
	leastSamples, samplesPerWidth, mostSamples = 4, 48, 400
	// forceMargin is how much more a body's force may soften over a swing than its energy does.
	forceMargin = 2
	// leastExcess is an energy, as a share of a unit's own scale, that stands clear of rounding.
	leastExcess = 1e-14
)

// Traps reports whether a motion at y with velocities v has too little energy
// ever to leave the well at whose bottom p is, while the control stays still.
//
// It seeks a box about the bottom in which each element's energy lies above a parabola.
// With K the stiffness of those parabolas, an energy E above the bottom
// deforms element i by at most √(2·E·K⁻¹ᵢᵢ). If that is within the box, the motion stays
// there. The same test on the secants of the forces shows that the box holds no other
// equilibrium, so any damping brings the motion to the bottom.
func (p *Point) Traps(y, v []float64) bool {
	excess := p.excess(y, v)
	bottom, now := p.deformations(p.Y), p.deformations(y)
	box := make([]float64, len(bottom))
	needed := make([]float64, len(bottom))
	ofEnergy := make([]float64, len(bottom))
	ofForce := make([]float64, len(bottom))
	defer p.linearise()
	for range maxBoxes {
		p.swings(2*excess, needed)
		inside := true
		for e := range box {
			inside = inside && needed[e] < box[e] && math.Abs(now[e]-bottom[e]) < box[e]
		}
		if inside {
			p.softenBodies(box, forceMargin)
			return p.definiteWith(ofForce)
		}
		for e := range box {
			box[e] = max(box[e], boxMargin*needed[e])
			ofEnergy[e], ofForce[e] = p.secants(e, bottom[e], box[e])
		}
		p.softenBodies(box, 1)
		if !p.definiteWith(ofEnergy) {
			break
		}
	}
	return false
}

// The elements are the coordinates, and then the links unless those are linear.

func (p *Point) deformations(y []float64) []float64 {
	all := slices.Concat(y, p.tensions)
	if p.links != nil {
		p.springs.Stretches(y, p.Delta, all[len(y):])
	}
	return all
}

func (p *Point) element(e int, deformation float64) truss.Derivatives {
	switch {
	case e < len(p.m.Units):
		return p.m.Own(e, deformation, p.Delta)
	case e < len(p.Y):
		return truss.Derivatives{}
	}
	return p.m.Link(e-len(p.Y), deformation, p.Delta)
}

// definiteWith factors the given stiffnesses of the elements, and reports whether that is positive definite.
func (p *Point) definiteWith(stiffnesses []float64) bool {
	n := copy(p.diagonal, stiffnesses)
	for k := range p.links {
		p.springs.Links[k].K = stiffnesses[n+k]
	}
	p.restiffen()
	return p.definite()
}

// swings sets how far each element can be deformed with the factored stiffness, given twice the energy.
func (p *Point) swings(twiceEnergy float64, reach []float64) {
	p.factor.Compliances(reach[:len(p.Y)], reach[len(p.Y):])
	for e, compliance := range reach {
		reach[e] = math.Sqrt(twiceEnergy * max(compliance, 0))
	}
}

// excess returns the energy of a motion above the bottom of the well.
func (p *Point) excess(y, v []float64) float64 {
	gauge := p.Gauge()
	bottom := gauge.Energy(p.Y, p.Delta)
	scale := math.Abs(bottom)
	for _, u := range p.m.Units {
		scale += u.Stiffness * u.Width * u.Width
	}
	return gauge.Kinetic(v) + max(gauge.Energy(y, p.Delta)-bottom, 0) + leastExcess*scale
}

// secants returns the least stiffness of a parabola that stays below an element's energy within
// reach of the bottom, and of a line that stays below its force. It integrates the force, since
// energies would cancel close to the bottom.
func (p *Point) secants(e int, bottom, reach float64) (ofEnergy, ofForce float64) {
	own := p.element(e, bottom)
	ofEnergy, ofForce = own.YY, own.YY
	for _, way := range [...]float64{-1, 1} {
		last, lastX, energy := own, 0.0, 0.0
		for _, x := range p.samples(e, bottom, way*reach) {
			d := p.element(e, bottom+x)
			h := x - lastX
			energy += h*((d.Y+last.Y)/2-own.Y) - h*h*(d.YY-last.YY)/12
			ofEnergy = min(ofEnergy, 2*energy/(x*x))
			ofForce = min(ofForce, (d.Y-own.Y)/x)
			last = d
			lastX = x
		}
	}
	return ofEnergy, ofForce
}

// samples returns the offsets from the bottom at which to look at an element, outwards up to reach.
func (p *Point) samples(e int, bottom, reach float64) (offsets []float64) {
	var width float64
	switch {
	case e < len(p.m.Units):
		u := &p.m.Units[e]
		width = u.Width
		for _, turn := range slices.Concat(u.Turns, p.m.Middles[e:e+1]) {
			if share := (turn - bottom) / reach; share > 1.0/mostSamples && share < 1 {
				offsets = append(offsets, turn-bottom)
			}
		}
	case e < len(p.Y):
		return nil
	default:
		width = p.m.LinkWidth(e - len(p.Y))
	}
	count := min(leastSamples*(1+float64(len(offsets)))+math.Floor(samplesPerWidth*math.Abs(reach)/width),
		mostSamples*(1+float64(len(offsets))))
	for k := 1.0; k <= count; k++ {
		offsets = append(offsets, reach*k/count)
	}
	for _, cut := range p.m.Cuts(e, bottom, bottom+reach, p.Delta) {
		if math.Abs(cut-bottom) > noise*width { // or the secant would be rounding
			offsets = append(offsets, cut-bottom)
		}
	}
	slices.Sort(offsets)
	if reach < 0 {
		slices.Reverse(offsets)
	}
	return offsets
}

// Ringing returns how far each unit can swing, if the mechanism is at the stable point p with
// velocities v, and is linear. It reports whether it is: over that swing, the stiffness of no mode
// may change by more than the given share. It reuses room, which may be nil.
func (p *Point) Ringing(v []float64, share float64, room []float64) (reach []float64, linear bool) {
	n := len(p.Y)
	reach = slices.Grow(room[:0], n+len(p.links))[:n+len(p.links)]
	p.newtonStep()
	p.swings(2*p.Gauge().Kinetic(v)-floats.Dot(p.step, p.gradient), reach)
	if p.m.Monotone {
		for i := range p.step {
			p.step[i] = math.Abs(p.own[i].YYY) * reach[i]
		}
		p.factor.Solve(p.step)
		return reach, p.m.Size(p.step) < share
	}
	softened := p.deformations(p.Y)
	for e, at := range softened {
		if len(p.m.Cuts(e, at-reach[e], at+reach[e], p.Delta)) > 0 {
			return reach[:n], false
		}
		k := p.element(e, at).YY
		change := max(math.Abs(p.element(e, at+reach[e]).YY-k), math.Abs(p.element(e, at-reach[e]).YY-k))
		softened[e] = k - change/share
	}
	p.softenBodies(reach, 1/share)
	defer p.linearise()
	return reach[:n], p.definiteWith(softened)
}
