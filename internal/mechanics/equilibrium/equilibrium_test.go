package equilibrium

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
	"snapscope/truss"
)

// resting returns a point at a rig's start.
func resting(t *testing.T, r truss.Rig) *Point {
	t.Helper()
	m, err := mechanism.New(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	start, err := Start(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	p := NewPoint(m)
	p.Place(start, m.Delta0)
	return p
}

func lone(force string, mass float64) truss.Rig {
	middle := 0.0
	unit := truss.RigUnit{Law: rigs.Law(force), Range: [2]float64{-1.5, 1.5}, Middle: &middle, Start: -1, Mass: mass}
	return truss.Rig{Units: []truss.RigUnit{unit}, DeltaEnd: 1}
}

// The barrier of y³ − y is ¼ above its wells.
func TestOnlyAMotionBelowTheBarrierIsTrapped(t *testing.T) {
	for _, mass := range []float64{0.2, 1, 5} {
		p := resting(t, lone("y^3 - y", mass))
		for share, want := range map[float64]bool{0: true, 0.7: true, 1.001: false, 1.3: false} {
			speed := math.Sqrt(2 * share / 4 / mass)
			if p.Traps(p.Y, []float64{speed}) != want {
				t.Errorf("mass %g, moving with %g of the barrier: trapped is %t", mass, share, !want)
			}
			if uphill := -math.Sqrt(1 + math.Sqrt(share)); p.Traps([]float64{uphill}, []float64{0}) != want {
				t.Errorf("mass %g, held at %g of the barrier: trapped is %t", mass, share, !want)
			}
		}
		if p.Traps([]float64{1}, []float64{0}) {
			t.Error("the other well, of the same energy, is taken for this one")
		}
	}
}

func TestATrussBelowItsBarrierIsTrapped(t *testing.T) {
	u := truss.Unit{Ks: 1, Kt: 0.1, Alpha: -0.04}
	p := resting(t, truss.Assembly{Units: []truss.Unit{u}, Delta0: 0.7}.Rig(truss.Exact))
	barrier := 0.0
	for y := 0.0; y < p.Y[0]; y += 1e-4 {
		barrier = max(barrier, u.Energy(y, 0.7)-u.Energy(p.Y[0], 0.7))
	}
	for share, want := range map[float64]bool{0.7: true, 1.001: false, 1.3: false} {
		if p.Traps(p.Y, []float64{math.Sqrt(2 * share * barrier)}) != want {
			t.Errorf("with %g of the barrier, trapped is %t", share, !want)
		}
	}
}

// In a series the first unit carries both masses.
func TestTheMassesOfASeriesCountInItsEnergy(t *testing.T) {
	unit := lone("y^3 - y", 1).Units[0]
	p := resting(t, truss.Rig{Units: []truss.RigUnit{unit, unit}, Series: true, DeltaEnd: 1})
	speed := math.Sqrt(2 * 0.6 / 4)
	if p.Traps(p.Y, []float64{speed, 0}) || !p.Traps(p.Y, []float64{0, speed}) {
		t.Error("the wrong one of the two motions is trapped")
	}
}

// A narrow dip in the force makes a second well, which a motion of little energy may end in.
func TestAHiddenWellIsNotMissed(t *testing.T) {
	random := reference.Seeded(1)
	for range 100 {
		r := lone("y", 1)
		dip := random.Between(-0.9, -0.4)
		r.Units[0].Law = rigs.Law("y + 1 - 1.1*(a + 1)*exp(-((y - a)/0.004)^2)", dip)
		p := resting(t, r)
		if p.Traps(p.Y, []float64{1.2 * (dip + 1)}) || !p.Traps(p.Y, []float64{0.7 * (dip + 1)}) {
			t.Fatalf("a wrong verdict with the dip at %g", dip)
		}
	}
}

func denseHessian(p *Point) *mat.SymDense {
	n := len(p.Y)
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
	}
	p.Linearisation(make([]float64, n), make([]float64, n), rows)
	return mat.NewSymDense(n, slices.Concat(rows...))
}

func TestDerivativesAreThoseOfTheEnergy(t *testing.T) {
	random := reference.Seeded(2)
	for k := range 25 {
		p := resting(t, rigs.Draw(random, k, 1+k%4))
		n, gauge := len(p.Y), p.Gauge()
		const h = 1e-4
		y, delta := slices.Clone(p.Y), p.Delta+0.1
		along, across := make([]float64, n), make([]float64, n)
		for i := range y {
			y[i] += random.Between(-0.3, 0.3)
			along[i] = random.Between(-1, 1)
		}
		energy := func(by, later float64) float64 {
			return gauge.Energy(floats.AddScaledTo(across, y, by*h, along), delta+later*h)
		}
		p.Place(y, delta)
		gradient, byDelta := make([]float64, n), make([]float64, n)
		p.Linearisation(gradient, byDelta, nil)
		v := mat.NewVecDense(n, along)
		misses := []float64{
			floats.Dot(gradient, along) - (energy(1, 0)-energy(-1, 0))/(2*h),
			gauge.Force(y, delta) - (energy(0, 1)-energy(0, -1))/(2*h),
			mat.Inner(v, denseHessian(p), v) - (energy(1, 0)-2*energy(0, 0)+energy(-1, 0))/(h*h),
			floats.Dot(byDelta, along) - (energy(1, 1)-energy(1, -1)-energy(-1, 1)+energy(-1, -1))/(4*h*h),
		}
		if floats.Norm(misses, math.Inf(1)) > 1e-5 {
			t.Errorf("draw %d misses by %g", k, misses)
		}
	}
}

func TestNoMotionDiesMoreSlowlyThanItsBound(t *testing.T) {
	random := reference.Seeded(3)
	for k := range 60 {
		r := rigs.Draw(random, k, 1+k%4)
		if k%10 == 4 {
			r = random.Assembly(3).Rig(truss.Exact)
		}
		p, damping := resting(t, r), random.LogBetween(0.05, 50)
		n := len(p.Y)
		linear := mat.NewDense(2*n, 2*n, nil)
		for j := range 2 * n {
			z := append(slices.Clone(p.Y), make([]float64, n)...)
			z[j] += 1e-7
			for i, a := range rigs.Accelerations(r, damping, p.Delta, z[:n], z[n:]) {
				linear.Set(n+i, j, a/1e-7)
				linear.Set(i, n+i, 1)
			}
		}
		var eigen mat.Eigen
		eigen.Factorize(linear, mat.EigenNone)
		slowest := math.Inf(1)
		for _, value := range eigen.Values(nil) {
			slowest = min(slowest, -real(value))
		}
		if bound := p.m.Decay(damping, p.Softest()); bound > slowest*(1+1e-4) || bound < slowest/20 {
			t.Errorf("draw %d at Υ = %g: the bound is %g, and the rate %g", k, damping, bound, slowest)
		}
	}
}

// Past the peak of two almost equal units in series, the one with less drag runs ahead and the other returns.
func TestADescentFollowsTheDrags(t *testing.T) {
	for quick := range 2 {
		r := rigs.Stack(2, rigs.Dome(1, 1.2), rigs.Dome(1, 1.2))
		r.Units[1-quick].DampingFactor = 4
		p := resting(t, r)
		p.Place([]float64{0, 0}, 2.3)
		if err := p.Descend(t.Context()); err != nil || p.Y[quick] < 1.5 || p.Y[1-quick] > 0.5 {
			t.Errorf("unit %d has less drag, and they rest at %v: %v", quick+1, p.Y, err)
		}
	}
}

func TestTrussesSlideToWhereTheyWouldFlow(t *testing.T) {
	random := reference.Seeded(4)
	for k := range 40 {
		a := random.Assembly(1 + k%5)
		sliding, flowing := resting(t, a.Rig(truss.Exact)), resting(t, rigs.Typed(a))
		delta := random.Between(0.8, 0.9)
		for _, p := range []*Point{sliding, flowing} {
			p.Delta = delta
			if err := p.Descend(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		if !floats.EqualApprox(sliding.Y, flowing.Y, 1e-9) {
			t.Errorf("draw %d at Δ = %g: %v and %v", k, delta, sliding.Y, flowing.Y)
		}
	}
}

func TestOnlyASmallRingingIsLinear(t *testing.T) {
	p := resting(t, lone("y^3 - y", 3))
	for swing, want := range map[float64]bool{0.01: true, 0.06: true, 0.1: false} { // the stiffness 2 changes by 6·swing
		reach, linear := p.Ringing([]float64{swing * math.Sqrt(2.0/3)}, 0.25, nil)
		if linear != want || math.Abs(reach[0]-swing) > 1e-9 {
			t.Errorf("a swing of %g reaches %g, and linear is %t", swing, reach, linear)
		}
	}
}

func TestADescentLeavesARidgeFromCloseBy(t *testing.T) {
	p := resting(t, lone("y^3 - y", 1))
	for _, y := range []float64{1e-10, -1e-10} {
		p.Y[0] = y
		if err := p.Descend(t.Context()); err != nil || math.Abs(p.Y[0]-math.Copysign(1, y)) > 1e-12 {
			t.Errorf("from %g to %g: %v", y, p.Y[0], err)
		}
	}
}
