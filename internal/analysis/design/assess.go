package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/sim"
)

// accuracy is that of a simulated snap point. No scatter counts as less.
const accuracy = 1e-6

// Fitted is the answer of [Fit].
type Fitted struct {
	Setup     setup.Setup
	Estimates []Estimate // one for each free parameter
	RMS       float64    // of the residuals in Δ, unweighted
	Points    int        // the number of measurements
	Poor      string     // why the model does not explain them; empty if it does
	Outlier   int        // a row that lies much further from the model than all others, or 0

	Inseparable  []*setup.Parameter // a change in one can be made up for by the others
	Undetermined []*setup.Parameter // the measurements hardly depend on them
	AtBounds     []*setup.Parameter
}

// Estimate is a fitted parameter.
type Estimate struct {
	Parameter *setup.Parameter
	Value     float64
	Error     float64 // the standard error; +Inf if the data set no limit to it
}

// Warnings returns what a user must know before trusting the fit, each a sentence with no full stop.
func (f Fitted) Warnings() (warnings []string) {
	if f.Poor != "" {
		warnings = append(warnings, "the fit is poor: "+f.Poor+"; check the data and the fixed parameters, or free more")
	}
	if f.Outlier > 0 && f.Poor == "" {
		warnings = append(warnings, fmt.Sprintf("row %d lies far outside the scatter of the others; check it", f.Outlier))
	}
	if f.Points <= len(f.Estimates) {
		warnings = append(warnings, "there are no more measurements than free parameters, so nothing tests the fit")
	}
	if len(f.Inseparable) > 0 {
		warnings = append(warnings, "the data cannot tell "+names(f.Inseparable)+
			" apart; fix one of them, or measure under more conditions")
	}
	if len(f.Undetermined) > 0 {
		warnings = append(warnings, "the data do not determine "+names(f.Undetermined))
	}
	if len(f.AtBounds) > 0 {
		warnings = append(warnings, atBound(f.AtBounds)+", where a standard error is only a guide")
	}
	return warnings
}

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
		all, err = append(all, whole.residuals), cmp.Or(err, whole.err)
	}
	return all, err
}

func (f *fitter) assess(s setup.Setup) (Fitted, error) {
	all, err := f.residuals(s)
	if err != nil {
		return Fitted{}, err
	}
	residuals := all[0]
	fitted := Fitted{Setup: s, Points: len(residuals), Poor: f.fault(residuals), AtBounds: f.atBounds(s)}
	fitted.Outlier = f.outlier(residuals)
	for i, r := range residuals {
		fitted.RMS = math.Hypot(fitted.RMS, r/f.places[i].weight)
	}
	fitted.RMS /= math.Sqrt(float64(len(residuals)))

	slopes := make([][]float64, len(f.free))
	for i, free := range f.free {
		slopes[i] = f.slope(s, free, residuals)
	}
	scatter := f.scatter(residuals)
	for i, inflation := range inflations(slopes) {
		p := f.free[i].Parameter
		e := Estimate{p, p.Get(s), scatter * math.Sqrt(inflation) / floats.Norm(slopes[i], 2)}
		// Past this, the inflation is set by the errors of the slopes.
		if inflation > 1e5 {
			e.Error = math.Inf(1)
		}
		doubt := e.Error / math.Abs(e.Value)
		switch {
		case inflation > 1e5, inflation > 500 && doubt > 0.05, inflation > 10 && doubt > 0.5 && e.Value != 0:
			fitted.Inseparable = append(fitted.Inseparable, p) // correlations of 0.999 and 0.95
		case floats.Norm(slopes[i], 2) == 0, doubt > 1 && !slices.Contains(fitted.AtBounds, p) && scatter < math.Inf(1):
			fitted.Undetermined = append(fitted.Undetermined, p)
		}
		fitted.Estimates = append(fitted.Estimates, e)
	}
	if len(fitted.Inseparable) == 1 { // the others are known well enough in spite of it
		fitted.Undetermined, fitted.Inseparable = append(fitted.Undetermined, fitted.Inseparable...), nil
	}
	return fitted, nil
}

// scatter estimates the standard deviation of a measurement of weight 1. A table's sigma is only
// taken at its word if there are no measurements to spare.
func (f *fitter) scatter(residuals []float64) float64 {
	if spare := len(residuals) - len(f.free); spare > 0 {
		return max(floats.Norm(residuals, 2)/math.Sqrt(float64(spare)), accuracy)
	}
	return cmp.Or(f.sigma, math.Inf(1))
}

// slope returns the derivatives of the residuals by a parameter. It widens a central difference until that
// stands clear of the solver's error, and gives zeros if it never does.
func (f *fitter) slope(s setup.Setup, free Free, here []float64) []float64 {
	p, slope := free.Parameter, make([]float64, len(here))
	value := p.Get(s)
	first := 0.01 * math.Abs(value)
	if p.Min == 0 {
		first = max(first, 0.01*p.Slider.From)
	}
	for step := first; ; step *= 4 {
		values := [2]float64{Whole(p).clamp(value - step), Whole(p).clamp(value + step)}
		sides := []setup.Setup{s, s}
		p.Set(&sides[0], values[0])
		p.Set(&sides[1], values[1])
		ends, err := f.residuals(sides...)
		for i := range ends {
			if ends[i] == nil { // the difference is one-sided beside parameters that have no release
				values[i], ends[i] = value, here
			}
		}
		change := floats.Distance(ends[0], ends[1], math.Inf(1))
		last := err != nil || step > max(math.Abs(value), p.Slider.From*1e3) || p.Min != 0 && step > math.Abs(value)/2
		if change > 50*accuracy || last && change > 2*accuracy {
			return floats.ScaleTo(slope, 1/(values[1]-values[0]), floats.SubTo(slope, ends[1], ends[0]))
		}
		if last {
			return slope
		}
	}
}

// inflations returns by what factor each parameter's variance grows because the others are free too. It is
// 1/(1 − R²), for the correlation R of its slopes with the best mixture of theirs.
func inflations(slopes [][]float64) []float64 {
	const ridge = 1e-10 // keeps the matrix positive definite
	cosines := mat.NewSymDense(len(slopes), nil)
	for i, a := range slopes {
		cosines.SetSym(i, i, 1+ridge)
		for j, b := range slopes[:i] {
			if size := floats.Norm(a, 2) * floats.Norm(b, 2); size > 0 {
				cosines.SetSym(i, j, floats.Dot(a, b)/size)
			}
		}
	}
	factors := slices.Repeat([]float64{1 / ridge}, len(slopes))
	var cholesky mat.Cholesky
	var inverse mat.SymDense
	if cholesky.Factorize(cosines) && cholesky.InverseTo(&inverse) == nil {
		for i := range factors {
			factors[i] = inverse.At(i, i)
		}
	}
	return factors
}

// fault says why residuals are more than noise, or is empty.
func (f *fitter) fault(residuals []float64) string {
	// A rig that is any use measures to better than a hundredth of a spring's length.
	const gross = 0.01
	n, spare := float64(len(residuals)), float64(len(residuals)-len(f.free))
	rms := floats.Norm(residuals, 2) / math.Sqrt(n)
	if rms < 3*accuracy {
		return ""
	}
	most := fmt.Sprintf(", most in row %d", f.places[worst(residuals)].line)
	sigmas := rms / f.sigma
	chance := distuv.ChiSquared{K: max(spare, 1)}.Survival(min(n*sigmas*sigmas, 1e9))
	switch {
	case f.sigma > 0 && sigmas > 2 && chance < 1e-3:
		return fmt.Sprintf("the model misses by %s times sigma%s", setup.Digits(sigmas, 2), most)
	case rms > gross && (f.sigma == 0 || f.sigma > 3*rms):
		return fmt.Sprintf("the model misses by %s in Δ%s", setup.Digits(rms, 2), most)
	case f.trend(residuals):
		return "the residuals follow a trend and are not noise" + most
	}
	return ""
}

// worst returns the index of the largest residual.
func worst(residuals []float64) int {
	return floats.MaxIdx(floats.MulTo(make([]float64, len(residuals)), residuals, residuals))
}

// outlier returns the row of the largest residual, if the scatter of the others would give one so large
// in fewer than one fit of a thousand (Student's t, with Bonferroni's bound). Otherwise it returns 0.
func (f *fitter) outlier(residuals []float64) int {
	i, n := worst(residuals), len(residuals)
	spare := float64(n - len(f.free) - 1)
	if spare < 1 {
		return 0
	}
	others := math.Hypot(floats.Norm(residuals[:i], 2), floats.Norm(residuals[i+1:], 2)) / math.Sqrt(spare)
	t := math.Abs(residuals[i]) / max(others, accuracy)
	if 2*float64(n)*(distuv.StudentsT{Sigma: 1, Nu: spare}).Survival(t) < 1e-3 {
		return f.places[i].line
	}
	return 0
}

// trend reports whether each residual is much like the one before it on its curve, beyond what chance gives
// once in a thousand fits. For noise, their correlation is normal with a variance of 1/pairs.
func (f *fitter) trend(residuals []float64) bool {
	before := map[table.Measurement]float64{}
	pairs, products, squares := 0.0, 0.0, 0.0
	for i, r := range residuals {
		curve := table.Measurement{Unit: f.places[i].Unit, Criterion: f.places[i].Criterion}
		if last, ok := before[curve]; ok {
			pairs, products, squares = pairs+1, products+r*last, squares+(r*r+last*last)/2
		}
		before[curve] = r
	}
	correlation := products / squares
	return correlation > 0.5 && correlation*math.Sqrt(pairs) > distuv.UnitNormal.Quantile(0.999)
}
