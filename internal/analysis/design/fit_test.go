package design

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

// exactRows returns every unit's zero crossing at n rates from 1e-4 to 3e-3.
func exactRows(t *testing.T, s setup.Setup, n int) (rows []table.Row) {
	for i := range n {
		s.Rate = 1e-4 * math.Pow(30, float64(i)/float64(n-1))
		row := table.Row{Line: i + 2, Conditions: []setup.Setting{{Parameter: setup.Rate, Value: s.Rate}}}
		for unit, e := range released(t, s).Units {
			row.Measurements = append(row.Measurements, table.Measurement{
				Unit: unit, Criterion: truss.Zero, Delta: e.Zero.Delta,
			})
		}
		rows = append(rows, row)
	}
	return rows
}

// noisy adds normal noise, of each row's sigma if it has one.
func noisy(r reference.Random, rows []table.Row, sigma float64) []table.Row {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i].Measurements = slices.Clone(row.Measurements)
		for k := range row.Measurements {
			rows[i].Measurements[k].Delta += max(sigma, row.Sigma) * r.NormFloat64()
		}
	}
	return rows
}

func rigAt(k12, damping float64) setup.Setup {
	s := setup.Default(setup.Paper)
	s.K12, s.Damping = k12, damping
	return s
}

func fit(t *testing.T, start setup.Setup, free string, rows []table.Row) Fitted {
	return must(Fit(t.Context(), start, must(ParseFree(start, free)), rows, Options{}))
}

// errorsOff returns by how many standard errors an estimate misses.
func errorsOff(e Estimate, truth setup.Setup) float64 {
	return math.Abs(e.Value-e.Parameter.Get(truth)) / e.Error
}

// interpolated returns a model that is quadratic in K12 and in the damping, through the solver's snap
// points at the centre and a tenth to each side. Further out it goes on straight.
func interpolated(t *testing.T, centre setup.Setup, rows []table.Row) model {
	const reach = 0.1
	var grid [3][3][]table.Row
	for i := range 3 {
		for j := range 3 {
			at := rigAt(centre.K12*(1+reach*float64(i-1)), centre.Damping*(1+reach*float64(j-1)))
			grid[i][j] = exactRows(t, at, len(rows))
		}
	}
	lagrange := func(x float64) [3]float64 {
		square := min(x*x, max(2*math.Abs(x)-1, 1))
		return [3]float64{(square - x) / 2, 1 - square, (square + x) / 2}
	}
	return func(_ context.Context, s setup.Setup, some []table.Row, _ sim.Options) (snaps []float64, _ error) {
		u, v := (s.K12/centre.K12-1)/reach, (s.Damping/centre.Damping-1)/reach
		for _, row := range some {
			for _, m := range row.Measurements {
				snap := 0.0
				for i, byK12 := range lagrange(u) {
					for j, byDamping := range lagrange(v) {
						snap += byK12 * byDamping * grid[i][j][row.Line-rows[0].Line].Measurements[m.Unit].Delta
					}
				}
				snaps = append(snaps, snap)
			}
		}
		return snaps, nil
	}
}

// With 24 points and 2 parameters, Student's t puts 94.2% within two errors and 67.2% within one. The
// limits are three standard deviations of 200 such draws.
func TestTheTruthLiesWithinTwoErrors95TimesIn100(t *testing.T) {
	t.Parallel()
	const fits = 100
	r, truth := reference.Seeded(1), rigAt(0.01, 0.7)
	exact := exactRows(t, truth, 12)
	quick := interpolated(t, truth, exact)
	one, two, warned := 0.0, 0.0, 0
	for i := range fits {
		rows := slices.Clone(exact)
		for k := 0; i%2 == 1 && k < len(rows); k++ { // every other table weights its rows
			rows[k].Sigma = r.LogBetween(1e-4, 1e-3)
		}
		rows = noisy(r, rows, 1e-4)
		f := must(fitModel(t.Context(), quick, rigAt(0.0095, 0.72), freed("k12,damping"), rows, Options{Workers: 1}))
		if i < 4 { // the solver itself, from afar, ends with the same
			for k, e := range fit(t, setup.Default(setup.Paper), "k12,damping", rows).Estimates {
				if math.Abs(e.Value-f.Estimates[k].Value) > 0.05*e.Error || math.Abs(f.Estimates[k].Error/e.Error-1) > 0.02 {
					t.Errorf("the solver gives %+v, and its interpolant %+v", e, f.Estimates[k])
				}
			}
		}
		for _, e := range f.Estimates {
			if errorsOff(e, truth) < 1 {
				one++
			}
			if errorsOff(e, truth) < 2 {
				two++
			}
		}
		warned += min(len(f.Warnings()), 1)
	}
	one, two = one/(2*fits), two/(2*fits)
	t.Logf("%g within one error, %g within two, %d warnings", one, two, warned)
	if math.Abs(two-0.942) > 0.05 || math.Abs(one-0.672) > 0.1 || warned > 2 {
		t.Fail()
	}
}

func TestAFarStartFindsTheTruth(t *testing.T) {
	t.Parallel()
	truth := rigAt(0.01, 0.7)
	rows := noisy(reference.Seeded(2), exactRows(t, truth, 10), 1e-4)
	for _, start := range []setup.Setup{rigAt(0, 0.01), rigAt(10, 1000), rigAt(1e-6, 100), rigAt(3, 0.02)} {
		f := fit(t, start, "k12,damping", rows)
		if len(f.Warnings()) > 0 || errorsOff(f.Estimates[0], truth) > 3 || errorsOff(f.Estimates[1], truth) > 3 {
			t.Errorf("from %g and %g: %+v", start.K12, start.Damping, f)
		}
	}
}

func TestOtherAssembliesAreFitted(t *testing.T) {
	t.Parallel()
	r := reference.Seeded(3)
	for _, units := range []int{1, 3, 5} {
		truth := randomSetup(r, units)
		start := truth
		start.Damping *= 5
		setup.Alpha1.Set(&start, -0.2)
		exact := exactRows(t, truth, 8)
		rows, noise := noisy(r, exact, 1e-4), 0.0
		for i, row := range rows {
			for k, m := range row.Measurements {
				noise = math.Hypot(noise, m.Delta-exact[i].Measurements[k].Delta)
			}
		}
		f := fit(t, start, "damping,alpha1", rows)
		worseThanTruth := f.RMS*math.Sqrt(float64(len(f.Residuals))) > noise
		if worseThanTruth || errorsOff(f.Estimates[0], truth) > 3.5 || errorsOff(f.Estimates[1], truth) > 3.5 {
			t.Errorf("%d units: %+v", units, f)
		}
	}
}

func TestWhatTheDataCannotTellIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	r, truth := reference.Seeded(4), rigAt(0.01, 0.7)
	curve := exactRows(t, truth, 10)
	// Under heavy damping, only the product of damping and rate matters.
	heavy := rigAt(0.01, 100)
	heavy.Rate = 1e-6
	var once table.Row
	for unit, e := range released(t, heavy).Units {
		once.Measurements = append(once.Measurements, table.Measurement{
			Unit: unit, Criterion: truss.Zero, Delta: e.Zero.Delta,
		})
	}
	slipped := noisy(r, curve, 1e-4)
	slipped[4].Measurements[0].Delta += 2e-3
	uncoupled := noisy(r, exactRows(t, rigAt(0, 0.7), 10), 1e-4)
	for i := range uncoupled {
		uncoupled[i].Measurements = uncoupled[i].Measurements[:1]
	}
	for want, f := range map[string]Fitted{
		"cannot tell damping and rate apart": fit(t, heavy, "damping,rate",
			noisy(r, slices.Repeat([]table.Row{once}, 6), 1e-5)),
		"do not determine alpha2": fit(t, rigAt(0, 0.2), "damping,alpha2", uncoupled),
		"the fit is poor":         fit(t, rigAt(0.01, 0.2), "k12", noisy(r, curve, 1e-4)),
		"row 6 lies far outside":  fit(t, truth, "k12,damping", slipped),
		"k12 is at a bound":       fit(t, truth, "k12=0:0.0099,damping", curve),
		"nothing tests the fit":   fit(t, truth, "k12,damping", curve[:1]),
	} {
		if got := strings.Join(f.Warnings(), "; "); !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestFitIsTheSameOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	rows, free := noisy(reference.Seeded(5), exactRows(t, rigAt(0.01, 0.7), 60), 1e-4), freed("k12,damping")
	one := must(Fit(t.Context(), rigAt(0.002, 0.2), free, rows, Options{Workers: 1}))
	many := must(Fit(t.Context(), rigAt(0.002, 0.2), free, rows, Options{Workers: 5}))
	if !reflect.DeepEqual(one, many) || len(one.Residuals) != 120 {
		t.Errorf("%+v, and %+v", one, many)
	}
}
