package forcelaw

import (
	"cmp"

	"snapscope/internal/numeric/quadrature"
	"snapscope/truss"
)

// Function is the law of a smooth force that is written in Go. Its derivatives are differences of
// fourth order, and the stiffness is good to about 1e-11. For kinks, or for speed, use a [Formula].
// Write it with keys: it may gain fields.
type Function struct {
	// Force returns ∂E/∂y. Goroutines must be able to call it at once.
	Force func(y, delta float64) float64
	// Start is the y at which the energy is zero.
	Start float64
	// YScale and DeltaScale are the changes in y and in delta over which the force bends, to within
	// a factor of ten. They set the steps of the differences; 0 stands for 1.
	YScale, DeltaScale float64

	_ struct{}
}

// differenceStep, as a share of the scale, balances the error h⁴ against the rounding 1e-16/h.
const differenceStep = 1.0 / 1024

// differences returns the first two derivatives of f at x, where its value is centre.
func differences(f func(float64) float64, x, centre, scale float64) (first, second float64) {
	h := differenceStep * cmp.Or(scale, 1)
	above, below := f(x+h)-centre, f(x-h)-centre
	farAbove, farBelow := f(x+2*h)-centre, f(x-2*h)-centre
	first = (8*(above-below) - (farAbove - farBelow)) / (12 * h)
	second = (16*(above+below) - (farAbove + farBelow)) / (12 * h * h)
	return first, second
}

func (f *Function) byY(y, delta float64) (force, stiffness, bend float64) {
	force = f.Force(y, delta)
	stiffness, bend = differences(func(y float64) float64 { return f.Force(y, delta) }, y, force, f.YScale)
	return force, stiffness, bend
}

func (f *Function) byDelta(y, delta float64) float64 {
	force := func(delta float64) float64 { return f.Force(y, delta) }
	slope, _ := differences(force, delta, force(delta), f.DeltaScale)
	return slope
}

// Energy returns the integral of the force from Start to y.
func (f *Function) Energy(y, delta float64) float64 {
	return quadrature.Adaptive(func(y float64) float64 { return f.Force(y, delta) }, f.Start, y)
}

// Derivatives returns those of [Function.Energy].
func (f *Function) Derivatives(y, delta float64) truss.Derivatives {
	var d truss.Derivatives
	d.Y, d.YY, d.YYY = f.byY(y, delta)
	d.YD = f.byDelta(y, delta)
	d.YYD, _ = differences(func(y float64) float64 { return f.byDelta(y, delta) }, y, d.YD, f.YScale)
	return d
}

// Reaction returns ∂E/∂Δ.
func (f *Function) Reaction(y, delta float64) float64 {
	return quadrature.Adaptive(func(y float64) float64 { return f.byDelta(y, delta) }, f.Start, y)
}
