package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// descend goes downhill from p by the method of Levenberg and Marquardt, with a trust radius as in
// J. J. Moré, Lecture Notes in Mathematics 630 (1978) 105–116. Where many steps would serve it takes
// the shortest, and so stays near the start. (gonum's optimize has no method for sums of squares, and
// evaluates on goroutines of its own.)
func (s *searcher) descend(p point) point {
	radius := longestStep
	for range s.steps {
		if p.met || p.cost == 0 || math.IsInf(p.cost, 1) || s.runner.done() {
			break
		}
		model, ok := s.linearise(p)
		if !ok {
			break
		}
		q, length := s.advance(p, model, radius)
		if !q.better(p) {
			break
		}
		stalled := q.cost > p.cost*(1-s.stall) && length < radius/2
		p = q
		radius = min(3*length, longestStep)
		if stalled {
			break
		}
	}
	return p
}

// advance tries ever shorter steps from p, and returns the first that is better, with its length.
func (s *searcher) advance(p point, model linearModel, radius float64) (point, float64) {
	const tries = 6 // the last is a thousandth of the first
	for range tries {
		step := model.step(radius)
		length := floats.Norm(step, 2)
		if !(length > shortestStep) || s.runner.done() {
			break
		}
		floats.Add(step, p.x)
		if q := s.evaluate(s.clamp(step))[0]; q.better(p) {
			return q, length
		}
		radius = length / 4
	}
	return p, 0
}

// linearModel is the residuals r + J·step, held as the decomposition J = U·diag(values)·Vᵀ.
type linearModel struct {
	values []float64
	along  mat.VecDense // Uᵀ·r
	v      mat.Dense
}

// linearise takes J by finite differences. A coordinate that presses on its bound gets no slope.
func (s *searcher) linearise(p point) (model linearModel, ok bool) {
	xs := make([][]float64, len(p.x))
	for i, side := range s.box {
		xs[i] = slices.Clone(p.x)
		xs[i][i] = min(p.x[i]+s.probe, side.Max)
		if side.Max-p.x[i] < min(s.probe, p.x[i]-side.Min) {
			xs[i][i] = max(p.x[i]-s.probe, side.Min)
		}
	}
	jacobian := mat.NewDense(len(p.residuals), len(p.x), nil)
	for i, q := range s.evaluate(xs...) {
		if math.IsInf(q.cost, 1) || q.x[i] == p.x[i] {
			continue
		}
		slope := floats.SubTo(make([]float64, len(p.residuals)), q.residuals, p.residuals)
		floats.Scale(1/(q.x[i]-p.x[i]), slope)
		uphill := floats.Dot(slope, p.residuals)
		pressed := p.x[i] <= s.box[i].Min && uphill > 0 || p.x[i] >= s.box[i].Max && uphill < 0
		if !pressed {
			jacobian.SetCol(i, slope)
		}
	}
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDThin) {
		return model, false
	}
	var u mat.Dense
	svd.UTo(&u)
	svd.VTo(&model.v)
	model.values = svd.Values(nil)
	model.along.MulVec(u.T(), mat.NewVecDense(len(p.residuals), p.residuals))
	return model, model.values[0] > 0
}

// step solves (JᵀJ + λ)·step = −Jᵀr, with about the least λ that keeps it within the radius.
func (l linearModel) step(radius float64) []float64 {
	weights := mat.NewVecDense(len(l.values), nil)
	// Directions a million times weaker than the strongest are noise of the differences.
	for root := 1e-6 * l.values[0]; ; root *= 1.2 {
		for i, value := range l.values {
			weights.SetVec(i, -value*l.along.AtVec(i)/(value*value+root*root))
		}
		if !(weights.Norm(2) > radius) {
			break
		}
	}
	var step mat.VecDense
	step.MulVec(&l.v, weights)
	return step.RawVector().Data
}
