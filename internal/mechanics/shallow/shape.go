package shallow

import "math"

// deflection returns w₀ − w at s, where the φₐ are the given shapes. A nil z is the rest.
func (a *Arch) deflection(s float64, shapes []jet, z []float64) jet {
	sum := a.tilted(s)
	for k, shape := range shapes {
		share := a.rest[k]
		if z != nil {
			share += z[k]
		}
		sum = sum.plus(share, shape)
	}
	return sum
}

// shape is the same for w.
func (a *Arch) shape(s float64, shapes []jet, z []float64) jet {
	return a.stressFree(s).plus(-1, a.deflection(s, shapes, z))
}

// Height returns how far the arch is above its chord, at a share s of its span.
func (a *Arch) Height(s float64, z []float64) float64 { return a.shape(s, a.basis.shapes(s), z).height }

// Asymmetry returns half the difference of the heights at ¼ and ¾ of the span, over the [Arch.Middle].
// It is positive if the left is the higher.
func (a *Arch) Asymmetry(z []float64) float64 {
	const quarter = (strainMarks - 1) / 4
	at := func(mark int) float64 { return a.shape(a.basis.marks[mark], a.basis.atMarks[mark], z).height }
	return (at(quarter) - at(3*quarter)) / (2 * a.Middle)
}

// Strain returns the largest ½·t·|w″ − w₀″| + |N|/EA along the arch.
func (a *Arch) Strain(z []float64, delta float64) float64 {
	bend := 0.0
	for i, s := range a.basis.marks {
		bend = max(bend, math.Abs(a.deflection(s, a.basis.atMarks[i], z).curvature))
	}
	return bend*a.Thickness/(2*a.Span*a.Span) + math.Abs(a.Thrust(z, delta))/(a.Axial*a.Span)
}

// DepthError returns the share by which the forces are likely too high because the arch is not shallow. Against
// finite elements that is 8·(rise/span)². Any other shape counts by the rise that has its steepest slope.
func (a *Arch) DepthError() float64 {
	steepest := 0.0
	for i, s := range a.basis.marks {
		steepest = max(steepest, math.Abs(a.shape(s, a.basis.atMarks[i], nil).slope), math.Abs(a.stressFree(s).slope))
	}
	rise := steepest / math.Pi / a.Span
	return 8 * rise * rise
}

// ShearError returns the share by which they are likely too high because it is not thin. By Engesser's formula
// shear lowers a critical load P by the share P/(k·G·A), here for the mode in which the arch gives way.
func (a *Arch) ShearError() float64 {
	const shearPerStretch = 5.0 / 6 / 2.6 // k·G/E of a rectangle, at a Poisson's ratio of 0.3
	return a.basis.free.loads[1] * a.rigidity / (a.Axial * shearPerStretch)
}
