// Package equilibrium works with the minima of an assembly's energy: it descends into one,
// follows it as the walls move until it vanishes, and proves that a motion cannot
// leave it. It never lists all equilibria, of which N units have up to 3^N.
//
// All of it rests on the springs only pulling heights together. The Hessian 𝒦 then has
// no positive entry off its diagonal, so in a well 𝒦⁻¹ has no negative one.
package equilibrium

import (
	"errors"
	"math"

	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// ErrLost reports a search that did not converge, which takes a degenerate point.
var ErrLost = errors.New("the search lost a stable state at a degenerate point")

// Energy is an assembly's energy in one form. Goroutines may share it.
type Energy struct {
	Units   []truss.Unit
	Springs *sparse.Network
}

// NewEnergy returns the energy of a valid assembly.
func NewEnergy(a truss.Assembly, p truss.Potential) *Energy {
	units := make([]truss.Unit, len(a.Units))
	for i, u := range a.Units {
		units[i] = u.In(p)
	}
	var links []sparse.Link
	for _, s := range a.Springs {
		if k := a.K12 * s.Weight; k > 0 {
			links = append(links, sparse.Link{I: s.Between[0], J: s.Between[1], K: k})
		}
	}
	return &Energy{units, sparse.NewNetwork(len(units), links)}
}

// At returns 𝒰.
func (e *Energy) At(y []float64, delta float64) (energy float64) {
	for i, u := range e.Units {
		energy += u.Energy(y[i], delta)
	}
	for _, l := range e.Springs.Links {
		energy += l.K * (y[l.I] - y[l.J]) * (y[l.I] - y[l.J]) / 2
	}
	return energy
}

// Point is a configuration with the derivatives of the energy there. Its methods
// move it, and one goroutine owns it.
type Point struct {
	Y     []float64
	Delta float64

	energy   *Energy
	own      []truss.Derivatives // of each unit alone
	gradient []float64
	factor   *sparse.Real
	diagonal []float64 // scratch, as is step
	step     []float64
	last     departure
}

// NewPoint returns a point that is yet to be placed.
func (e *Energy) NewPoint() *Point {
	n := len(e.Units)
	room := make([]float64, 7*n)
	part := func(k int) []float64 { return room[k*n : (k+1)*n : (k+1)*n] }
	return &Point{
		energy: e, own: make([]truss.Derivatives, n), factor: e.Springs.Real(),
		Y: part(0), gradient: part(1), diagonal: part(2), step: part(3),
		last: departure{y: part(4), slope: part(5), bend: part(6)},
	}
}

// Place moves the point, and reports whether 𝒦 is positive definite there.
func (p *Point) Place(y []float64, delta float64) bool {
	copy(p.Y, y)
	p.Delta = delta
	return p.linearise()
}

// linearise evaluates the derivatives and factors 𝒦, and reports whether that is positive definite.
func (p *Point) linearise() bool {
	for i, u := range p.energy.Units {
		p.own[i] = u.Derivatives(p.Y[i], p.Delta)
	}
	p.sumForces()
	for i := range p.own {
		p.diagonal[i] = p.own[i].YY
	}
	return p.definite()
}

func (p *Point) sumForces() {
	for i := range p.own {
		p.gradient[i] = p.own[i].Y
	}
	p.energy.Springs.AddForces(p.Y, p.gradient)
}

// definite factors the springs plus the diagonal, and reports whether that is positive definite.
func (p *Point) definite() bool {
	p.factor.Set(p.diagonal)
	return p.factor.Definite()
}

// newtonStep sets the step to −M⁻¹·G for the factored matrix M, and returns its largest entry.
func (p *Point) newtonStep() float64 {
	for i, g := range p.gradient {
		p.step[i] = -g
	}
	p.factor.Solve(p.step)
	return largest(p.step)
}

// Softest returns a lower bound on the least eigenvalue of 𝒦 at a stable point: one
// over the largest row sum of 𝒦⁻¹.
func (p *Point) Softest() float64 {
	for i := range p.step {
		p.step[i] = 1
	}
	p.factor.Solve(p.step)
	return 1 / largest(p.step)
}

// Slope returns dY/dΔ at the bottom of a well. It holds until the point is next used.
func (p *Point) Slope() []float64 {
	for i := range p.own {
		p.step[i] = -p.own[i].YD
	}
	p.factor.Solve(p.step)
	return p.step
}

// Solve replaces x by 𝒦⁻¹·x at a stable point.
func (p *Point) Solve(x []float64) { p.factor.Solve(x) }

// largest returns the greatest magnitude in x, or NaN if there is one.
func largest(x []float64) (size float64) {
	for _, value := range x {
		size = max(size, math.Abs(value))
	}
	return size
}
