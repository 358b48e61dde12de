package pair

import (
	"math"

	"snapscope/truss"
)

// equations are the two conditions for equilibrium, and the test for a fold,
// linearised at one point of (Y1, Y2, Δ).
type equations struct {
	g       [2]float64 // G
	a, b    vec        // ∇G1 and ∇G2
	det     float64    // det 𝒦
	detGrad vec
	index   int // negative eigenvalues of 𝒦: 0 at a minimum, 1 at a saddle, 2 at a maximum
}

func linearise(m *truss.Model, x vec) equations {
	if symmetric(m, x) {
		return lineariseSymmetric(m, x)
	}
	l := m.At(x.y(), x.delta)
	h, u := l.Hessian, &l.Units
	e := equations{
		g: l.Gradient, a: vec{h.H11, h.H12, u[0].YD, 0}, b: vec{h.H12, h.H22, u[1].YD, 0},
		det: h.Det(), detGrad: vec{u[0].YYY * h.H22, u[1].YYY * h.H11, u[0].YYD*h.H22 + u[1].YYD*h.H11, 0},
	}
	switch {
	case e.det <= 0:
		e.index = 1
	case h.H11 < 0:
		e.index = 2
	}
	return e
}

// lineariseCoupled takes K12 from x, and adds the derivatives by κ. They vanish for
// units that move as one.
func lineariseCoupled(m truss.Model, x vec) equations {
	m.K12 = x.k12()
	e := linearise(&m, x)
	if !symmetric(&m, x) {
		chain := weakCoupling / kappaScale * math.Cosh(x.kappa/kappaScale) // dK12/dκ
		e.a.kappa, e.b.kappa = chain*(x.y1-x.y2), chain*(x.y2-x.y1)
		e.detGrad.kappa = chain * (e.a.y1 + e.b.y2 - 2*m.K12)
	}
	return e
}

// symmetric reports whether identical units are at one height.
func symmetric(m *truss.Model, x vec) bool {
	return m.Units[0] == m.Units[1] && math.Abs(x.y1-x.y2) <= 1e-6*math.Abs(x.y1)
}

// lineariseSymmetric treats identical units that move together as one unit, with
// Y1 = Y2 as the second equation. The full equations are singular where the
// asymmetric branches split off, and at the fold too when K12 = 0.
func lineariseSymmetric(m *truss.Model, x vec) equations {
	d := m.Units[0].Derivatives(x.y1, x.delta)
	e := equations{
		g: [2]float64{d.Y, x.y2 - x.y1}, a: vec{d.YY, 0, d.YD, 0}, b: vec{-1, 1, 0, 0},
		det: d.YY, detGrad: vec{d.YYY, 0, d.YYD, 0},
	}
	if e.det <= 0 {
		e.index = 1
	}
	return e
}

// signs has one bit for the sign of each Jacobian entry that varies.
func (e *equations) signs() (bits uint8) {
	for bit, entry := range [4]float64{e.a.y1, e.a.delta, e.b.y2, e.b.delta} {
		if entry < 0 {
			bits |= 1 << bit
		}
	}
	return bits
}
