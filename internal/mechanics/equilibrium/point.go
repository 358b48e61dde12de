// Package equilibrium works with the minima of a mechanism's energy: it descends into one,
// follows it as the control moves until it vanishes, and proves that a motion cannot
// leave it. It never lists all equilibria, of which N units have up to 3^N.
//
// G is the gradient of the energy, and 𝒦 its Hessian.
package equilibrium

import (
	"errors"

	"snapscope/internal/mechanics/element"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// ErrLost reports a search that did not converge, which takes a degenerate point.
var ErrLost = errors.New("the search lost a stable state at a degenerate point")

// Point is a configuration with the derivatives of the energy there. Its methods
// move it, and one goroutine owns it.
type Point struct {
	Y     []float64
	Delta float64

	m        *mechanism.Mechanism
	springs  *sparse.Network     // with the links' stiffnesses here
	own      []truss.Derivatives // of each coordinate alone; those of a body lack the terms that are in its tangent
	links    []truss.Derivatives // of each link, unless they are linear
	bodies   []body
	gradient []float64
	factor   *sparse.Real
	diagonal []float64 // scratch, as are step and tensions
	step     []float64
	tensions []float64
	last     departure

	gauge  *mechanism.Gauge // made when needed, as are the rest
	chords *mechanism.Chords
	twins  *twins
	flow   *flow
}

// NewPoint returns a point that is yet to be placed.
func NewPoint(m *mechanism.Mechanism) *Point {
	n := len(m.Scales)
	room := make([]float64, 7*n)
	part := func(k int) []float64 { return room[k*n : (k+1)*n : (k+1)*n] }
	springs := m.OwnSprings()
	p := &Point{
		m: m, springs: springs, own: make([]truss.Derivatives, n), factor: springs.Real(m.LinkLaw == nil),
		Y: part(0), gradient: part(1), diagonal: part(2), step: part(3),
		last: departure{y: part(4), slope: part(5), bend: part(6)},
	}
	p.addBodies()
	if m.LinkLaw != nil {
		p.links = make([]truss.Derivatives, len(springs.Links))
		p.tensions = make([]float64, len(springs.Links))
	}
	return p
}

// Gauge returns the point's own gauge.
func (p *Point) Gauge() *mechanism.Gauge {
	if p.gauge == nil {
		p.gauge = p.m.NewGauge()
	}
	return p.gauge
}

// Place moves the point, and reports whether 𝒦 is positive definite there.
func (p *Point) Place(y []float64, delta float64) bool {
	copy(p.Y, y)
	p.Delta = delta
	return p.linearise()
}

// linearise evaluates the derivatives and factors 𝒦, and reports whether that is positive definite.
func (p *Point) linearise() bool {
	p.m.SetOwn(p.own, p.Y, p.Delta)
	p.placeBodies()
	for i := range p.own {
		p.diagonal[i] = p.own[i].YY
	}
	if p.links != nil {
		p.springs.Stretches(p.Y, p.Delta, p.tensions)
		for k, stretch := range p.tensions {
			p.links[k] = p.m.Link(k, stretch, p.Delta)
			p.springs.Links[k].K = p.links[k].YY
		}
	}
	p.restiffen()
	p.sumForces()
	return p.definite()
}

// restiffen must follow a change in the stiffness of the links or the bodies.
func (p *Point) restiffen() {
	if p.links != nil || p.bodies != nil {
		p.springs.Restiffen()
	}
}

// multiply sets out to 𝒦·x.
func (p *Point) multiply(x, out []float64) {
	for i := range out {
		out[i] = p.own[i].YY * x[i]
	}
	p.springs.AddForces(x, out)
	p.springs.AddBlockForces(x, out)
}

func (p *Point) sumForces() {
	for i := range p.own {
		p.gradient[i] = p.own[i].Y
	}
	if p.links == nil {
		p.springs.AddForces(p.Y, p.gradient)
		return
	}
	for k := range p.links {
		p.tensions[k] = p.links[k].Y
	}
	p.springs.AddTensions(p.tensions, p.gradient)
}

// definite factors the springs plus the diagonal, and reports whether that is positive definite.
func (p *Point) definite() bool {
	p.factor.Set(p.diagonal)
	return p.factor.Definite()
}

// newtonStep sets the step to −M⁻¹·G for the factored matrix M, and returns its size.
func (p *Point) newtonStep() float64 {
	for i, g := range p.gradient {
		p.step[i] = -g
	}
	p.factor.Solve(p.step)
	return p.m.Size(p.step)
}

// extent returns the size by which moves are measured: 1, unless some unit is far from its middle.
func (p *Point) extent() float64 { return max(1, p.m.Distance(p.Y, p.m.Middles)) }

// controlForce sets out to −way·∂G/∂Δ, with which a move of the control pushes the units.
func (p *Point) controlForce(way float64, out []float64) {
	for i := range p.own {
		out[i] = -way * p.own[i].YD
	}
	if p.links == nil {
		return
	}
	for k, d := range p.links {
		p.tensions[k] = -way * d.YD
		if p.springs.Links[k].I == sparse.Ground {
			p.tensions[k] += way * d.YY
		}
	}
	p.springs.AddTensions(p.tensions, out)
}

// secondOrderForce sets out to minus the second derivative of G, along a move of y by slope and of Δ
// by way. It leaves out the laws' ∂²/∂Δ², which stays bounded at a fold while the other terms grow.
func (p *Point) secondOrderForce(slope []float64, way float64, out []float64) {
	for i, s := range slope {
		out[i] = -s * (p.own[i].YYY*s + 2*way*p.own[i].YYD)
	}
	along := element.Direction{Z: slope, Delta: way}
	p.subtractBodiesSecond(along, along, out)
	if p.links == nil {
		return
	}
	p.springs.Stretches(slope, way, p.tensions)
	for k, s := range p.tensions {
		p.tensions[k] = -s * (p.links[k].YYY*s + 2*way*p.links[k].YYD)
	}
	p.springs.AddTensions(p.tensions, out)
}

// Softest returns a lower bound on the least eigenvalue of 𝒦 over the drags, at a stable point. Where
// 𝒦⁻¹ has no negative entry, that is one over its largest row sum, and elsewhere over its trace.
func (p *Point) Softest() float64 {
	bound := 0.0
	if p.m.ZMatrix {
		copy(p.step, p.m.Drag)
		p.factor.Solve(p.step)
		for _, sum := range p.step {
			bound = max(bound, sum)
		}
		return 1 / bound
	}
	p.factor.Compliances(p.step, nil)
	for i, drag := range p.m.Drag {
		bound += drag * p.step[i]
	}
	return 1 / bound
}

// Slope returns dY/dΔ at the bottom of a well. It holds until the point is next used.
func (p *Point) Slope() []float64 {
	p.controlForce(1, p.step)
	p.factor.Solve(p.step)
	return p.step
}

// Solve replaces x by 𝒦⁻¹·x at a stable point.
func (p *Point) Solve(x []float64) { p.factor.Solve(x) }

// Linearisation sets G, ∂G/∂Δ and the rows of 𝒦, at the point as it was last placed.
func (p *Point) Linearisation(gradient, byDelta []float64, hessian [][]float64) {
	copy(gradient, p.gradient)
	p.controlForce(-1, byDelta)
	for i, row := range hessian {
		clear(p.step)
		p.step[i] = 1
		p.multiply(p.step, row)
	}
}

// explain returns the rig's own fault for a failure at this point, if it has one.
func (p *Point) explain(err error) error {
	if trouble := p.m.Diagnose(p.Y, p.Delta); trouble != nil {
		return trouble
	}
	return err
}
