package truss

// ForceLaw is the energy E(y, Δ) of a unit or a link that is deformed by y under the control Δ. Its
// force is ∂E/∂y, which may have kinks. A [Unit] is one, and package forcelaw makes others from
// formulas and measurements. Goroutines must be able to share it.
//
// Where a law has no value it gives NaN, and a solver that has to go there returns [ErrNoForce].
type ForceLaw interface {
	Energy(y, delta float64) float64
	Derivatives(y, delta float64) Derivatives
	// Reaction returns ∂E/∂Δ, the force with which the element resists the control.
	Reaction(y, delta float64) float64
}
