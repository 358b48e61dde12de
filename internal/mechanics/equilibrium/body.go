package equilibrium

import (
	"snapscope/internal/mechanics/element"
	"snapscope/internal/mechanics/mechanism"
)

// body is the tangent of a unit with inner coordinates, whose Hessian is a block of the point's springs.
type body struct {
	mechanism.Body
	element.Tangent
	first, second, out []float64 // room for its own coordinates
}

func (p *Point) addBodies() {
	for k, b := range p.m.Bodies {
		n := len(b.Coordinates)
		room := make([]float64, 3*n)
		p.bodies = append(p.bodies, body{b, b.NewTangent(p.springs.Blocks[k].K), room[:n:n], room[n : 2*n : 2*n], room[2*n:]})
	}
}

// placeBodies sets their Hessians, and adds their G and ∂G/∂Δ to those of the units.
func (p *Point) placeBodies() {
	for _, b := range p.bodies {
		gradient, byDelta := b.out, b.second
		b.Place(mechanism.Gather(b.Body, p.Y, b.first), p.Delta, gradient, byDelta)
		unit := b.Coordinates[0]
		gradient[0] += p.own[unit].Y
		byDelta[0] += p.own[unit].YD
		for a, i := range b.Coordinates {
			p.own[i].Y, p.own[i].YD = gradient[a], byDelta[a]
		}
	}
}

// subtractBodiesSecond takes the second derivative of their G along two moves from out.
func (p *Point) subtractBodiesSecond(first, second element.Direction, out []float64) {
	for _, b := range p.bodies {
		b.Second(
			element.Direction{Z: mechanism.Gather(b.Body, first.Z, b.first), Delta: first.Delta},
			element.Direction{Z: mechanism.Gather(b.Body, second.Z, b.second), Delta: second.Delta}, b.out)
		for a, i := range b.Coordinates {
			out[i] -= b.out[a]
		}
	}
}

// softenBodies applies [element.Tangent.Soften] for the reach of each coordinate.
func (p *Point) softenBodies(reach []float64, margin float64) {
	for _, b := range p.bodies {
		b.Soften(mechanism.Gather(b.Body, reach, b.first), margin)
	}
}
