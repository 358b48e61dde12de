package truss

import "math"

// Model is the potential energy of the whole truss: that of its two units plus
// ½·K12·(Y1 − Y2)².
type Model struct {
	Units [2]Unit
	K12   float64
}

// Model returns the energy of s in the form p.
func (s Structure) Model(p Potential) Model {
	return Model{
		Units: [2]Unit{
			{Ks: 1, Kt: s.K1t, Alpha: s.Alpha1, quartic: p == Quartic},
			{Ks: s.K2s, Kt: s.K2t, Alpha: s.Alpha2, quartic: p == Quartic},
		},
		K12: s.K12,
	}
}

// Energy returns 𝒰(Y1, Y2; Δ).
func (m *Model) Energy(y [2]float64, delta float64) float64 {
	stretch := y[0] - y[1]
	return m.Units[0].Energy(y[0], delta) + m.Units[1].Energy(y[1], delta) + m.K12*stretch*stretch/2
}

// Local holds the derivatives of the energy at one configuration.
type Local struct {
	Gradient [2]float64 // G = ∂𝒰/∂Y
	Hessian  Hessian
	Units    [2]Derivatives // of each unit alone, without the coupling
}

// At returns the derivatives of the energy at y and delta.
func (m *Model) At(y [2]float64, delta float64) Local {
	a, b := m.Units[0].Derivatives(y[0], delta), m.Units[1].Derivatives(y[1], delta)
	pull := m.K12 * (y[0] - y[1])
	return Local{
		Gradient: [2]float64{a.Y + pull, b.Y - pull},
		Hessian:  Hessian{H11: a.YY + m.K12, H12: -m.K12, H22: b.YY + m.K12},
		Units:    [2]Derivatives{a, b},
	}
}

// Hessian is the symmetric stiffness matrix 𝒦 = ∂G/∂Y.
type Hessian struct {
	H11, H12, H22 float64
}

// Det returns the determinant.
func (h Hessian) Det() float64 { return h.H11*h.H22 - h.H12*h.H12 }

// Stable reports whether h is positive definite.
func (h Hessian) Stable() bool { return h.H11 > 0 && h.Det() > 0 }

// Solve returns x such that h·x = b. It is not finite if h is singular.
func (h Hessian) Solve(b [2]float64) [2]float64 {
	det := h.Det()
	return [2]float64{(h.H22*b[0] - h.H12*b[1]) / det, (h.H11*b[1] - h.H12*b[0]) / det}
}

// Eigenvalues returns both eigenvalues, the lower first.
func (h Hessian) Eigenvalues() [2]float64 {
	mean, half := (h.H11+h.H22)/2, (h.H11-h.H22)/2
	radius := math.Sqrt(half*half + h.H12*h.H12)
	// The eigenvalue nearer zero comes from the determinant, to avoid cancellation.
	switch {
	case mean > 0:
		return [2]float64{h.Det() / (mean + radius), mean + radius}
	case mean < 0:
		return [2]float64{mean - radius, h.Det() / (mean - radius)}
	}
	return [2]float64{-radius, radius}
}

// Modes returns the unit eigenvectors in the order of [Hessian.Eigenvalues].
// Where H12 ≤ 0, as in every truss, no component of the first is negative.
func (h Hessian) Modes() [2][2]float64 {
	half := (h.H11 - h.H22) / 2
	radius := math.Hypot(half, h.H12)
	x, y := radius-half, -h.H12
	switch {
	case radius == 0:
		x, y = 1, 1
	case half > 0:
		x, y = -h.H12, radius+half
	}
	n := math.Hypot(x, y)
	return [2][2]float64{{x / n, y / n}, {-y / n, x / n}}
}
