// Package element says what the solvers need of a unit that has inner coordinates besides its y, as an
// arch has the modes of its shape. Links, grips and loads act on y alone.
//
// Throughout, z holds the unit's coordinates, with y first. All are lengths, and 0 where it starts.
package element

import "snapscope/internal/numeric/simd"

// Provider is a force law that has inner coordinates. The solvers then use those, and not the law's own
// methods, which hold y and let the rest settle.
type Provider interface {
	Element() Element
}

// Element is the energy E(z, Δ) of a unit, with its inertia. Goroutines may share it.
type Element interface {
	Layout() *Layout
	Energy(z []float64, delta float64) float64
	// Reaction returns ∂E/∂Δ.
	Reaction(z []float64, delta float64) float64
	// Relaxed returns the z of least energy with y held.
	Relaxed(y, delta float64) []float64
	// Asymmetry returns how lopsided the unit is, as a share of its height at the start.
	Asymmetry(z []float64) float64
	// NewTangent and NewStages return room for one goroutine, which keeps its n×n Hessian in the given place.
	NewTangent(hessian []float64) Tangent
	NewStages(hessian []float64) Stages
}

// Layout holds an element's constants. With its base moving at the speed u, its kinetic energy is
//
//	½·Whole·u² + u·Σ Moments[a]·zₐ′ + ½·Σ Masses[a]·zₐ′²,
//
// and the damping resists each coordinate with Υ·factor·Drags[a]·zₐ′.
type Layout struct {
	Whole                  float64
	Masses, Moments, Drags []float64

	Middle float64 // the y that it passes when it snaps
	Width  float64 // the scale of the inner coordinates
	// The unit as one mass on a spring and a dashpot, for its scales of force and time.
	Stiffness, Mass, Drag float64
	// Accuracy is the share of the control's range to which the coordinates give a snap point.
	Accuracy float64
}

// Direction is a move of the coordinates and of the control.
type Direction struct {
	Z     []float64
	Delta float64
}

// Tangent holds the derivatives of an element's energy at one point.
type Tangent interface {
	// Place sets the gradient G, ∂G/∂Δ and the Hessian. Away from an equilibrium, the Hessian may be
	// another matrix that serves Newton's method better.
	Place(z []float64, delta float64, gradient, byDelta []float64)
	// Second sets out to the second derivative of G along two moves.
	Second(a, b Direction, out []float64)
	// Soften replaces the Hessian by that of a paraboloid which stays below the energy, while no
	// coordinate moves by more than its reach. A margin above 1 overstates the loss by that factor.
	Soften(reach []float64, margin float64)
}

// Stages gives an element's forces to the integrator, at all the stages of a step at once. The last
// entry of each row is that of the step's start, z₀.
type Stages interface {
	// Tune begins a Newton iteration, and sets the Hessian H to about that at one stage. The last stage is asked
	// for only once z has converged, and H is then exact.
	Tune(delta *simd.Row, z []simd.Row, stage int)
	// Forces sets g to G − H·(z − z₀). Each call must have the next iterate.
	Forces(delta *simd.Row, z, g []simd.Row)
}
