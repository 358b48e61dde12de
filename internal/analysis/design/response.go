package design

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"snapscope/internal/files/setup"
)

// response is how a fit follows its measurements, to first order in the slopes J of the residuals.
type response struct {
	sizes    []float64     // the norm of each parameter's slopes
	inverse  *mat.SymDense // (JᵀJ)⁻¹, for slopes scaled to a norm of 1
	gains    [][]float64   // (JᵀJ)⁻¹Jᵀ: the change of each parameter with each measurement
	leverage []float64     // the diagonal of J(JᵀJ)⁻¹Jᵀ
}

func (f *fitter) respond(s setup.Setup, residuals []float64) response {
	slopes := make([][]float64, len(f.free))
	for i, free := range f.free {
		slopes[i] = f.slope(s, free, residuals)
	}
	return newResponse(slopes)
}

func newResponse(slopes [][]float64) response {
	const ridge = 1e-10 // keeps the matrix positive definite
	p, n := len(slopes), len(slopes[0])
	r := response{inverse: mat.NewSymDense(p, nil), leverage: make([]float64, n)}
	scaled := mat.NewDense(p, n, nil)
	for i, slope := range slopes {
		r.sizes = append(r.sizes, floats.Norm(slope, 2))
		if r.sizes[i] > 0 {
			floats.ScaleTo(scaled.RawRowView(i), 1/r.sizes[i], slope)
		}
	}
	var cosines mat.SymDense
	cosines.SymOuterK(1, scaled)
	for i := range p {
		cosines.SetSym(i, i, 1+ridge)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&cosines) || cholesky.InverseTo(r.inverse) != nil {
		r.inverse.Zero()
		for i := range p {
			r.inverse.SetSym(i, i, 1/ridge)
		}
	}
	var gains mat.Dense
	gains.Mul(r.inverse, scaled)
	for i, slope := range slopes {
		row := gains.RawRowView(i)
		if r.sizes[i] > 0 {
			floats.Scale(1/r.sizes[i], row)
		}
		for k := range row {
			r.leverage[k] += slope[k] * row[k]
		}
		r.gains = append(r.gains, row)
	}
	return r
}

// inflation returns the factor by which a parameter's variance grows because the others are free too.
// It is 1/(1 − R²), for the correlation R of its slopes with the best mixture of theirs.
func (r response) inflation(i int) float64 { return r.inverse.At(i, i) }

// unitError returns a parameter's standard error for a noise of 1.
func (r response) unitError(i int) float64 {
	if r.inflation(i) > boundlessInflation {
		return math.Inf(1)
	}
	return math.Sqrt(r.inflation(i)) / r.sizes[i]
}

func (r response) correlations(i int) []float64 {
	all := make([]float64, len(r.sizes))
	for j := range all {
		all[j] = r.inverse.At(i, j) / math.Sqrt(r.inflation(i)*r.inflation(j))
		if r.sizes[i] == 0 || r.sizes[j] == 0 {
			all[j] = math.NaN()
		}
	}
	return all
}

// follows returns the change of parameter j that best makes up for a change of 1 in parameter i.
func (r response) follows(j, i int) float64 {
	if math.IsInf(r.unitError(j), 1) {
		return 0
	}
	return r.inverse.At(i, j) / r.inflation(i) * r.sizes[i] / r.sizes[j]
}

// slope returns the derivatives of the residuals by a parameter. It widens a central difference until that
// stands clear of the solver's error, and gives zeros if it never does.
func (f *fitter) slope(s setup.Setup, free Free, here []float64) []float64 {
	p := free.Parameter
	slope := make([]float64, len(here))
	value := p.Get(s)
	first, widest := free.axis.steps(value)
	for step := first; ; step *= 4 {
		values := [2]float64{free.accepted(value - step), free.accepted(value + step)}
		sides := []setup.Setup{s, s}
		p.Set(&sides[0], values[0])
		p.Set(&sides[1], values[1])
		ends, err := f.residuals(sides...)
		for i := range ends {
			if ends[i] == nil { // the difference is one-sided beside parameters that have no release
				values[i] = value
				ends[i] = here
			}
		}
		change := floats.Distance(ends[0], ends[1], math.Inf(1))
		last := err != nil || step > widest
		if change > 50*accuracy || last && change > 2*accuracy {
			return floats.ScaleTo(slope, 1/(values[1]-values[0]), floats.SubTo(slope, ends[1], ends[0]))
		}
		if last {
			return slope
		}
	}
}
