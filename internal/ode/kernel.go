package ode

import "snapscope/internal/sparse"

// kernel is the linear algebra of a step.
type kernel interface {
	// factor prepares the Newton matrix of each mode.
	factor(s *Stepper)
	// iterate makes one Newton step from the coordinates' own forces, which it may
	// overwrite, and returns the norm of the change in the stage positions.
	iterate(s *Stepper) float64
	// filter solves with the real mode's Newton matrix, in place.
	filter(x []float64)
}

func newKernel(springs *sparse.Network) kernel {
	if springs.Nodes() == 2 {
		return newPairKernel(springs)
	}
	return newSparseKernel(springs)
}

func newSparseKernel(springs *sparse.Network) *sparseKernel {
	n := springs.Nodes()
	k := &sparseKernel{real: springs.Real(), realPart: make([]float64, n)}
	for m := range pairs {
		k.pair[m], k.pairPart[m] = springs.Complex(), make([]complex128, n)
	}
	return k
}

// sparseKernel serves any number of coordinates.
type sparseKernel struct {
	real *sparse.Real
	pair [pairs]*sparse.Factor[complex128]
	// Each mode's part of a vector.
	realPart []float64
	pairPart [pairs][]complex128
}

func (k *sparseKernel) factor(s *Stepper) {
	for i, own := range s.stiffness {
		k.realPart[i] = s.real.inertia + own
		for m := range pairs {
			k.pairPart[m][i] = s.pair[m].inertia + complex(own, 0)
		}
	}
	k.real.Set(k.realPart)
	for m := range pairs {
		k.pair[m].Set(k.pairPart[m])
	}
}

func (k *sparseKernel) iterate(s *Stepper) float64 {
	y := s.trial.y
	for _, l := range s.springs.Links {
		ya, yb, ga, gb := &y[l.I], &y[l.J], &s.g[l.I], &s.g[l.J]
		for j := range Stages {
			pull := l.K * (ya[j] - yb[j])
			ga[j] += pull
			gb[j] -= pull
		}
	}
	var modal Row
	for i, v0 := range s.V {
		apply(&radau.toModes, &s.g[i], &modal)
		w := &s.w[i]
		k.realPart[i] = s.real.push*v0 - modal[0] - s.real.inertia*w[0]
		for m := range pairs {
			p, re, im := &s.pair[m], 1+2*m, 2+2*m
			k.pairPart[m][i] = scaled(p.push, v0) - complex(modal[re], modal[im]) - p.inertia*complex(w[re], w[im])
		}
	}
	k.real.Solve(k.realPart)
	for m := range pairs {
		k.pair[m].Solve(k.pairPart[m])
	}
	var change norm
	for i, y0 := range s.Y {
		w := &s.w[i]
		w[0] += k.realPart[i]
		for m := range pairs {
			w[1+2*m] += real(k.pairPart[m][i])
			w[2+2*m] += imag(k.pairPart[m][i])
		}
		change.add(moveStages(y0, w, &y[i]) * s.weight[i] * s.weight[i])
	}
	return change.value()
}

func (k *sparseKernel) filter(x []float64) { k.real.Solve(x) }

// moveStages sets a coordinate's stage positions from its modal increments, and
// returns the mean square of their change.
func moveStages(y0 float64, w, y *Row) (sum float64) {
	var z Row
	apply(&radau.toStages, w, &z)
	for j := range Stages {
		moved := y0 + z[j]
		change := moved - y[j]
		y[j], sum = moved, sum+change*change
	}
	return sum * (1.0 / Stages)
}
