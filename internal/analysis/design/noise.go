package design

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/table"
)

const (
	// accuracy is that of a simulated snap point. No noise counts as less.
	accuracy = 1e-6
	// falseAlarm is the share of sound fits that may be called poor for each reason.
	falseAlarm = 1e-3
	// falseOutlier is that in which a row may be suspected. It is larger, since checking a row costs
	// little and a slip in a row of high leverage leaves a faint trace.
	falseOutlier = 1e-2
)

// observation is the measurement that a residual belongs to.
type observation struct {
	table.Measurement
	line   int
	weight float64
	// rounding is the weighted standard deviation that its last digit leaves: a place value over √12.
	rounding float64
}

// spare returns the degrees of freedom that test the model. Repeats of a measurement add none.
func (f *fitter) spare() int { return len(f.repeats) - len(f.free) }

// misfits returns for each set of repeats the part of its residuals that they share, scaled to the
// noise of one. The sum of squares of the remainder tells of the noise alone.
func (f *fitter) misfits(residuals []float64) (shared []float64, remainder float64) {
	for _, set := range f.repeats {
		var sum, weights float64
		for _, k := range set {
			w := f.observations[k].weight
			sum += w * residuals[k]
			weights += w * w
		}
		shared = append(shared, sum/math.Sqrt(weights))
		for _, k := range set {
			own := residuals[k] - f.observations[k].weight*sum/weights
			remainder += own * own
		}
	}
	return shared, remainder
}

// noise returns the standard deviation of a measurement of weight 1, or +Inf if nothing tells it. It
// is no less than sigma, the scatter of repeats or the misfit, so copies of a row do not lower an error.
func (f *fitter) noise(residuals []float64) float64 {
	shared, remainder := f.misfits(residuals)
	repeats := float64(len(residuals) - len(shared))
	known := f.sigma
	if repeats > 0 {
		known = enlarged(f.sigma, math.Sqrt(remainder/repeats), repeats)
	}
	if spare := float64(f.spare()); spare > 0 {
		return max(enlarged(known, floats.Norm(shared, 2)/math.Sqrt(spare), spare), accuracy)
	}
	// Equal repeats show that the last digit hides the noise, and roundingError then sets the errors.
	if f.sigma > 0 || known > accuracy || repeats > 0 && f.rounding() > 0 {
		return max(known, accuracy)
	}
	return math.Inf(1)
}

// enlarged returns a standard deviation from one that is known, or 0, and one that was observed with
// some degrees of freedom. If the observed one must stand alone, it is enlarged by Student's t, so that
// two of it cover what two true ones do.
func enlarged(known, observed, freedom float64) float64 {
	const agree = 0.05 // the least chance of so large an observation
	ratio := observed / known
	if known > 0 && chance(freedom*ratio*ratio, freedom) > agree {
		return max(known, observed)
	}
	return observed * distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(distuv.UnitNormal.CDF(2)) / 2
}

// chance returns that of a χ² above some value.
func chance(chiSquared, freedom float64) float64 {
	const beyond = 1e9 // gonum's series need not converge further out
	return distuv.ChiSquared{K: freedom}.Survival(min(chiSquared, beyond))
}

// rounding returns the root mean square that the last digits alone give the residuals.
func (f *fitter) rounding() (rms float64) {
	for _, o := range f.observations {
		rms = math.Hypot(rms, o.rounding)
	}
	return rms / math.Sqrt(float64(len(f.observations)))
}

// roundingError returns the error that the last digits leave in a parameter with these gains. Equal
// readings may all be rounded alike, so their errors do not average out.
func (f *fitter) roundingError(gains []float64) (standardError float64) {
	shared := map[table.Measurement]float64{}
	for k, o := range f.observations {
		shared[o.Measurement] += gains[k] * o.rounding
	}
	for _, o := range f.observations { // in their order, so that the sum is repeatable
		standardError = math.Hypot(standardError, shared[o.Measurement])
		delete(shared, o.Measurement)
	}
	return standardError
}

// fault says why residuals are more than noise, or is empty.
func (f *fitter) fault(residuals []float64) string {
	// A rig that is any use measures to better than a hundredth of the residuals' unit.
	const gross = 0.01
	n := float64(len(residuals))
	rms := floats.Norm(residuals, 2) / math.Sqrt(n)
	if rms < max(3*accuracy, math.Sqrt(3)*f.rounding()) { // half of the last digit
		return ""
	}
	worst := floats.MaxIdx(floats.MulTo(make([]float64, len(residuals)), residuals, residuals))
	most := fmt.Sprintf(", most in row %d", f.observations[worst].line)
	sigmas := rms / f.sigma
	switch {
	case f.sigma > 0 && sigmas > 2 && chance(n*sigmas*sigmas, max(n-float64(len(f.free)), 1)) < falseAlarm:
		return fmt.Sprintf("the model misses by %s times sigma%s", numeral.Digits(sigmas, 2), most)
	case rms > gross && (f.sigma == 0 || f.sigma > 3*rms):
		return fmt.Sprintf("the model misses by %s in %s%s", numeral.Digits(rms*f.unit, 2), f.quantity, most)
	case f.trend(residuals):
		return "the residuals follow a trend and are not noise" + most
	}
	return ""
}

// trend reports whether each misfit is much like the one before it on its curve, beyond chance. For
// noise, their correlation is normal with a variance of 1/pairs.
func (f *fitter) trend(residuals []float64) bool {
	shared, _ := f.misfits(residuals)
	before := map[table.Measurement]float64{}
	var pairs, products, squares float64
	for i, r := range shared {
		curve := f.observations[f.repeats[i][0]].Measurement
		curve.Delta = 0
		if last, ok := before[curve]; ok {
			pairs++
			products += r * last
			squares += (r*r + last*last) / 2
		}
		before[curve] = r
	}
	correlation := products / squares
	return correlation > 0.5 && correlation*math.Sqrt(pairs) > distuv.UnitNormal.Quantile(1-falseAlarm)
}

// fullLeverage is that of a measurement whose residual keeps a tenth of its noise or less, so that a
// slip of 50 standard deviations can hide in it.
const fullLeverage = 0.99

// outlier returns the measurement that the fit of all others misses most, and whether that is beyond
// chance: Student's t of the residual r/√(1 − leverage), with Bonferroni's bound.
func (f *fitter) outlier(residuals, leverage []float64) (k int, found bool) {
	sizes := make([]float64, len(residuals))
	for k, r := range residuals {
		if leverage[k] < 1-1e-6 { // beyond that, the solver's error would pass for a miss
			sizes[k] = math.Abs(r) / math.Sqrt(1-leverage[k])
		}
	}
	k = floats.MaxIdx(sizes)
	n := float64(len(residuals))
	freedom := n - float64(len(f.free)) - 1
	if freedom < 1 {
		return k, false
	}
	others := math.Sqrt(max(floats.Dot(residuals, residuals)-sizes[k]*sizes[k], 0) / freedom)
	least := max(f.sigma, f.observations[k].rounding, accuracy/math.Sqrt(1-leverage[k]))
	t := sizes[k] / max(others, least)
	return k, 2*n*(distuv.StudentsT{Sigma: 1, Nu: freedom}).Survival(t) < falseOutlier
}

// unchecked returns the row of a measurement that no other one checks, or 0.
func (f *fitter) unchecked(leverage []float64) int {
	if most := slices.Max(leverage); most > fullLeverage {
		return f.observations[slices.Index(leverage, most)].line
	}
	return 0
}
