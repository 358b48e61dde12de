package theory

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/interp"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
)

// With still walls the normal form is y″ + Υ·y′ = ℬ·y², or u″ + u′ = u² for u = ℬ·y/Υ² and the
// time Υ·T. One solution leaves u = 0. Outside these bounds on u, damping or inertia alone
// times it to 3e-4.
const (
	viscousBelow  = 1e-5
	inertialAbove = 1e8
)

// blowUp returns the time in which that solution blows up from y, and its speed there.
func blowUp(y, b, damping float64) (time, speed float64) {
	u := b * y / (damping * damping)
	switch {
	case u < viscousBelow:
		time = damping / (b * y)
		return time, y / time
	case u > inertialAbove:
		time = math.Sqrt(6 / (b * y))
		return time, 2 * y / time
	}
	table, x := blowUpTable(), math.Log(u)
	time = math.Exp(table.Predict(x)) / damping
	return time, -y / (time * table.PredictDerivative(x))
}

// stillForm is the normal form with Υ = ℬ = 1 and still walls.
type stillForm struct{ canonical }

func (f stillForm) Forces(_ *ode.Row, y, g []ode.Row) { f.canonical.Forces(new(ode.Row), y, g) }

// blowUpTable gives the logarithm of the time left from that of u.
var blowUpTable = sync.OnceValue(func() *interp.PiecewiseCubic {
	const first = viscousBelow / 2
	start := ode.State{Y: []float64{first}, V: []float64{first * first * (1 - 2*first)}}
	accuracy := ode.Accuracy{Local: 1e-8, Iteration: 1e-10, Floor: []float64{first}}
	s := ode.NewStepper(stillForm{}, ode.Body{Springs: sparse.NewNetwork(1, nil), Damping: 1}, start, 1, accuracy)
	var logs, times, slopes []float64
	for s.Y[0] < inertialAbove && s.Step(math.Inf(1)) == nil {
		logs, times, slopes = append(logs, math.Log(s.Y[0])), append(times, s.T), append(slopes, s.Y[0]/s.V[0])
	}
	end := s.T + 2*s.Y[0]/s.V[0]
	for k, t := range times {
		times[k], slopes[k] = math.Log(end-t), -slopes[k]/(end-t)
	}
	table := new(interp.PiecewiseCubic)
	table.FitWithDerivatives(logs, times, slopes)
	return table
})
