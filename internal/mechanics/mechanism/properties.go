package mechanism

import (
	"slices"

	"snapscope/internal/numeric/sparse"
)

// Properties is all that a solver may know of a mechanism's kind. Each allows a method or spares a guard.
type Properties struct {
	// Dimensionless: the scales of length, of time and of Δ are all 1, as the tolerances were tuned for.
	Dimensionless bool
	// Monotone: the motion without inertia keeps the order of two configurations, and the control pushes all
	// units one way. So monotone iteration can replace a descent, the start is the highest equilibrium, and a
	// well ends in nothing but a fold.
	Monotone bool
	// Local: a snap moves only the units near it, as long as the springs are weak.
	Local bool
	// Confined: every force is finite everywhere and pushes back from afar, so nothing runs away.
	Confined bool
	// Smooth: no law has a kink.
	Smooth bool
	// Minima: each unit swings to a minimum soon after its snap, so that both criteria come at no extra cost.
	Minima bool
	// Adiabatic: with an identity mass, a small ringing obeys the WKB approximation.
	Adiabatic bool

	// ZMatrix: the Hessian has no positive entry off its diagonal, so that in a well its inverse has no negative one.
	ZMatrix bool
	// IdentityMass: the matrices of the masses and of the drags are both the identity.
	IdentityMass bool

	// LastFold is about the control by which all units have snapped, if they do.
	LastFold float64
	// Accuracy is the share of the span to which a snap point is worth finding.
	Accuracy float64
}

// FullAccuracy is the [Properties.Accuracy] of laws that are not themselves approximations.
const FullAccuracy = 1e-6

// newProperties returns those that follow from the laws.
func newProperties(m *Mechanism, trussesBetweenWalls bool) Properties {
	if trussesBetweenWalls {
		return Properties{
			Dimensionless: true, Monotone: true, Local: true, Confined: true, Smooth: true, Minima: true, Adiabatic: true,
			LastFold: 1, Accuracy: FullAccuracy, // the springs of a flat truss are then at their natural length
		}
	}
	p := Properties{Smooth: smooth(m.LinkLaw), LastFold: m.DeltaEnd, Accuracy: FullAccuracy}
	for _, u := range m.Units {
		p.Smooth = p.Smooth && smooth(u.Law)
		if u.element != nil {
			p.Accuracy = max(p.Accuracy, u.element.Layout().Accuracy)
		}
	}
	return p
}

// setStructure sets those that follow from the links and the masses.
func (m *Mechanism) setStructure() {
	plain := !m.Springs.Series && m.Bodies == nil
	uneven := func(x float64) bool { return x != 1 }
	pushes := func(l sparse.Link) bool { return l.K < 0 }
	m.IdentityMass = plain && !slices.ContainsFunc(m.Mass, uneven) && !slices.ContainsFunc(m.Drag, uneven)
	m.ZMatrix = plain && m.LinkLaw == nil && !slices.ContainsFunc(m.Springs.Links, pushes)
}
