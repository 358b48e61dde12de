package ode

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

// forced has the solution y = (sin t, cos 2t), whatever the damping.
type forced struct{ damping float64 }

func solution(t float64) State {
	return State{T: t, Y: [2]float64{math.Sin(t), math.Cos(2 * t)}, V: [2]float64{math.Cos(t), -2 * math.Sin(2*t)}}
}

func (f forced) Forces(t *[Stages]float64, y, g *Batch) {
	for j := range t {
		s := solution(t[j])
		a, b := y[0][j]-s.Y[0], y[1][j]-s.Y[1]
		g[0][j] = s.Y[0] - f.damping*s.V[0] + 2*a - b + a*a*a
		g[1][j] = 4*s.Y[1] - f.damping*s.V[1] + 3*b - a
	}
}

func (forced) Stiffness(float64, [2]float64) (k11, k12, k22 float64) { return 2, -1, 3 }

type spring struct{ k float64 }

func (s spring) Forces(_ *[Stages]float64, y, g *Batch) {
	for j := range Stages {
		g[0][j], g[1][j] = s.k*y[0][j], s.k*y[1][j]
	}
}

func (s spring) Stiffness(float64, [2]float64) (k11, k12, k22 float64) { return s.k, 0, s.k }

func accuracy(local float64) Accuracy {
	return Accuracy{Local: local, Iteration: 1e-13, Floor: [2]float64{1, 1}}
}

func TestNodesIntegrateToDegreeTwelve(t *testing.T) {
	// The node polynomial is orthogonal to every polynomial of degree below Stages − 1.
	for degree := range Stages - 1 {
		moment := quad.Fixed(func(x float64) float64 {
			p := math.Pow(x, float64(degree))
			for _, c := range radau.nodes {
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
		s := NewStepper(spring{1}, 0, State{Y: [2]float64{1, 0}, V: [2]float64{0, 1}}, h, accuracy(1e3))
		if err := s.Step(h); err != nil || s.T != h {
			t.Fatal(s.T, err)
		}
		p := s.At(x)
		return math.Hypot(p.Y[0]-math.Cos(x*h), p.Y[1]-math.Sin(x*h))
	}
	for x, want := range map[float64]float64{1: 2 * Stages, 0.5: Stages + 1} {
		if got := math.Log(stepError(2.4, x)/stepError(2, x)) / math.Log(1.2); math.Abs(got-want) > 0.5 {
			t.Errorf("at %g of the step, the error goes as h^%.2f, want h^%g", x, got, want)
		}
	}
}

func TestToleranceHoldsBetweenStepsAtAnyStiffness(t *testing.T) {
	for _, damping := range []float64{0, 1, 1e3, 1e6} {
		s := NewStepper(forced{damping}, damping, solution(0), 0.1, accuracy(1e-8))
		for s.T < 20 {
			if err := s.Step(20); err != nil {
				t.Fatal(err)
			}
			for _, x := range []float64{0.1, 0.45, 0.9, 1} {
				got := s.At(x)
				if want := solution(got.T); math.Hypot(got.Y[0]-want.Y[0], got.Y[1]-want.Y[1]) > 2e-8 {
					t.Fatalf("damping %g: %+v, want %+v", damping, got, want)
				}
			}
		}
		if s.Attempts > 100 {
			t.Errorf("damping %g took %d steps", damping, s.Attempts)
		}
	}
}

func TestNoSliverBeforeTheLimit(t *testing.T) {
	s := NewStepper(spring{1}, 0, State{Y: [2]float64{1, 1}}, 0.1, accuracy(1e-6))
	if err := s.Step(0.1 + 1e-12); err != nil || s.T != 0.1+1e-12 {
		t.Errorf("stopped at %.15g: %v", s.T, err)
	}
}

func TestNaNStallsInsteadOfHanging(t *testing.T) {
	s := NewStepper(spring{math.NaN()}, 0, State{Y: [2]float64{1, 1}}, 0.1, accuracy(1e-6))
	if err := s.Step(1); !errors.Is(err, ErrStalled) {
		t.Error(err)
	}
}

func TestTwoCrossingsInsideOneStep(t *testing.T) {
	s := NewStepper(spring{1}, 0, State{T: 3, Y: [2]float64{math.Cos(3)}, V: [2]float64{-math.Sin(3)}}, 0.4, accuracy(1e-6))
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
