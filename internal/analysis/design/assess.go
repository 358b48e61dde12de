package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// The inflation of a variance, 1/(1 − R²), at correlations R that matter.
const (
	strongInflation  = 10  // R = 0.95
	extremeInflation = 500 // R = 0.999
	// Past this, the inflation is set by the errors of the slopes.
	boundlessInflation = 1e5
)

// residuals returns the weighted residuals at each setup, as run computes them. After an error they are nil.
func (f *fitter) residuals(setups ...setup.Setup) (all [][]float64, err error) {
	var readings [][]reading
	f.runner.unlimited(func() {
		readings = f.runner.read(len(setups), len(f.parts), func(ctx context.Context, place, part int) reading {
			return f.misses(ctx, setups[place], part, sim.Options{})
		})
	})
	for _, parts := range readings {
		whole := joined(parts)
		all = append(all, whole.residuals)
		err = cmp.Or(err, whole.err)
	}
	return all, err
}

// assess finds how far the fit at s can be trusted. The rivals are other minima that the search found.
func (f *fitter) assess(s setup.Setup, rivals []point) (Fitted, error) {
	all, err := f.residuals(s)
	if err != nil {
		return Fitted{}, err
	}
	residuals := all[0]
	response := f.respond(s, residuals)
	fitted := Fitted{Setup: s, Poor: f.fault(residuals), AtBounds: f.atBounds(s), Untested: f.spare() <= 0}
	fitted.Quantity = f.quantity
	fitted.Residuals, fitted.RMS = f.compare(residuals, response.leverage)

	noise := f.noise(residuals)
	for i, free := range f.free {
		e := Estimate{Parameter: free.Parameter, Value: free.Parameter.Get(s), Correlations: response.correlations(i)}
		e.Error = max(noise*response.unitError(i), f.roundingError(response.gains[i]))
		fitted.Estimates = append(fitted.Estimates, e)
	}
	linear := slices.Clone(fitted.Estimates)
	f.widen(s, fitted.Estimates, response, rivals)
	for i := range linear {
		fitted.classify(i, f.free[i], linear[i].Error, response.inflation(i), noise < math.Inf(1))
	}
	if len(fitted.Inseparable) == 1 { // the others are known well enough in spite of it
		fitted.Undetermined = append(fitted.Undetermined, fitted.Inseparable...)
		fitted.Inseparable = nil
	}

	if k, found := f.outlier(residuals, response.leverage); found {
		fitted.Outlier = f.observations[k].line
		for i := range fitted.Estimates { // by the change that leaving it out would make
			shift := response.gains[i][k] * residuals[k] / (1 - response.leverage[k])
			fitted.Estimates[i].Error = math.Hypot(fitted.Estimates[i].Error, shift)
		}
	}
	if !fitted.Untested && len(fitted.Inseparable)+len(fitted.Undetermined) == 0 {
		fitted.Unchecked = f.unchecked(response.leverage)
	}
	return fitted, nil
}

// classify notes whether estimate i is inseparable or undetermined, given the error that its slopes gave.
func (f *Fitted) classify(i int, free Free, linearError, inflation float64, noiseKnown bool) {
	// An error that had to be widened this much describes no peak, but a plateau or several peaks.
	const plateau = 4
	e := &f.Estimates[i]
	doubt := e.Error / math.Abs(e.Value)
	spansRange := 4*e.Error > free.High-free.Low // with two errors either way
	boundless := noiseKnown && (e.Error > plateau*linearError || spansRange)
	switch {
	case inflation > boundlessInflation,
		inflation > extremeInflation && doubt > 0.05,
		inflation > strongInflation && doubt > 0.5 && e.Value != 0:
		f.Inseparable = append(f.Inseparable, e.Parameter)
	case boundless, math.IsNaN(e.Correlations[i]),
		doubt > 1 && noiseKnown && !slices.Contains(f.AtBounds, e.Parameter):
		f.Undetermined = append(f.Undetermined, e.Parameter)
	}
	if boundless {
		e.Error = math.Inf(1)
	}
}

// compare returns the residuals in the table's order and units, and their root mean square.
func (f *fitter) compare(weighted, leverage []float64) (residuals []Residual, rms float64) {
	for k, o := range f.observations {
		miss := weighted[k] / o.weight
		residuals = append(residuals, Residual{o.Measurement, o.line, o.Delta + miss, leverage[k]})
		rms = math.Hypot(rms, miss)
	}
	slices.SortStableFunc(residuals, func(a, b Residual) int { return a.Row - b.Row })
	return residuals, rms / math.Sqrt(float64(len(residuals)))
}
