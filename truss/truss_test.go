package truss_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func slope(f func(float64) float64, x float64) float64 {
	return fd.Derivative(f, x, &fd.Settings{Formula: fd.Central})
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	random := reference.Seeded(1)
	for i := range 400 {
		m := random.AnyStructure().Model([]truss.Potential{truss.Quartic, truss.Exact}[i%2])
		u, y, delta := m.Units[1], random.Between(-1, 1), random.Between(0.3, 1.5)
		d := u.Derivatives(y, delta)
		other := random.Between(-1, 1)
		l := m.At([2]float64{other, y}, delta)
		for name, pair := range map[string][2]float64{
			"Y":   {d.Y, slope(func(y float64) float64 { return u.Energy(y, delta) }, y)},
			"YY":  {d.YY, slope(func(y float64) float64 { return u.Derivatives(y, delta).Y }, y)},
			"YYY": {d.YYY, slope(func(y float64) float64 { return u.Derivatives(y, delta).YY }, y)},
			"YD":  {d.YD, slope(func(x float64) float64 { return u.Derivatives(y, x).Y }, delta)},
			"YYD": {d.YYD, slope(func(x float64) float64 { return u.Derivatives(y, x).YY }, delta)},
			"G1":  {l.Gradient[0], slope(func(x float64) float64 { return m.Energy([2]float64{x, y}, delta) }, other)},
			"H12": {l.Hessian.H12, slope(func(x float64) float64 { return m.At([2]float64{x, y}, delta).Gradient[1] }, other)},
			"H22": {l.Hessian.H22, slope(func(x float64) float64 { return m.At([2]float64{other, x}, delta).Gradient[1] }, y)},
		} {
			if math.Abs(pair[0]-pair[1]) > 1e-7*(1+u.Ks+math.Abs(pair[0])) {
				t.Errorf("%+v: %s = %g, want %g", u, name, pair[0], pair[1])
			}
		}
	}
}

func TestQuarticIsTheExpansionOfExact(t *testing.T) {
	s := truss.Paper().Structure
	exact, quartic := s.Model(truss.Exact), s.Model(truss.Quartic)
	gap := func(y float64) float64 {
		return exact.Energy([2]float64{y, -y}, 0.8) - quartic.Energy([2]float64{y, -y}, 0.8)
	}
	if order := math.Log2(gap(0.008) / gap(0.004)); order < 4.9 && order > 0 || math.Abs(gap(0.004)) > 1e-13 {
		t.Errorf("they differ by %g, at order %g", gap(0.004), order)
	}
}

func TestModesAreEigenvectors(t *testing.T) {
	random := reference.Seeded(2)
	for i := range 200 {
		h := truss.Hessian{
			H11: random.Between(-2, 2), H12: -float64(i%3) * random.LogBetween(1e-9, 1), H22: random.Between(-2, 2),
		}
		values := h.Eigenvalues()
		for k, v := range h.Modes() {
			if math.Hypot(h.H11*v[0]+h.H12*v[1]-values[k]*v[0], h.H12*v[0]+h.H22*v[1]-values[k]*v[1]) > 1e-14 ||
				values[0] > values[1] {
				t.Errorf("%+v: %v is no mode of %g", h, v, values[k])
			}
		}
	}
}

func TestValidateNamesTheField(t *testing.T) {
	for name, spoil := range map[string]func(*truss.Release){
		"K12":    func(r *truss.Release) { r.K12 = math.NaN() },
		"K2s":    func(r *truss.Release) { r.K2s = math.Inf(1) },
		"Alpha2": func(r *truss.Release) { r.Alpha2 = 0 },
		"Rate":   func(r *truss.Release) { r.Rate = 0 },
	} {
		r := truss.Paper()
		spoil(&r)
		if err := r.Validate(); !errors.Is(err, truss.ErrParameter) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
