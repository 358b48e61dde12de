package shallow

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/element"
)

// A thin arch is many thousand times stiffer along its length than across it, so a small error in z gives
// a wild thrust, with which Newton's method would crawl. The Hessian therefore takes the thrust that best
// balances the forces, as mixed finite elements do: see D. Magisano, L. Leonetti and G. Garcea, Comput. Methods
// Appl. Mech. Engrg. 313 (2017) 986–1005. At an equilibrium that is the true one.

// tangent is an [element.Tangent].
type tangent struct {
	*Arch
	hessian    []float64
	here, bent []float64 // the gradients of the stretch and of the bending energy
	thrust     float64   // in the Hessian
	turned     []float64 // scratch
}

// NewTangent returns a tangent that is yet to be placed.
func (a *Arch) NewTangent(hessian []float64) element.Tangent {
	return &tangent{Arch: a, hessian: hessian, here: a.vector(), bent: a.vector(), turned: a.vector()}
}

func (t *tangent) Place(z []float64, delta float64, gradient, byDelta []float64) {
	stretch := t.forces(z, delta, t.here, t.bent)
	floats.AddScaledTo(gradient, t.bent, t.Axial*stretch, t.here)
	floats.ScaleTo(byDelta, t.Axial*t.Walls, t.here)
	t.thrust = t.balancing(stretch, t.here, t.bent)
	t.setHessian(t.hessian, t.thrust, t.Axial, t.here)
}

// balancing returns the thrust that leaves the least energy in the residuals of the inner coordinates, on
// which no outer force acts, and in that of the stretch. Their part of B is diagonal.
func (a *Arch) balancing(stretch float64, lean, bent []float64) float64 {
	n, compliance := len(lean), 1/a.Axial
	for k := 1; k < n; k++ {
		give := lean[k] / a.Bending[k*n+k]
		stretch -= give * bent[k]
		compliance += give * lean[k]
	}
	return stretch / compliance
}

func (t *tangent) Second(a, b element.Direction, out []float64) {
	clear(out)
	for _, moves := range [...][2]element.Direction{{a, b}, {b, a}} {
		clear(t.turned)
		addProduct(t.turned, t.Geometric, moves[0].Z)
		floats.AddScaled(out, t.Axial*(floats.Dot(t.here, moves[1].Z)+t.Walls*moves[1].Delta), t.turned)
	}
	floats.AddScaled(out, t.Axial*floats.Dot(a.Z, t.turned), t.here)
}

// Soften uses that a move δ adds exactly ½·δ·(B + N·G)·δ + ½·κ·(p·δ + s)² to the energy, besides its linear term,
// where s = ½·δ·G·δ. For any k > 0, Young's inequality gives κ·(p·δ + s)² ≥ (p·δ)²/(1/κ + 1/k) − k·s².
func (t *tangent) Soften(reach []float64, margin float64) {
	most := 0.0 // that s can be
	for at, entry := range t.Geometric {
		most += margin * margin * math.Abs(entry) * reach[at/len(reach)] * reach[at%len(reach)] / 2
	}
	// This k loses as large a share of the stiffness by being small as by adding to the thrust.
	critical := t.basis.free.loads[0] * t.rigidity * t.Span
	shortening := t.layout.Width * t.layout.Width / t.Span
	compliance := math.Sqrt(most*shortening/2) / critical // 1/k
	t.setHessian(t.hessian, t.thrust-critical*math.Sqrt(most/(2*shortening)), 1/(1/t.Axial+compliance), t.here)
}
