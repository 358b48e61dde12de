package ode

import (
	"math"

	"snapscope/internal/sparse"
)

// pairKernel serves two coordinates. It holds each 2×2 inverse written out, which
// makes a step 1.4 times as fast as the sparse kernel does.
type pairKernel struct {
	spring float64
	real   inverse2[float64]
	pair   [pairs]inverse2[complex128]
}

// inverse2 is the inverse of a mode's Newton matrix, and its load from the starting velocities.
type inverse2[T float64 | complex128] struct {
	i11, i12, i22 T
	load          [2]T
}

func newPairKernel(springs *sparse.Network) *pairKernel {
	k := new(pairKernel)
	for _, l := range springs.Links {
		k.spring += l.K
	}
	return k
}

func (k *pairKernel) factor(s *Stepper) {
	k11, k22, v0, v1 := s.stiffness[0]+k.spring, s.stiffness[1]+k.spring, s.V[0], s.V[1]

	r := &k.real
	a, b := s.real.inertia+k11, s.real.inertia+k22
	perDet := 1 / (a*b - k.spring*k.spring)
	r.i11, r.i12, r.i22 = b*perDet, k.spring*perDet, a*perDet
	r.load[0], r.load[1] = s.real.push*v0, s.real.push*v1

	for m := range k.pair {
		p, mode := &k.pair[m], &s.pair[m]
		a, b := mode.inertia+complex(k11, 0), mode.inertia+complex(k22, 0)
		perDet := sparse.Reciprocal(a*b - complex(k.spring*k.spring, 0))
		p.i11, p.i12, p.i22 = b*perDet, scaled(perDet, k.spring), a*perDet
		p.load[0], p.load[1] = scaled(mode.push, v0), scaled(mode.push, v1)
	}
}

func (k *pairKernel) iterate(s *Stepper) float64 {
	y, own, w := (*[2]Row)(s.trial.y), (*[2]Row)(s.g), (*[2]Row)(s.w)
	for j := range Stages {
		pull := k.spring * (y[0][j] - y[1][j])
		own[0][j] += pull
		own[1][j] -= pull
	}
	var g [2]Row
	apply(&radau.toModes, &own[0], &g[0])
	apply(&radau.toModes, &own[1], &g[1])

	r := &k.real
	r0, r1 := r.load[0]-g[0][0]-s.real.inertia*w[0][0], r.load[1]-g[1][0]-s.real.inertia*w[1][0]
	w[0][0] += r.i11*r0 + r.i12*r1
	w[1][0] += r.i22*r1 + r.i12*r0
	for m := range k.pair {
		p, inertia, re, im := &k.pair[m], s.pair[m].inertia, 1+2*m, 2+2*m
		w0, w1 := complex(w[0][re], w[0][im]), complex(w[1][re], w[1][im])
		r0 := p.load[0] - complex(g[0][re], g[0][im]) - inertia*w0
		r1 := p.load[1] - complex(g[1][re], g[1][im]) - inertia*w1
		w0 += p.i11*r0 + p.i12*r1
		w1 += p.i22*r1 + p.i12*r0
		w[0][re], w[0][im], w[1][re], w[1][im] = real(w0), imag(w0), real(w1), imag(w1)
	}

	weight := (*[2]float64)(s.weight)
	first, second := moveStages(s.Y[0], &w[0], &y[0]), moveStages(s.Y[1], &w[1], &y[1])
	return math.Sqrt(first*weight[0]*weight[0] + second*weight[1]*weight[1])
}

func (k *pairKernel) filter(x []float64) {
	r := &k.real
	x[0], x[1] = r.i11*x[0]+r.i12*x[1], r.i22*x[1]+r.i12*x[0]
}
