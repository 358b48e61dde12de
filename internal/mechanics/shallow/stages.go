package shallow

import (
	"slices"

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
	thrust  float64 // N₀

	// The rows of G, and then l and p₀; and their products with z.
	gradients []float64
	products  []simd.Row
	// For each coordinate, what it takes of the three factors 1, N and the residual of N.
	shares  []float64
	factors [3]simd.Row

	begun   bool
	carried simd.Row // κ·e at the last iterate, less κ·p₀·(z − z₀)

	square         simd.Row // scratch, as are the rest
	z, here, fixed []float64
}

// NewStages returns stages that are yet to be tuned.
func (a *Arch) NewStages(hessian []float64) element.Stages {
	n := len(a.Lean)
	s := &stages{Arch: a, hessian: hessian, z: a.vector(), here: a.vector(), fixed: a.vector()}
	s.gradients = slices.Concat(a.Geometric, a.Lean, a.vector())
	s.products = make([]simd.Row, n+2)
	s.shares = make([]float64, len(s.factors)*n)
	s.factors[0] = simd.Row{1, 1, 1, 1, 1, 1, 1, 1}
	return s
}

// The entries of a row that belong to the start of a step and to its end.
const (
	start = len(simd.Row{}) - 1
	end   = start - 1
)

func (s *stages) Tune(delta *simd.Row, z []simd.Row, stage int) {
	for k := range s.z {
		s.z[k] = z[k][start]
	}
	s.thrust = s.Axial * s.forces(s.z, delta[start], s.here, s.fixed)
	for k := range s.z {
		s.z[k] = z[k][stage]
	}
	if stage == end {
		s.thrust = s.Thrust(s.z, delta[stage])
	}
	frozen := s.gradients[len(s.gradients)-len(z):]
	copy(frozen, s.Lean)
	addProduct(frozen, s.Geometric, s.z)
	s.setHessian(s.hessian, s.thrust, s.Axial, frozen)
	for k, lean := range s.Lean {
		s.shares[3*k] = s.fixed[k] + s.thrust*(s.here[k]-lean)
		s.shares[3*k+1], s.shares[3*k+2] = lean, frozen[k]
	}
	s.begun = false
}

// Forces sets G − H·(z − z₀), in which B·z cancels.
func (s *stages) Forces(delta *simd.Row, z, g []simd.Row) {
	simd.Multiply(s.gradients, z, s.products)
	linear, along := &s.products[len(z)], &s.products[len(z)+1]
	simd.SumProducts(z, s.products, &s.square)
	thrust, residual, excess := &s.factors[1], &s.factors[2], &s.square
	for j := range thrust {
		moved := s.Axial * (along[j] - along[start])
		thrust[j] = s.thrust
		if s.begun {
			thrust[j] = s.carried[j] + moved
		}
		s.carried[j] = s.Axial*(s.Stretch+s.Walls*delta[j]+linear[j]+s.square[j]/2) - moved
		residual[j] = s.carried[j] - thrust[j]
		excess[j] = thrust[j] - s.thrust
	}
	s.begun = true
	simd.Multiply(s.shares, s.factors[:], g)
	simd.AddProducts(g, s.products, excess)
}
