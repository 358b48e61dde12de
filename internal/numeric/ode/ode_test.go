package ode

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"snapscope/internal/numeric/sparse"
	"snapscope/internal/testing/reference"
)

// forced is a ring of n coordinates with the solution yᵢ = sin(ωᵢ·t + i), whatever the damping.
type forced struct {
	damping float64
	springs *sparse.Network
}

func newForced(n int, damping float64) forced {
	var links []sparse.Link
	for i := 0; n > 1 && i < n; i++ {
		links = append(links, sparse.Link{I: i, J: (i + 1) % n, K: 0.5})
	}
	return forced{damping, sparse.NewNetwork(n, links)}
}

func frequency(i int) float64 { return float64(1 + i%2) }

func (f forced) solution(t float64) State {
	s := State{T: t}
	for i := range f.springs.Nodes() {
		sin, cos := math.Sincos(frequency(i)*t + float64(i))
		s.Y, s.V = append(s.Y, sin), append(s.V, frequency(i)*cos)
	}
	return s
}

func (f forced) Forces(t *Row, y, g []Row) {
	for j := range t {
		s, pull := f.solution(t[j]), make([]float64, len(y))
		f.springs.AddForces(s.Y, pull)
		for i := range y {
			off := y[i][j] - s.Y[i]
			g[i][j] = frequency(i)*frequency(i)*s.Y[i] - f.damping*s.V[i] - pull[i] + off + off*off*off
		}
	}
}

func (forced) Stiffness(_ *Row, _, _ []Row, _ int, k []float64) { copy(k, ones(len(k))) }

type spring struct{ k float64 }

func (s spring) Forces(_ *Row, y, g []Row) {
	for j := range Stages {
		g[0][j], g[1][j] = s.k*y[0][j], s.k*y[1][j]
	}
}

func (s spring) Stiffness(_ *Row, _, _ []Row, _ int, k []float64) { k[0], k[1] = s.k, s.k }

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func accuracy(local float64, n int) Accuracy {
	return Accuracy{Local: local, Iteration: 1e-13, Floor: ones(n)}
}

// swinging returns a stepper for two undamped springs of stiffness k.
func swinging(k float64, start State, h, local float64) *Stepper {
	return NewStepper(spring{k}, Body{Springs: sparse.NewNetwork(2, nil)}, start, h, accuracy(local, 2))
}

func at(s *Stepper, x float64) State {
	p := State{Y: ones(len(s.Y)), V: ones(len(s.Y))}
	s.At(x, &p)
	return p
}

func TestNodesIntegrateToDegreeTwelve(t *testing.T) {
	// The node polynomial is orthogonal to every polynomial of degree below Stages − 1.
	for degree := range Stages - 1 {
		moment := quad.Fixed(func(x float64) float64 {
			p := math.Pow(x, float64(degree))
			for _, c := range radau.nodes[:Stages] {
				p *= x - c
			}
			return p
		}, 0, 1, 10, nil, 0)
		if math.Abs(moment) > 1e-17 {
			t.Errorf("moment %d is %g", degree, moment)
		}
	}
}

func TestOrder(t *testing.T) {
	stepError := func(h, x float64) float64 {
		s := swinging(1, State{Y: []float64{1, 0}, V: []float64{0, 1}}, h, 1e3)
		if err := s.Step(h); err != nil || s.T != h {
			t.Fatal(s.T, err)
		}
		p := at(s, x)
		return math.Hypot(p.Y[0]-math.Cos(x*h), p.Y[1]-math.Sin(x*h))
	}
	for x, want := range map[float64]float64{1: 2 * Stages, 0.5: Stages + 1} {
		if got := math.Log(stepError(2.4, x)/stepError(2, x)) / math.Log(1.2); math.Abs(got-want) > 0.5 {
			t.Errorf("at %g of the step, the error goes as h^%.2f, want h^%g", x, got, want)
		}
	}
}

func TestToleranceHoldsBetweenStepsAtAnyStiffnessAndSize(t *testing.T) {
	for _, n := range []int{1, 2, 7} {
		for _, damping := range []float64{0, 1, 1e3, 1e6} {
			f := newForced(n, damping)
			s := NewStepper(f, Body{Springs: f.springs, Damping: damping}, f.solution(0), 0.1, accuracy(1e-8, n))
			for s.T < 20 {
				if err := s.Step(20); err != nil {
					t.Fatal(err)
				}
				for _, x := range []float64{0.1, 0.45, 0.9, 1} {
					got := at(s, x)
					if want := f.solution(got.T); floats.Distance(got.Y, want.Y, 2) > 2e-8*math.Sqrt(max(1, float64(n)/2)) {
						t.Fatalf("damping %g: %+v, want %+v", damping, got, want)
					}
				}
			}
			if s.Attempts > 100 {
				t.Errorf("%d coordinates at damping %g took %d steps", n, damping, s.Attempts)
			}
		}
	}
}

func TestPortableKernels(t *testing.T) { reference.Portable(t, "Order|Tolerance|NaN|Crossings") }

func TestNoSliverBeforeTheLimit(t *testing.T) {
	s := swinging(1, State{Y: []float64{1, 1}}, 0.1, 1e-6)
	if err := s.Step(0.1 + 1e-12); err != nil || s.T != 0.1+1e-12 {
		t.Errorf("stopped at %.15g: %v", s.T, err)
	}
}

func TestNaNStallsInsteadOfHanging(t *testing.T) {
	s := swinging(math.NaN(), State{Y: []float64{1, 1}}, 0.1, 1e-6)
	if err := s.Step(1); !errors.Is(err, ErrStalled) {
		t.Error(err)
	}
}

func TestTwoCrossingsInsideOneStep(t *testing.T) {
	s := swinging(1, State{T: 3, Y: []float64{math.Cos(3), 0}, V: []float64{-math.Sin(3)}}, 0.4, 1e-6)
	if err := s.Step(3.4); err != nil || s.T != 3.4 {
		t.Fatal(s.T, err)
	}
	const half = 0.001
	level := -math.Cos(half)
	down, ok1 := s.Position(0).Below(level, 0)
	up, ok2 := s.Position(0).Above(level, down+1e-6)
	if !ok1 || !ok2 || math.Abs(s.Time(down)-(math.Pi-half)) > 1e-8 || math.Abs(s.Time(up)-(math.Pi+half)) > 1e-8 {
		t.Errorf("crossings at %g and %g", s.Time(down), s.Time(up))
	}
	if x, found := s.Position(0).Below(-1.000001, 0); found {
		t.Errorf("a crossing at %g that is not there", x)
	}
}
