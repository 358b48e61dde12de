package shallow

import (
	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/element"
	"snapscope/internal/numeric/simd"
)

// stages is an [element.Stages]. Its iteration treats the thrust at each stage as an unknown of its own, like the
// multiplier of a constraint. Otherwise the turning of the stiff direction p within a step would stop it from
// converging: see Ch. Lubich, SIAM J. Numer. Anal. 30 (1993) 1022–1037. With p₀ and N₀ as in the Hessian, it solves for
//
//	G = B·z − N_rest·l + N·p(z) + p₀·(κ·e(z) − N),
//
// and then takes N from the last iterate's κ·e, carried along p₀ to the new one.
type stages struct {
	*Arch
	hessian []float64
	thrust  float64   // N₀
	frozen  []float64 // p₀
	fixed   []float64 // the part of G − H·(z − z₀) that the iteration does not change

	begun   bool
	carried simd.Row // κ·e at the last iterate, less κ·p₀·(z − z₀)

	z, here []float64 // scratch
}

// NewStages returns stages that are yet to be tuned.
func (a *Arch) NewStages(hessian []float64) element.Stages {
	return &stages{Arch: a, hessian: hessian, frozen: a.vector(), fixed: a.vector(), z: a.vector(), here: a.vector()}
}

// start is the entry of a row that belongs to the start of the step.
const start = len(simd.Row{}) - 1

func (s *stages) Tune(delta *simd.Row, z []simd.Row, stage int) {
	for k := range s.z {
		s.z[k] = z[k][start]
	}
	s.thrust = s.axial * s.forces(s.z, delta[start], s.here, s.fixed)
	for k := range s.z {
		s.z[k] = z[k][stage]
	}
	if stage == start-1 {
		s.thrust = s.Thrust(s.z, delta[stage])
	}
	floats.Sub(s.here, s.lean)
	floats.AddScaled(s.fixed, s.thrust, s.here)
	copy(s.frozen, s.lean)
	addProduct(s.frozen, s.geometric, s.z)
	s.setHessian(s.hessian, s.thrust, s.axial, s.frozen)
	s.begun = false
}

func (s *stages) Forces(delta *simd.Row, z, g []simd.Row) {
	simd.Multiply(s.geometric, z, g)
	var stretch, along simd.Row // e − e₀, and p₀·(z − z₀)
	for k := range z {
		lean, frozen, own, turned := s.lean[k], s.frozen[k], &z[k], &g[k]
		for j := range own {
			stretch[j] += own[j] * (lean + turned[j]/2)
			along[j] += frozen * (own[j] - own[start])
		}
	}
	var thrust, residual simd.Row
	for j := range thrust {
		thrust[j] = s.thrust
		if s.begun {
			thrust[j] = s.carried[j] + s.axial*along[j]
		}
		s.carried[j] = s.axial * (s.stretch + s.Walls*delta[j] + stretch[j] - along[j])
		residual[j] = s.carried[j] - thrust[j]
	}
	s.begun = true
	for k := range g {
		fixed, lean, frozen, out := s.fixed[k], s.lean[k], s.frozen[k], &g[k]
		for j := range out {
			out[j] = fixed + thrust[j]*lean + (thrust[j]-s.thrust)*out[j] + frozen*residual[j]
		}
	}
}
