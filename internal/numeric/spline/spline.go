// Package spline fits smooth curves to rough points.
package spline

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// Spline is a natural cubic spline, which goes on straight beyond its knots. It is not changed after it is made.
type Spline struct {
	pieces  []piece // the straight one below the first knot, and then one from each knot on
	index   []int32 // of the piece at the start of each of some equal cells between the first and last knots
	perCell float64 // cells per unit of x
}

// piece is c0 + c1·t + c2·t² + c3·t³, with t = x − from.
type piece struct {
	from           float64
	c0, c1, c2, c3 float64
	integral       float64 // from the first knot to from
}

// Smooth returns the g that minimises ∫(y − g)² + length⁴·∫g″², in which each point stands for the
// x that are nearest to it. So ripples shorter than 2π·length are damped, however dense the points,
// and a length of 0 interpolates. It needs three points whose x rise. The method is Reinsch's:
// with the second differences Q and the spline's Gram matrix R, (R + length⁴·QᵀW⁻¹Q)·g″ = Qᵀy.
func Smooth(p Points, length float64) *Spline {
	n := len(p.X)
	span := p.Span() // the unit of x in the system, so that no power of it overflows
	h := make([]float64, n-1)
	for i := range h {
		h[i] = (p.X[i+1] - p.X[i]) / span
	}
	penalty := math.Pow(length/span, 4)
	slack := make([]float64, n) // length⁴·W⁻¹
	for i := range slack {
		slack[i] = penalty * 2 * span / (p.X[min(i+1, n-1)] - p.X[max(i-1, 0)])
	}
	// column returns the entries of Q for the inner knot j+1, which are in rows j to j+2.
	column := func(j int) [3]float64 { return [3]float64{1 / h[j], -1/h[j] - 1/h[j+1], 1 / h[j+1]} }
	system := blas64.SymmetricBand{Uplo: blas.Upper, N: n - 2, K: 2, Stride: 3, Data: make([]float64, 3*(n-2))}
	bend := make([]float64, n) // g″ at the knots
	for j := range n - 2 {
		q := column(j)
		row := system.Data[3*j:]
		row[0] = (h[j] + h[j+1]) / 3
		row[1] = h[j+1] / 6
		for k := range min(3, n-2-j) {
			other := column(j + k)
			for i := k; i < 3; i++ {
				row[k] += q[i] * slack[j+i] * other[i-k]
			}
		}
		bend[j+1] = (p.Y[j+2]-p.Y[j+1])/h[j+1] - (p.Y[j+1]-p.Y[j])/h[j]
	}
	factor, _ := lapack64.Pbtrf(system) // R is positive definite, and the other term semidefinite
	lapack64.Pbtrs(factor, blas64.General{Rows: n - 2, Cols: 1, Stride: 1, Data: bend[1 : n-1]})
	values := append([]float64(nil), p.Y...)
	for j := range n - 2 {
		for i, q := range column(j) {
			values[j+i] -= slack[j+i] * q * bend[j+1]
		}
	}
	for i := range bend {
		bend[i] /= span * span
	}
	return fromKnots(p.X, values, bend)
}

// fromKnots returns the spline with the given values and second derivatives.
func fromKnots(x, value, bend []float64) *Spline {
	n := len(x)
	s := &Spline{pieces: make([]piece, n+1), index: make([]int32, n)}
	integral := 0.0
	for i := range n - 1 {
		h := x[i+1] - x[i]
		slope := (value[i+1]-value[i])/h - h*(2*bend[i]+bend[i+1])/6
		s.pieces[i+1] = piece{x[i], value[i], slope, bend[i] / 2, (bend[i+1] - bend[i]) / (6 * h), integral}
		integral = s.pieces[i+1].integralAt(x[i+1])
	}
	_, lastSlope, _ := s.pieces[n-1].at(x[n-1])
	s.pieces[0] = piece{from: x[0], c0: value[0], c1: s.pieces[1].c1}
	s.pieces[n] = piece{from: x[n-1], c0: value[n-1], c1: lastSlope, integral: integral}
	s.perCell = float64(n) / (x[n-1] - x[0])
	at := 1
	for cell := range s.index {
		for at < n-1 && (x[at]-x[0])*s.perCell < float64(cell) {
			at++
		}
		s.index[cell] = int32(at)
	}
	return s
}

func (p *piece) at(x float64) (value, slope, bend float64) {
	t := x - p.from
	return p.c0 + t*(p.c1+t*(p.c2+t*p.c3)), p.c1 + t*(2*p.c2+3*t*p.c3), 2*p.c2 + 6*t*p.c3
}

func (p *piece) integralAt(x float64) float64 {
	t := x - p.from
	return p.integral + t*(p.c0+t*(p.c1/2+t*(p.c2/3+t*p.c3/4)))
}

func (s *Spline) find(x float64) *piece {
	last := len(s.pieces) - 1
	switch {
	case x >= s.pieces[last].from:
		return &s.pieces[last]
	case !(x >= s.pieces[0].from): // NaN too
		return &s.pieces[0]
	}
	at := s.index[min(int((x-s.pieces[0].from)*s.perCell), len(s.index)-1)]
	for x >= s.pieces[at+1].from {
		at++
	}
	return &s.pieces[at]
}

// At returns the spline's value and its first two derivatives.
func (s *Spline) At(x float64) (value, slope, bend float64) { return s.find(x).at(x) }

// Integral returns the integral from the first knot to x.
func (s *Spline) Integral(x float64) float64 { return s.find(x).integralAt(x) }

// Turns returns the x at which the slope changes sign, rising.
func (s *Spline) Turns() (turns []float64) {
	rises := s.pieces[0].c1 > 0
	for i := 1; i < len(s.pieces)-1; i++ {
		p := &s.pieces[i]
		slope := func(x float64) float64 {
			_, slope, _ := p.at(x)
			return slope
		}
		from, end := p.from, s.pieces[i+1].from
		vertex := p.from - p.c2/(3*p.c3) // of the slope, which is monotonic on either side
		for _, to := range [2]float64{vertex, end} {
			if !(to > from && to <= end) {
				continue
			}
			if rises != (slope(to) > 0) {
				rises = !rises
				turns = append(turns, p.turnBetween(from, to, rises))
			}
			from = to
		}
	}
	return turns
}

// Bends returns the knots and the points of inflection, rising. Between two of them the slope is monotonic.
func (s *Spline) Bends() (x []float64) {
	for i := 1; i < len(s.pieces); i++ {
		p := &s.pieces[i]
		x = append(x, p.from)
		if vertex := p.from - p.c2/(3*p.c3); i+1 < len(s.pieces) && vertex > p.from && vertex < s.pieces[i+1].from {
			x = append(x, vertex)
		}
	}
	return x
}

// turnBetween returns the root of the slope at which it starts to rise, or to fall.
func (p *piece) turnBetween(from, to float64, rises bool) float64 {
	root := math.Sqrt(max(p.c2*p.c2-3*p.c1*p.c3, 0)) // half of g″ there
	if !rises {
		root = -root
	}
	t := (root - p.c2) / (3 * p.c3)
	if root*p.c2 > 0 { // the same, without cancellation
		t = -p.c1 / (root + p.c2)
	}
	if math.IsNaN(t) {
		return from
	}
	return min(max(p.from+t, from), to)
}
