package design

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

// delayLaw stands in for the solver, so that a test can afford thousands of fits. It has the form of the
// overdamped law, with a faint ripple in Δ0 as ringing leaves one.
func delayLaw(_ context.Context, s setup.Setup, rows []table.Row, _ sim.Options) (snaps []float64, _ error) {
	for _, row := range rows {
		at := row.Over(s)
		delay := math.Pow(at.Damping*at.Rate, 2.0/3)
		ripple := 3e-4 * math.Pow(at.Delta0, 8) * math.Sin(at.Delta0/math.Sqrt(at.Rate))
		for _, m := range row.Measurements {
			snaps = append(snaps, [2]float64{0.846 + 0.4*at.K12 + 4*delay + ripple, 0.87 - 0.02*at.K12 + delay}[m.Unit])
		}
	}
	return snaps, nil
}

// experiment is a design of measurements.
type experiment struct {
	rates       []float64
	units       int     // that are measured
	noise, step float64 // of a reading, and its last digit
	sigma       float64 // as the table states it
	copies      int     // of each row, besides itself
	free        string
}

func logRates(from, to float64, n int) (rates []float64) {
	for i := range n {
		rates = append(rates, from*math.Pow(to/from, float64(i)/float64(n-1)))
	}
	return rates
}

func (e experiment) measure(r reference.Random, truth setup.Setup) (rows []table.Row) {
	for i, rate := range e.rates {
		row := table.Row{Line: i + 2, Conditions: []setup.Setting{{Parameter: setup.Rate, Value: rate}}, Sigma: e.sigma}
		row.Measurements = []table.Measurement{{Criterion: truss.Zero}, {Unit: 1, Criterion: truss.Zero}}[:e.units]
		for k, exact := range must(delayLaw(context.Background(), truth, []table.Row{row}, sim.Options{})) {
			reading := exact + e.noise*r.NormFloat64()
			if e.step > 0 {
				reading = e.step * math.Round(reading/e.step)
			}
			row.Measurements[k].Delta = reading
			row.Steps = append(row.Steps, e.step)
		}
		rows = append(rows, slices.Repeat([]table.Row{row}, 1+e.copies)...)
	}
	return rows
}

func (e experiment) fit(t *testing.T, rows []table.Row) Fitted {
	return must(fitModel(t.Context(), delayLaw, setup.Default(setup.Paper), freed(e.free), rows, Options{Workers: 1}))
}

// Two errors must cover 95.4%, and 110 fits may fall short of that by three standard deviations. Errors
// that cover by being huge are no use either, so half of one must often miss.
func TestErrorsCoverTheTruthOnHardDesigns(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	const fits = 110
	wide := logRates(1e-4, 1e-2, 6)
	for name, e := range map[string]experiment{
		"one spare point":      {rates: logRates(1e-4, 1e-2, 3), units: 1, noise: 1e-5},
		"few rows":             {rates: logRates(1e-3, 1e-2, 2), units: 2, noise: 1e-4},
		"no spare, with sigma": {rates: []float64{3e-3}, units: 2, noise: 1e-4, sigma: 1e-4},
		"sigma too small":      {rates: wide, units: 2, noise: 1e-4, sigma: 2e-5},
		"repeats":              {rates: slices.Repeat([]float64{3e-3}, 3), units: 2, noise: 5e-5},
		"pasted copies":        {rates: wide[3:], units: 2, noise: 1e-4, copies: 3},
		"rounded repeats":      {rates: slices.Repeat([]float64{3e-3}, 8), units: 2, noise: 3e-5, step: 3e-4},
		"rounded flat curve":   {rates: append(logRates(1e-7, 1e-6, 7), 1e-2), units: 2, noise: 3e-5, step: 1e-3},
		"strong correlation":   {rates: logRates(2e-3, 3e-3, 8), units: 1, noise: 5e-5},
		"no influence":         {rates: wide, units: 2, noise: 1e-4, free: ",alpha2"},
		"a faint ripple":       {rates: wide, units: 2, noise: 1e-4, free: ",delta0"},
	} {
		e.free = "k12,damping" + e.free
		r := reference.Seeded(7)
		var claims, withinHalf, withinTwo [3]float64
		for range fits {
			truth := rigAt(r.LogBetween(0.005, 0.02), r.LogBetween(0.5, 1.5))
			for i, estimate := range e.fit(t, e.measure(r, truth)).Estimates {
				off := errorsOff(estimate, truth)
				claims[i] += share(estimate.Error < math.Inf(1), fits)
				withinHalf[i] += share(off < 0.5, fits)
				withinTwo[i] += share(off < 2, fits)
			}
		}
		t.Logf("%s: claims %.2f, within half %.2f, within two %.2f", name, claims, withinHalf, withinTwo)
		for i, p := range Parameters(freed(e.free)) {
			if withinTwo[i] < 0.9 || i < 2 && (claims[i] < 0.95 || withinHalf[i] > 0.9) {
				t.Errorf("%s: the errors of %s are not earned", name, p.Name)
			}
		}
	}
}

func share(holds bool, of int) float64 {
	if holds {
		return 1 / float64(of)
	}
	return 0
}

func TestCorrelationsAreThoseOfRepeatedFits(t *testing.T) {
	t.Parallel()
	e := experiment{rates: logRates(1e-4, 1e-2, 5), units: 1, noise: 1e-4, free: "k12,damping"}
	r, truth := reference.Seeded(8), rigAt(0.01, 0.7)
	var xy, xx, yy, claimed float64
	for range 200 {
		f := e.fit(t, e.measure(r, truth))
		x, y := f.Estimates[0].Value-truth.K12, f.Estimates[1].Value-truth.Damping
		xy += x * y
		xx += x * x
		yy += y * y
		claimed = f.Estimates[0].Correlations[1]
	}
	if seen := xy / math.Sqrt(xx*yy); math.Abs(seen-claimed) > 0.1 || claimed > -0.6 {
		t.Errorf("the correlation is %g, and a fit claims %g", seen, claimed)
	}
}

// The fastest row has a leverage of 0.96, so the fit follows a slip in it and its own residual is small.
func TestASlipIsFoundInARowOfHighLeverage(t *testing.T) {
	t.Parallel()
	e := experiment{rates: append(logRates(2e-5, 5e-4, 5), 5e-3), units: 2, noise: 2e-4, free: "k12,damping"}
	r, truth := reference.Seeded(9), rigAt(0.006, 0.75)
	for range 20 {
		rows := e.measure(r, truth)
		rows[5].Measurements[0].Delta += 0.015
		if f := e.fit(t, rows); f.Outlier != 7 || errorsOff(f.Estimates[1], truth) > 2 {
			t.Errorf("%+v: %v", f.Estimates, f.Warnings())
		}
	}
	e.rates, e.units = []float64{1e-6, 1.1e-6, 1.2e-6, 1.3e-6, 1e-2}, 1
	if got := strings.Join(e.fit(t, e.measure(r, truth)).Warnings(), "; "); !strings.Contains(got, "checks row 6") {
		t.Errorf("one row alone sets the damping: %s", got)
	}
}
